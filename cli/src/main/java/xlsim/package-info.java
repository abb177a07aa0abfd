/**
 * xlsim's one public class, {@link xlsim.Xl}. Every other package is internal, and may change in any release.
 */
@NullMarked
package xlsim;

import org.jspecify.annotations.NullMarked;
