package xlsim.cli.command;

import java.util.function.Supplier;
import xlsim.hypervisor.hardware.Release;

/** What decides which commands and options a host's xl has. */
public record XlBuild(Release release, boolean canSave, boolean hasPsr) {
    /** That of a host which is not stored yet. */
    static final XlBuild DEFAULT = new XlBuild(Release.DEFAULT, true, true);

    /** Whether a host's xl has a command. The host is asked only if that differs between hosts. */
    public static boolean has(Supplier<XlBuild> host, CommandName name, Syntax syntax) {
        return (name.subject() != Subject.SAVING || host.get().canSave())
                && (!name.label().startsWith("psr-") || host.get().hasPsr())
                && (!Release.OLDEST.isBefore(syntax.since())
                        || host.get().release().isAtLeast(syntax.since()));
    }
}
