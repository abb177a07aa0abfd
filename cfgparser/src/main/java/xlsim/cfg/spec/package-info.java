/**
 * The small languages within strings: disks, interfaces, PCI and USB devices, CPU lists, vNUMA nodes and the rest.
 * Each parser takes text and a site, and returns one of libxl's types.
 */
@NullMarked
package xlsim.cfg.spec;

import org.jspecify.annotations.NullMarked;
