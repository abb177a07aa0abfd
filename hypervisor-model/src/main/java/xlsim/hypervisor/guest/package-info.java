/**
 * What the software in a domain would do. A guest executes nothing: it reads xenstore and makes the hypercalls that a
 * kernel with PV drivers would, at once.
 */
@NullMarked
package xlsim.hypervisor.guest;

import org.jspecify.annotations.NullMarked;
