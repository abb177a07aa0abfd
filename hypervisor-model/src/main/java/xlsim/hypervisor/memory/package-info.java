/**
 * Machine memory: a buddy allocator per node, claims, what each domain holds, and the sparse state of single pages.
 * Everything is kept as ranges of frames, never as an object per page.
 */
@NullMarked
package xlsim.hypervisor.memory;

import org.jspecify.annotations.NullMarked;
