package xlsim.cli.sandbox.enclosure;

import java.nio.file.Path;

/** How a program is kept from this machine. */
public sealed interface Isolation {
    /** Its name in JSON and JUnit. */
    String label();

    /**
     * It has namespaces of its own.
     *
     * @param bwrap that program, as nsenter is that one
     * @param canResetSignals whether env can undo the ignoring of a signal, as BusyBox's cannot
     */
    record Namespaces(Path bwrap, Path nsenter, boolean hasFuse, boolean canResetSignals) implements Isolation {
        @Override
        public String label() {
            return "namespaces";
        }
    }

    /**
     * It only finds dom0's tools on its PATH.
     *
     * @param obstacle why it has no more
     * @param remedy how to get that; empty if the user has asked for this
     */
    record PathOnly(String obstacle, String remedy) implements Isolation {
        @Override
        public String label() {
            return "path-only";
        }
    }
}
