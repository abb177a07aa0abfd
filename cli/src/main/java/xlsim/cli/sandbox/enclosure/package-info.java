/** The private view of a dom0, and the programs that run in it: namespaces and mounts, or only a PATH. */
@NullMarked
package xlsim.cli.sandbox.enclosure;

import org.jspecify.annotations.NullMarked;
