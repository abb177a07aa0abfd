/**
 * Domains and their vCPUs, as Xen keeps them. Plain state: the rules that change it are in Xen and in the sched,
 * memory and guest packages.
 */
@NullMarked
package xlsim.hypervisor.domain;

import org.jspecify.annotations.NullMarked;
