/**
 * The toolstack's common ground: the host that it keeps, the context of one command, and how it fails and explains
 * itself. It reports through a log and never prints.
 */
@NullMarked
package xlsim.libxl;

import org.jspecify.annotations.NullMarked;
