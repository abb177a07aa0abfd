/**
 * The commands about vCPUs, CPU pools and schedulers.
 */
@NullMarked
package xlsim.cli.sched;

import org.jspecify.annotations.NullMarked;
