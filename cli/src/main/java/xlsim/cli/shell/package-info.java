/**
 * Many commands in one process, with a prompt or from a script, and the completion that the prompt and other shells
 * share.
 */
@NullMarked
package xlsim.cli.shell;

import org.jspecify.annotations.NullMarked;
