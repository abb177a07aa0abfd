/**
 * A domain's configuration as libxl types it, field for field, and the step that fills in its defaults. The field
 * names and their order are those of libxl's JSON.
 */
@NullMarked
package xlsim.libxl.config;

import org.jspecify.annotations.NullMarked;
