/** Dom0's /sys, made from a host's views, and served through FUSE or written as files. */
@NullMarked
package xlsim.cli.sandbox.sysfs;

import org.jspecify.annotations.NullMarked;
