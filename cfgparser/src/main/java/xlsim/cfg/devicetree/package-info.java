/** The files that device trees come in: dtc's text, a capture's copy, and ImageBuilder's config. */
@NullMarked
package xlsim.cfg.devicetree;

import org.jspecify.annotations.NullMarked;
