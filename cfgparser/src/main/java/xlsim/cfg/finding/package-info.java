/**
 * What is wrong with a text, and where: the table of rules, findings with their spans, and the lines that the real xl
 * prints for them. Every parser in this module reports through it.
 */
@NullMarked
package xlsim.cfg.finding;

import org.jspecify.annotations.NullMarked;
