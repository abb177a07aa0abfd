/**
 * The {@code xenstore-*} tools, which the launcher becomes when it is called by their names.
 */
@NullMarked
package xlsim.cli.xenstore;

import org.jspecify.annotations.NullMarked;
