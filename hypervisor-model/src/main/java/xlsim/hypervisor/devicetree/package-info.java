/** Device trees as the Devicetree Specification has them: their binary form, addresses, interrupts and references. */
@NullMarked
package xlsim.hypervisor.devicetree;

import org.jspecify.annotations.NullMarked;
