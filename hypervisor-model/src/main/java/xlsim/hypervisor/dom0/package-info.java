/**
 * What dom0's kernel knows: its USB devices, and the driver that each PCI function and USB interface is bound to.
 */
@NullMarked
package xlsim.hypervisor.dom0;

import org.jspecify.annotations.NullMarked;
