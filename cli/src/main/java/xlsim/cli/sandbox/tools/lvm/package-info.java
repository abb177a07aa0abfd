/** LVM's commands: their options, reports and words. */
@NullMarked
package xlsim.cli.sandbox.tools.lvm;

import org.jspecify.annotations.NullMarked;
