/**
 * Xen's virtual PCI config space: what a guest reads and may write of a function that it was given.
 */
@NullMarked
package xlsim.hypervisor.vpci;

import org.jspecify.annotations.NullMarked;
