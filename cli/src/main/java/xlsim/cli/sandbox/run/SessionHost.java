package xlsim.cli.sandbox.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.files.FileLocks;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.Dom0Mirror;
import xlsim.cli.sandbox.dom0.ProgramsMachine;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.sandbox.session.Supervision;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.fault.GuestAct;
import xlsim.libxl.api.view.DomainInfo;

/** What is done to a host before and after each call that uses it under {@code xl run}. */
record SessionHost(
        Session session,
        Supervision supervision,
        Dom0Mirror mirror,
        boolean isSwept,
        @Nullable Anomaly anomaly) {
    SessionHost beforeCall() throws IOException {
        if (supervision.use(host().path()) && isSwept) {
            mirror.read(Toolstack::clock);
            copyTo(session.beginOf(host().path()));
            steer();
        }
        mirror.refresh();
        return this;
    }

    /**
     * Does what follows a call.
     *
     * @param isReplaced whether that has made the host anew
     */
    SessionHost afterCall(boolean isReplaced, boolean hasChanged) throws IOException {
        if (!host().exists()) {
            return this;
        }
        if (hasChanged && (supervision.use(host().path()) || isReplaced) && isSwept) {
            copyTo(session.beginOf(host().path()));
        }
        if (hasChanged && (mirror.isEntered() || isSwept)) {
            mirror.rememberVolumes(List.of());
        }
        if (isSwept) {
            steer();
            crash();
        }
        mirror.refresh();
        return this;
    }

    /** A guest has been started, or has a new disk. */
    void afterStart(ProgramsMachine machine, boolean hasMonitor, long pid) throws IOException {
        if (hasMonitor) {
            mirror.startMonitor(pid);
        }
        for (String image : mirror.read(host -> host.host().inventory().local()
                ? List.<String>of()
                : host.storage().guestsDisks().stream()
                        .filter(path -> host.host().inventory().files().find(path) == null)
                        .toList())) {
            machine.showImage(image);
        }
    }

    /** A sweep keeps the time itself, and a guest is in trouble from the moment that it can be. */
    private void steer() throws IOException {
        if (mirror.read(toolstack -> toolstack.clock().isStopped())) {
            host().clock(mirror.caller()).run();
        }
        if (anomaly instanceof Anomaly.TroubledGuest guest && mirror.read(guest::isDueOn)) {
            change(guest::applyTo);
        }
        copyTo(session.endOf(host().path()));
    }

    private void crash() throws IOException {
        if (anomaly instanceof Anomaly.Crash crash) {
            Optional<DomainInfo> guest = mirror.read(
                    toolstack -> toolstack.domains().named(crash.name()).filter(DomainInfo::isRunnable));
            if (guest.isPresent()
                    && supervision.crashes(host().path(), guest.get().id())) {
                change(toolstack -> toolstack
                        .domains()
                        .find(guest.get().id())
                        .filter(DomainInfo::isRunnable)
                        .ifPresent(domain -> toolstack.power().act(domain.id(), GuestAct.CRASH)));
                copyTo(session.endOf(host().path()));
            }
        }
    }

    private void change(Consumer<Toolstack> work) {
        host().change(mirror.caller(), toolstack -> {
            work.accept(toolstack);
            return toolstack;
        });
    }

    /** The sweep reads an entered host itself. The lock keeps an older copy from replacing a newer. */
    private void copyTo(Path directory) throws IOException {
        if (!mirror.isEntered()) {
            Path copy = Trees.makeDirectory(directory).resolve(host().file().getFileName());
            FileLocks.holding(directory.resolve("copying"), () -> {
                Trees.write(copy, Files.readAllBytes(host().file()));
                return copy;
            });
        }
    }

    private HostDirectory host() {
        return mirror.host();
    }
}
