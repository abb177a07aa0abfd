/**
 * Everything that can be said about configs without creating them, and the mending of what has only one reading.
 */
@NullMarked
package xlsim.cfg.check;

import org.jspecify.annotations.NullMarked;
