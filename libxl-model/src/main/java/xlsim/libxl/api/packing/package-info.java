/**
 * Decides which guests move where to empty some hosts. It is made of pure functions over a {@link FleetSnapshot}, and knows of no
 * rule but that a guest must fit. It touches no host.
 */
@NullMarked
package xlsim.libxl.api.packing;

import org.jspecify.annotations.NullMarked;
