/**
 * The tree of strings through which the toolstack, backends and guests talk. It knows nothing of what the paths mean.
 */
@NullMarked
package xlsim.hypervisor.xenstore;

import org.jspecify.annotations.NullMarked;
