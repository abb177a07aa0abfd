package xlsim.cli.sandbox.dom0;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import xlsim.cli.command.files.FileLocks;
import xlsim.cli.command.files.Trees;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.ReleaseFields;
import xlsim.libxl.api.view.DomainInfo;

/**
 * Keeps the files that a program sees of dom0 in step with a host: its logs, libxl's notes and /dev.
 *
 * @param files where those that last only for this run are
 */
public record Dom0Mirror(HostDirectory host, Path files, InternalCaller caller) {

    public static final String FILE_SYSTEMS = "file-systems";

    /** Whoever writes the files holds this one's lock. */
    public static final String LOCK = "lock";

    private static final String USER_DATA = "userdata-d.";

    /** Work on a host that also reads or writes files. */
    public interface Work<T> {
        T apply(Toolstack toolstack) throws IOException;
    }

    public DeviceNodes nodes() {
        return new DeviceNodes(files.resolve("dev"));
    }

    /** The directory that has the files of a pretended file system while that is not mounted, by its source. */
    public static Path fileSystemOf(Path files, String source) {
        return files.resolve(FILE_SYSTEMS).resolve(source.replace('/', '%').replaceFirst("^\\.", "%."));
    }

    public Dom0Directories directories() {
        return new Dom0Directories(host.path());
    }

    /** Whether the program has been on this host, which has no files before that. */
    public boolean isEntered() {
        return files.toFile().isDirectory();
    }

    /** Makes the files, or makes them anew for a host that was set back. */
    public void enter() throws IOException {
        nodes().reset();
        for (String name : List.of("stamp", "guests", "nodes", "monitors", "units", FILE_SYSTEMS)) {
            Trees.delete(files.resolve(name));
        }

        read(toolstack -> new GuestLogs(host.path()).prune(toolstack));
        refresh();
    }

    /** Has the host keep the volumes that its guests use now, or that some paths name. */
    public void rememberVolumes(Collection<String> morePaths) throws IOException {
        if (read(toolstack -> toolstack.storage().hasNews(morePaths))) {
            host.change(caller, toolstack -> {
                toolstack.storage().remember(morePaths);
                return toolstack;
            });
        }
    }

    /** Brings the files up to date. It does nothing for a host that was never entered. */
    public void refresh() throws IOException {
        if (isEntered() && host.exists()) {
            FileLocks.holding(files.resolve(LOCK), () -> read(this::update));
        }
    }

    /** Has the client of a call stay behind as the monitor of the newest guest, which client.c does while it finds this file. */
    public void startMonitor(long pid) throws IOException {
        Optional<DomainInfo> newest = read(toolstack -> toolstack.domains().list().stream()
                .filter(domain -> domain.id() != 0 && toolstack.power().isMonitored(domain.id()))
                .reduce((older, newer) -> newer));
        if (isEntered() && newest.isPresent()) {
            Trees.write(files.resolve("monitors/" + pid + "." + newest.get().uuid()), "");
            Trees.write(files.resolve("monitors/" + pid), "");
        }
    }

    /** What changes whenever the host does. */
    public String stamp() throws IOException {
        return Files.size(host.file()) + " " + Files.getLastModifiedTime(host.file());
    }

    public <T> T read(Work<T> work) throws IOException {
        try {
            return host.read(caller, toolstack -> {
                try {
                    return work.apply(toolstack);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    private String update(Toolstack toolstack) throws IOException {
        String stamp = stamp();
        if (!stamp.equals(Trees.read(files.resolve("stamp")))) {
            List<DomainInfo> domains = toolstack.domains().list().stream()
                    .filter(domain -> !domain.dying())
                    .toList();
            updateGuests(toolstack, domains);
            endMonitors(domains.stream()
                    .filter(domain -> toolstack.power().isMonitored(domain.id()))
                    .map(domain -> domain.uuid().toString())
                    .collect(Collectors.toSet()));
            nodes().update(toolstack, files.resolve("nodes"));
            Trees.write(files.resolve("clock"), toolstack.clock().isStopped() ? "stopped\n" : "running\n");
            Trees.write(files.resolve("stamp"), stamp);
        }
        return stamp;
    }

    /** A line for each guest tells which have changed, so that a call costs no more files on a full host than on an empty one. */
    private void updateGuests(Toolstack toolstack, List<DomainInfo> domains) throws IOException {
        Path directory = directories().resolve("var/lib/xen");
        Set<String> shown = Trees.read(files.resolve("guests")).lines().collect(Collectors.toSet());
        var lines = new ArrayList<String>();
        var stale = new HashSet<>(Trees.names(directory));
        for (DomainInfo domain : domains) {
            String name = USER_DATA + domain.id() + "." + domain.uuid() + ".libxl-json";
            String line =
                    name + " " + domain.eventCount() + " " + toolstack.power().isMonitored(domain.id()) + " "
                            + toolstack.domains().storedConfigVersion(domain.id());
            if (!stale.remove(name) || !shown.contains(line)) {
                Trees.write(
                        directory.resolve(name),
                        ReleaseFields.toJson(
                                toolstack.domains().storedConfig(domain.id()),
                                toolstack.host().platform().release()));
                new GuestLogs(host.path()).update(toolstack, domain);
            }
            lines.add(line);
        }
        for (String name : stale) {
            if (name.startsWith(USER_DATA)) {
                Trees.delete(directory.resolve(name));
            }
        }
        Trees.write(files.resolve("guests"), String.join("\n", lines));
    }

    private void endMonitors(Set<String> monitored) throws IOException {
        for (String name : Trees.names(files.resolve("monitors"))) {
            String[] parts = name.split("\\.", 2);
            if (parts.length == 2 && !monitored.contains(parts[1])) {
                Trees.delete(files.resolve("monitors").resolve(parts[0]));
                Trees.delete(files.resolve("monitors").resolve(name));
            }
        }
    }
}
