package xlsim.cli.sandbox.enclosure;

import java.nio.file.Path;

/** A host's directory on this machine, and where a program finds it. */
public record Mount(Path source, Path target) {}
