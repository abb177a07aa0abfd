/**
 * Keeping a host between commands: its stored form, and the transactions that load, change and commit it. The only
 * part of the toolstack that touches files.
 */
@NullMarked
package xlsim.libxl.state;

import org.jspecify.annotations.NullMarked;
