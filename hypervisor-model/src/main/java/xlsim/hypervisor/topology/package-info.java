/**
 * What the hardware is: CPUs, nodes, their memory and distances. Immutable values that depend on nothing but frame
 * ranges.
 */
@NullMarked
package xlsim.hypervisor.topology;

import org.jspecify.annotations.NullMarked;
