/**
 * Questions about several hosts. The planner of {@link xlsim.libxl.api.packing} proposes, and a plan is given only after its steps
 * have succeeded on copies of the hosts. What they refuse is learnt from those tries; there is no rule of Xen's here.
 */
@NullMarked
package xlsim.libxl.api.fleet;

import org.jspecify.annotations.NullMarked;
