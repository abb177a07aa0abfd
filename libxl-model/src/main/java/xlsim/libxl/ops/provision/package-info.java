/** What an admin's tools do to dom0's volumes, mounts and interfaces. libxl has no part in it, and meets the result in the inventory. */
@NullMarked
package xlsim.libxl.ops.provision;

import org.jspecify.annotations.NullMarked;
