/**
 * The commands that end, save, move and prod guests.
 */
@NullMarked
package xlsim.cli.life;

import org.jspecify.annotations.NullMarked;
