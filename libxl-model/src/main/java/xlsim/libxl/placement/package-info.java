/**
 * Which NUMA nodes a new guest goes on. Pure functions from a snapshot of the host and a demand to a result with its
 * reasons; only the taking of the snapshot looks at Xen.
 */
@NullMarked
package xlsim.libxl.placement;

import org.jspecify.annotations.NullMarked;
