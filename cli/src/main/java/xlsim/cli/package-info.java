/**
 * The command line: the table of commands, and how one is parsed, run in a transaction and printed. Only this module
 * prints or sets an exit status.
 */
@NullMarked
package xlsim.cli;

import org.jspecify.annotations.NullMarked;
