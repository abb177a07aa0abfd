package xlsim.cli.sandbox.sweep;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import xlsim.cli.command.Call;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.Dom0Mirror;
import xlsim.cli.sandbox.dom0.GuestFile;
import xlsim.cli.sandbox.dom0.InternalCaller;
import xlsim.cli.sandbox.enclosure.Mount;
import xlsim.cli.sandbox.enclosure.View;
import xlsim.cli.sandbox.facts.Difference;
import xlsim.cli.sandbox.facts.Snapshots;
import xlsim.cli.sandbox.facts.Thing;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.Hosts;
import xlsim.libxl.api.failure.StoreException;

/** The hosts as every run of a sweep finds them, and the instant at which it does. The user's own are only read. */
final class StartingPoint {
    private final View.Contents contents;
    private final Clock clock;
    private final InternalCaller caller;
    private final Map<String, Snapshots.Pristine> hosts = new HashMap<>();
    private final Snapshots.Assumed assumed = new Snapshots.Assumed();

    StartingPoint(Call call, View.Contents given) throws IOException {
        clock = Clock.fixed(call.dispatcher().clock().instant(), ZoneOffset.UTC);
        caller = InternalCaller.outside(call.invocation(), () -> clock, problem -> {});
        var copies = new ArrayList<Mount>();
        for (Mount host : given.hosts()) {
            String name = String.valueOf(host.target().getFileName());
            Path copy = given.scratch().resolve("pristine").resolve(name);
            Trees.mirror(host.source(), copy);
            try {
                View.prepare(mirrorOf(copy), given.overlays());
                hosts.put(
                        name, Snapshots.Pristine.of(name, copy, given.scratch().resolve("settled"), caller));
                copies.add(new Mount(copy, host.target()));
            } catch (StoreException unreadable) {
                if (copies.isEmpty()) {
                    throw unreadable;
                }
                call.out().hint("the program cannot reach the host " + name + ", which cannot be read");
            }
        }
        contents = given.withHosts(copies);
    }

    View.Contents contents() {
        return contents;
    }

    Clock clock() {
        return clock;
    }

    Snapshots.Pristine pristine(String host) {
        return requireNonNull(hosts.get(host));
    }

    Snapshots.Assumed assumed() {
        return assumed;
    }

    /**
     * Has the hosts know that what the first run made is not there until it is made. They would assume it otherwise, and start a
     * guest whose volume, image or bridge could not be made.
     */
    void learnFrom(Run first) {
        Map<String, List<Thing>> made = first.calls().stream()
                .flatMap(call -> call.effect().entrySet().stream())
                .filter(change -> change.getValue().before() == null && isMade(first, change.getKey()))
                .map(Map.Entry::getKey)
                .collect(Collectors.groupingBy(Thing::host));
        made.forEach((host, things) -> mirrorOf(pristine(host).directories().host())
                .host()
                .change(caller, toolstack -> {
                    things.forEach(thing -> toolstack
                            .host()
                            .setInventory(without(toolstack.host().inventory(), thing)));
                    return toolstack;
                }));
    }

    private boolean isMade(Run first, Thing thing) {
        Snapshots.Pristine host = hosts.get(thing.host());
        Difference whole = first.snapshot().changes().get(thing);
        boolean isImage = thing.kind() == Thing.Kind.FILE
                && first.snapshot().users().containsKey(thing.name())
                && whole != null
                && whole.before() == null
                && !GuestFile.isConfigPath(thing.name());
        return host != null
                && !host.facts().states().containsKey(thing)
                && !assumed.volumes().containsKey(thing)
                && (isImage || thing.kind() == Thing.Kind.VOLUME || thing.kind() == Thing.Kind.LINK);
    }

    private static Dom0Inventory without(Dom0Inventory known, Thing thing) {
        if (thing.kind() == Thing.Kind.LINK) {
            return known.withLinks(known.links().withOnly(thing.name(), Dom0Links.Kind.MISSING));
        }
        Dom0Files files = known.files();
        for (String path : thing.kind() == Thing.Kind.FILE
                ? List.of(thing.name())
                : VolumeName.ofPath("/dev/" + thing.name())
                        .map(name -> List.of(name.path(), name.mapperPath()))
                        .orElse(List.of())) {
            files = files.with(path, Dom0File.MISSING);
        }
        return known.withFiles(files);
    }

    private Dom0Mirror mirrorOf(Path host) {
        return new Dom0Mirror(new Hosts().at(host), host.resolve("no-files"), caller);
    }
}
