/**
 * PCI passthrough: making functions assignable, giving them to guests, resetting them, and their reserved memory.
 */
@NullMarked
package xlsim.libxl.pci;

import org.jspecify.annotations.NullMarked;
