package xlsim.cli.sandbox.enclosure;

import java.nio.file.Path;
import xlsim.cli.sandbox.dom0.Dom0Mirror;
import xlsim.cli.sandbox.sysfs.Sysfs;

/**
 * A host in a view.
 *
 * @param inside its directory, as the program has it
 * @param name the name of that
 */
public record HostInView(Path inside, String name, Dom0Mirror mirror, Sysfs sysfs) {}
