package xlsim.cli.sandbox.dom0;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.catalogue.Line;
import xlsim.cfg.syntax.CNumber;
import xlsim.cli.command.files.FileLocks;
import xlsim.cli.command.files.Trees;
import xlsim.cli.wording.LifeWording;
import xlsim.cli.wording.LogLines;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.XenstoreApi;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.api.failure.ScriptFailure;
import xlsim.libxl.api.view.DomainEnd;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.util.io.Strerror;

/**
 * The logs of a host's guests in /var/log/xen: the console's, the monitor's and QEMU's. They go by name, so {@code consoles/} has each domain's console once more by its id, which tells how much has been logged.
 */
public final class GuestLogs {
    /** Linux has no process of this id or above, so a script that kills a monitor reaches nothing. */
    private static final long NO_PROCESS = 1 << 22;

    /** So many characters of any kind fit into the name of a file. */
    private static final int MAX_NAME = 60;

    private final Path logs;
    private final Path consoles;

    public GuestLogs(Path host) {
        var directories = new Dom0Directories(host);
        logs = directories.resolve("var/log/xen");
        consoles = directories.resolve("consoles");
    }

    /**
     * Logs the end of some guests, if the host keeps logs. The host is changed already, so a log that cannot be written
     * is only named.
     */
    public Optional<String> ended(List<DomainEnd> ends) {
        try {
            if (consoles.toFile().isDirectory()) {
                FileLocks.holding(consoles.resolve("lock"), () -> {
                    for (DomainEnd end : ends) {
                        logEnd(end);
                    }
                    return ends;
                });
            }
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of("cannot write the guests' logs in " + logs + ": " + Strerror.of(e));
        }
    }

    /** The last lines of a guest that is gone. */
    public List<String> consoleAfter(int domid, long shown) {
        try {
            return Trees.read(consoles.resolve(domid + ".log"))
                    .lines()
                    .skip(shown)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Logs what a guest has done. */
    void update(Toolstack host, DomainInfo domain) throws IOException {
        if (domain.id() != 0) {
            FileLocks.holding(consoles.resolve("lock"), () -> {
                boolean isNew = logConsole(domain);
                announce(domain, host.power().isMonitored(domain.id()));
                if (isNew && domain.type() == DomainType.HVM) {
                    logQemu(host, domain);
                }
                return host;
            });
        }
    }

    /** Logs what QEMU or a hot-plug script said as it failed, given the guests that ended in that call. */
    public void failed(Failure failure, List<DomainInfo> ended) throws IOException {
        if (!consoles.toFile().isDirectory()) {
            return;
        }
        Failure cause = failure.rootCause();
        if (cause instanceof ScriptFailure script) {
            Trees.append(logs.resolve("xen-hotplug.log"), List.of(LogLines.of(script)));
        } else if (cause instanceof QemuFailure qemu) {
            for (DomainInfo domain : ended) {
                Trees.write(logs.resolve("qemu-dm-" + fileName(domain) + ".log"), LogLines.of(qemu) + "\n");
            }
        }
    }

    /** Forgets the domains that are gone. */
    Toolstack prune(Toolstack host) throws IOException {
        for (String name : Trees.names(consoles)) {
            if (name.matches("\\d{1,5}\\..*")
                    && host.domains().find(CNumber.atoi(name)).isEmpty()) {
                Trees.delete(consoles.resolve(name));
            }
        }
        return host;
    }

    private void logEnd(DomainEnd end) throws IOException {
        DomainInfo domain = end.domain();
        logConsole(domain);
        Path log = announce(domain, end.monitored());
        ShutdownReason reason = domain.shutdownReason();
        if (log != null && end.action() != null && reason != null) {
            append(log, LifeWording.shutDown(domain.displayName(), domain.id(), reason, end.action()));
        } else if (log != null && reason == null) {
            append(log, List.of(LifeWording.destroyed(domain.id())));
        }
    }

    /** Appends a domain's new lines, and returns whether it is new itself. A new host gives ids out again. */
    private boolean logConsole(DomainInfo domain) throws IOException {
        Path own = consoles.resolve(domain.id() + ".log");
        Path identity = consoles.resolve(domain.id() + ".uuid");
        long logged = Trees.read(own).lines().count();
        boolean isNew = !Trees.read(identity).equals(domain.uuid().toString()) || logged > domain.eventCount();
        if (isNew) {
            Trees.delete(own);
            Trees.delete(consoles.resolve(domain.id() + ".monitor"));
            Trees.write(identity, domain.uuid().toString());
            logged = 0;
        }
        List<String> lines = LifeWording.console(domain, logged);
        if (isNew || !lines.isEmpty()) {
            var all = new ArrayList<>(
                    Collections.nCopies((int) (domain.eventCount() - logged - lines.size()), "(a line is lost)"));
            all.addAll(lines);
            Trees.append(own, all);
            Trees.append(
                    logs.resolve("console/guest-" + fileName(domain) + ".log"),
                    all.stream().filter(line -> !line.isEmpty()).toList());
        }
        return isNew;
    }

    /**
     * Begins a monitor's log if that is still to do, and returns it; null if there is no monitor. Only a reboot goes on
     * in the old one.
     */
    private @Nullable Path announce(DomainInfo domain, boolean monitored) throws IOException {
        Path note = consoles.resolve(domain.id() + ".monitor");
        if (!monitored) {
            return null;
        }
        if (!Files.exists(note)) {
            Path log = logs.resolve("xl-" + fileName(domain) + ".log");
            if (Files.exists(log) && !Trees.read(log).endsWith("Rebooting now\n")) {
                Files.move(log, log.resolveSibling(log.getFileName() + ".1"), StandardCopyOption.REPLACE_EXISTING);
            }
            append(log, List.of(LifeWording.waiting(domain.displayName(), domain.id(), NO_PROCESS + domain.id())));
            Trees.write(note, String.valueOf(log.getFileName()));
        }
        return logs.resolve(Trees.read(note));
    }

    private void logQemu(Toolstack host, DomainInfo domain) throws IOException {
        XenstoreApi xenstore = host.xenstore();
        String home = "/local/domain/" + domain.id();
        var text = new StringBuilder();
        for (String port : xenstore.list(home + "/serial").orElse(List.of())) {
            xenstore.read(home + "/serial/" + port + "/tty")
                    .ifPresent(
                            tty -> text.append("char device redirected to " + tty + " (label serial" + port + ")\n"));
        }
        xenstore.read(home + "/console/vnc-port")
                .ifPresent(port -> text.append("VNC server running on "
                        + xenstore.read(home + "/console/vnc-listen").orElse("") + ":" + port + "\n"));
        Trees.write(logs.resolve("qemu-dm-" + fileName(domain) + ".log"), text.toString());
    }

    private static String fileName(DomainInfo domain) {
        String name = Text.escapeControls(domain.displayName(), false).replace('/', '_');
        return name.substring(0, name.offsetByCodePoints(0, Math.min(name.codePointCount(0, name.length()), MAX_NAME)));
    }

    private static void append(Path log, List<Line> lines) throws IOException {
        Trees.append(log, lines.stream().map(Line::printed).toList());
    }
}
