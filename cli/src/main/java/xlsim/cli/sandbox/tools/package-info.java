/** Dom0's tools that are not Xen's, as programs under xl run call them: LVM, ip, mount and others. The model decides what they refuse. */
@NullMarked
package xlsim.cli.sandbox.tools;

import org.jspecify.annotations.NullMarked;
