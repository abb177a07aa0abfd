/**
 * The commands about memory: xl's targets and maxima, and xlsim's claims, memory maps and single pages.
 */
@NullMarked
package xlsim.cli.memory;

import org.jspecify.annotations.NullMarked;
