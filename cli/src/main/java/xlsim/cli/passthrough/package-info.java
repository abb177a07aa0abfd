/**
 * The commands for PCI and USB passthrough.
 */
@NullMarked
package xlsim.cli.passthrough;

import org.jspecify.annotations.NullMarked;
