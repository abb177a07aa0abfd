/**
 * A guest's life after its creation: shutdowns and what follows them, suspending, save images and migration.
 */
@NullMarked
package xlsim.libxl.life;

import org.jspecify.annotations.NullMarked;
