/** What Xen on Arm makes of a board's device tree: who has each device, and the guests that it starts by itself. */
@NullMarked
package xlsim.hypervisor.board;

import org.jspecify.annotations.NullMarked;
