/** The command board: an Arm host's devices, and what a guest needs to be given one. */
@NullMarked
package xlsim.cli.own.board;

import org.jspecify.annotations.NullMarked;
