/**
 * Reading what real hosts print: each dump is recognised by its content, and together they give a host's description.
 * What a dump lacks is assumed and said, or refused by name.
 */
@NullMarked
package xlsim.cfg.capture;

import org.jspecify.annotations.NullMarked;
