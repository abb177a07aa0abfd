/** What a program has changed on its hosts, thing by thing, and which guest each thing belongs to. */
@NullMarked
package xlsim.cli.sandbox.facts;

import org.jspecify.annotations.NullMarked;
