/**
 * Failures on demand: the steps that can be made to fail, and the faults that wait for them. Each step's own code
 * decides what its failure looks like.
 */
@NullMarked
package xlsim.libxl.fault;

import org.jspecify.annotations.NullMarked;
