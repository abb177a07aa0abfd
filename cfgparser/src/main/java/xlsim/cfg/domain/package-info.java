/**
 * From the settings of an xl.cfg to a DomainConfig: the table of keys, and the bindings that are more than one field.
 * Also xl.conf and pool configs.
 */
@NullMarked
package xlsim.cfg.domain;

import org.jspecify.annotations.NullMarked;
