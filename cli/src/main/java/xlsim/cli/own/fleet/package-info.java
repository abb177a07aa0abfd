/** The command fleet: it reads the hosts of a directory, asks the toolstack's fleet, and words the plans. */
@NullMarked
package xlsim.cli.own.fleet;

import org.jspecify.annotations.NullMarked;
