/** What every one of dom0's modelled tools is made of. */
@NullMarked
package xlsim.cli.sandbox.tools.call;

import org.jspecify.annotations.NullMarked;
