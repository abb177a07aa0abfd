/**
 * The commands that show the host as a whole, and those that make one.
 */
@NullMarked
package xlsim.cli.host;

import org.jspecify.annotations.NullMarked;
