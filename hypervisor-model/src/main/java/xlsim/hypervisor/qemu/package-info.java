/**
 * A guest's device model: the devices that QEMU has, and what it answers when they are plugged and unplugged.
 */
@NullMarked
package xlsim.hypervisor.qemu;

import org.jspecify.annotations.NullMarked;
