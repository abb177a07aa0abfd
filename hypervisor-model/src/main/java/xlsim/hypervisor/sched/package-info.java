/**
 * CPU pools, scheduler parameters and affinities. Nothing is scheduled: the model keeps the settings and enforces
 * their rules.
 */
@NullMarked
package xlsim.hypervisor.sched;

import org.jspecify.annotations.NullMarked;
