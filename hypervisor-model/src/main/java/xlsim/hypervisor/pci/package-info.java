/**
 * The machine's PCI functions with their config space, the bridges between them, and who owns each. It knows no
 * toolstack.
 */
@NullMarked
package xlsim.hypervisor.pci;

import org.jspecify.annotations.NullMarked;
