/**
 * The machine as a whole: Xen's state and its hypercalls, which fail with an errno. Nothing in this module does I/O,
 * reads a clock or writes text for people.
 */
@NullMarked
package xlsim.hypervisor;

import org.jspecify.annotations.NullMarked;
