/**
 * What would happen if guests were created: one after another, or many at once. It works on copies of a host.
 */
@NullMarked
package xlsim.libxl.plan;

import org.jspecify.annotations.NullMarked;
