/**
 * New hosts: the description of a machine, the built-in ones, and the step that boots a description into a host with
 * its dom0.
 */
@NullMarked
package xlsim.libxl.host;

import org.jspecify.annotations.NullMarked;
