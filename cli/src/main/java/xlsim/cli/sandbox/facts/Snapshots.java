package xlsim.cli.sandbox.facts;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.ChangedFile;
import xlsim.cli.sandbox.dom0.Dom0Directories;
import xlsim.cli.sandbox.dom0.Dom0Mirror;
import xlsim.cli.sandbox.dom0.InternalCaller;
import xlsim.cli.sandbox.dom0.Placeholders;
import xlsim.cli.sandbox.enclosure.HostInView;
import xlsim.cli.sandbox.enclosure.View;
import xlsim.cli.sandbox.session.Anomaly;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.Hosts;
import xlsim.libxl.api.Toolstack;

/** Takes the {@link Snapshot}s of the runs in one view. */
public final class Snapshots {
    /** How long a guest is given after a program has ended, to finish booting or shutting down as it would on a real host. */
    public static final long SETTLING_MILLIS = 3 * Anomaly.SLOW_MILLIS;

    /**
     * A host as every run finds it.
     *
     * @param users the guest of each of its configs and their disks
     */
    public record Pristine(Dom0Directories directories, HostFacts facts, Map<String, String> users) {
        /**
         * Reads one.
         *
         * @param spare a directory for a copy, on which time may pass
         */
        public static Pristine of(String key, Path host, Path spare, InternalCaller caller) throws IOException {
            var directories = new Dom0Directories(host);
            var files = new FileFacts();
            var users = new HashMap<String, String>();
            Dom0Mirror settled = settled(host, spare, caller);
            for (Map.Entry<String, Path> file : directories.files().entrySet()) {
                settled.read(toolstack ->
                        Optional.ofNullable(files.of(toolstack, file.getKey(), file.getValue(), false, users)));
            }
            return new Pristine(
                    directories, settled.read(toolstack -> HostFacts.of(key, toolstack)), Map.copyOf(users));
        }
    }

    /** What has turned out, in any run, to have been there all along. All the views of a sweep share it.
     *
     * @param volumes those that a host has found, as they then were
     * @param disks the paths that a guest has had as its disks
     */
    public record Assumed(ConcurrentMap<Thing, State> volumes, Set<String> disks) {
        public Assumed() {
            this(new ConcurrentHashMap<>(), ConcurrentHashMap.newKeySet());
        }
    }

    private record Cached(String stamp, HostFacts facts) {}

    private final View view;
    private final Function<HostInView, Pristine> pristine;
    private final InternalCaller caller;
    private final FileFacts files = new FileFacts();
    private final Map<HostInView, Cached> cache = new HashMap<>();

    private final Map<Thing, State> assumed;
    private final Set<String> disks;

    public Snapshots(View view, Function<HostInView, Pristine> pristine, Assumed assumed, InternalCaller caller) {
        this.assumed = assumed.volumes();
        disks = assumed.disks();
        this.view = view;
        this.pristine = pristine;
        this.caller = caller;
    }

    /** Forgets the last run. */
    public synchronized void reset() {
        cache.clear();
    }

    /** One of some hosts that a program has used, and of those that it has been on. */
    public synchronized Snapshot take(List<Path> used) throws IOException {
        var taking = new Taking();
        for (HostInView site : view.sites()) {
            if ((used.contains(site.inside()) || view.openSites().contains(site))
                    && site.mirror().host().exists()) {
                taking.add(site);
            }
        }
        // A host that the program has made itself may have another path in each run, so it goes by its place among
        // those.
        int made = 0;
        for (Path path : used) {
            Path begin = view.session().beginOf(path);
            Path end = view.session().endOf(path);
            if (view.sites().stream().noneMatch(site -> site.inside().equals(path))
                    && new Hosts().at(begin).exists()
                    && new Hosts().at(end).exists()) {
                String key = "/" + ++made;
                taking.add(
                        key,
                        String.valueOf(path.getFileName()),
                        settled(begin, begin.resolveSibling("spare"), caller).read(host -> HostFacts.of(key, host)),
                        settled(end, end.resolveSibling("spare"), caller).read(host -> HostFacts.of(key, host)));
            }
        }
        return new Snapshot(taking.changes, taking.users, taking.found, taking.present, taking.names);
    }

    /** A copy of a host on which the guests have had their time. */
    private static Dom0Mirror settled(Path host, Path spare, InternalCaller caller) throws IOException {
        HostDirectory copy = new Hosts().at(spare);
        Trees.write(copy.file(), Files.readAllBytes(new Hosts().at(host).file()));
        if (copy.read(caller, toolstack -> !toolstack.clock().upcoming().isEmpty())) {
            copy.clock(caller).advance(SETTLING_MILLIS);
        }
        return new Dom0Mirror(copy, spare.resolve("files"), caller);
    }

    private final class Taking {
        private final Map<Thing, Difference> changes = new LinkedHashMap<>();
        private final Map<String, String> users = new HashMap<>();
        private final Map<String, HostFacts> found = new HashMap<>();
        private final Map<String, HostFacts> present = new HashMap<>();
        private final Map<String, String> names = new HashMap<>();

        void add(HostInView site) throws IOException {
            Pristine begin = pristine.apply(site);
            Dom0Mirror mirror = site.mirror();
            users.putAll(begin.users());
            var changed = new ArrayList<>(view.changes(site));
            changed.addAll(ChangedFile.between(
                    begin.directories().files(), mirror.directories().files(), begin.directories()::resolve));
            mirror.read(host -> {
                Cached cached = cache.get(site);
                if (cached == null || !cached.stamp().equals(mirror.stamp())) {
                    cached = new Cached(mirror.stamp(), HostFacts.of(site.name(), host));
                    cache.put(site, cached);
                }
                add(site.name(), site.name(), begin.facts(), cached.facts());
                for (ChangedFile file : changed) {
                    addFile(site.name(), host, file);
                }
                addContents(site, host);
                return host;
            });
        }

        void add(String key, String name, HostFacts begin, HostFacts end) {
            found.put(key, begin);
            present.put(key, end);
            names.put(key, name);
            users.putAll(begin.users());
            users.putAll(end.users());
            disks.addAll(users.keySet());
            end.assumed()
                    .forEach(thing -> assumed.putIfAbsent(
                            thing, requireNonNull(end.states().get(thing))));
            Stream.of(begin.states().keySet(), end.states().keySet(), end.missing())
                    .flatMap(Set::stream)
                    .distinct()
                    .forEach(thing -> put(
                            thing,
                            begin.states().getOrDefault(thing, assumed.get(thing)),
                            end.states().get(thing)));
        }

        /** A file that only stands for a guest's image has been made by xlsim. */
        private void addFile(String key, Toolstack host, ChangedFile file) throws IOException {
            boolean standsIn = file.now() != null
                    && !Files.exists(file.before(), LinkOption.NOFOLLOW_LINKS)
                    && Placeholders.isUntouched(file.now())
                    && disks.contains(file.path());
            if (!FileFacts.isIgnored(file.path()) && !standsIn) {
                put(
                        new Thing(key, Thing.Kind.FILE, file.path()),
                        files.of(host, file.path(), file.before(), false, users),
                        files.of(host, file.path(), file.now(), true, users));
            }
        }

        /** What is on the volumes that the program has made or written to. */
        private void addContents(HostInView site, Toolstack host) throws IOException {
            for (VolumeGroup group :
                    host.host().inventory().provisioning().groups().values()) {
                for (LogicalVolume volume : group.volumes()) {
                    VolumeName name = group.nameOf(volume);
                    String contents = site.mirror().nodes().contentsOf(volume);
                    int files = Trees.files(
                                    Dom0Mirror.fileSystemOf(site.mirror().files(), volume.node()), 100)
                            .size();
                    boolean isNew = !pristine.apply(site)
                                    .facts()
                                    .states()
                                    .containsKey(new Thing(site.name(), Thing.Kind.VOLUME, name.toString()))
                            && !assumed.containsKey(new Thing(site.name(), Thing.Kind.VOLUME, name.toString()));
                    if (volume.origin().isEmpty()
                            && !contents.equals(LogicalVolume.BLANK)
                            && (isNew || site.mirror().nodes().isWritten(volume))) {
                        put(
                                new Thing(site.name(), Thing.Kind.VOLUME_CONTENTS, name.toString()),
                                null,
                                new State(
                                        "what is to be on volume " + name,
                                        "written",
                                        State.Role.FILE,
                                        "",
                                        "",
                                        List.of(name.path()),
                                        1 + 2L * files));
                    }
                }
            }
            for (Path file : Trees.files(site.mirror().files().resolve(Dom0Mirror.FILE_SYSTEMS), 1000)) {
                Path name =
                        site.mirror().files().resolve(Dom0Mirror.FILE_SYSTEMS).relativize(file);
                if (!Placeholders.isUntouched(file) && !name.toString().startsWith("%dev%dm-")) {
                    addFile(
                            site.name(),
                            host,
                            new ChangedFile(name.toString().replace('%', '/'), file.resolve("none"), file));
                }
            }
        }

        /** A new thing goes by its name without a date, and by its place among those that are then alike. */
        private void put(Thing thing, @Nullable State before, @Nullable State now) {
            if (State.areSame(before, now)) {
                return;
            }
            Thing key = thing;
            if (before == null && thing.kind() != Thing.Kind.GUEST && !thing.isPartOfGuest()) {
                for (key = thing.named(Thing.withoutTimes(thing.name())); changes.containsKey(key); ) {
                    key = key.named(key.name() + "'");
                }
            }
            changes.put(key, new Difference(before, now));
        }
    }
}
