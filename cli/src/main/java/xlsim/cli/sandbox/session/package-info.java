/** How the calls of a program and the xl run around them talk. It runs no command. */
@NullMarked
package xlsim.cli.sandbox.session;

import org.jspecify.annotations.NullMarked;
