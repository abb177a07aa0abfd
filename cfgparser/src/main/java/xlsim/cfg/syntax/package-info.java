/**
 * The language of xl's config files: the grammar, the syntax tree with its positions, and the reading of settings as
 * text, numbers and lists. It knows no key.
 */
@NullMarked
package xlsim.cfg.syntax;

import org.jspecify.annotations.NullMarked;
