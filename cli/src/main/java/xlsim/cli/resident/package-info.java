/**
 * The warm JVM that runs commands for the small client in {@code src/main/c}. It keeps no truth of its own.
 */
@NullMarked
package xlsim.cli.resident;

import org.jspecify.annotations.NullMarked;
