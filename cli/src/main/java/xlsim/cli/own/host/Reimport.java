package xlsim.cli.own.host;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.profile.GuestProfile;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.util.schema.Choice;

/** What becomes of a host that is imported again: what has changed on it, and what the user had set in the model. */
final class Reimport {
    private final Toolstack old;
    private final Toolstack fresh;
    private final List<String> changes = new ArrayList<>();
    private final List<String> settings = new ArrayList<>();

    /** Compares the two, and carries over to the fresh one what the user had set. */
    Reimport(Toolstack old, Toolstack fresh) {
        this.old = old;
        this.fresh = fresh;
        compare("Xen", host -> host.host().platform().info().field("xen_version"));
        compare(
                "Xen's command line",
                host -> host.host().platform().bootOptions().text());
        compare("QEMU", host -> host.host().survey().installation().qemu().version());
        compare("the memory", host -> Text.size(host.host().platform().totalPages()));
        compareAll(
                "guest",
                host -> byName(
                        host.domains().list().stream().filter(guest -> guest.id() != 0),
                        DomainInfo::displayName,
                        guest -> Text.size(guest.pages())));
        compareAll(
                "PCI function",
                host -> byName(
                        host.pci().tree().functions().stream(),
                        function -> function.bdf().toString(),
                        function -> "with "
                                + requireNonNullElse(
                                        host.pci().use(function.bdf()).driver(), "no driver")));
        compareAll(
                "bridge",
                host -> byName(
                        host.host().inventory().links().named(Dom0Links.Kind.BRIDGE).stream()
                                .filter(name ->
                                        !old.host().inventory().declared().contains(name)),
                        name -> name,
                        name -> ""));
        if (old.host().survey().exists()) {
            compareConfigs();
        }
        carryOver();
    }

    List<String> changes() {
        return List.copyOf(changes);
    }

    /** What was kept of the user's, and what was not. */
    List<String> settings() {
        return List.copyOf(settings);
    }

    private void compare(String what, Function<Toolstack, String> fact) {
        String before = fact.apply(old);
        String now = fact.apply(fresh);
        if (!before.equals(now) && !before.isEmpty() && !now.isEmpty()) {
            changes.add(what + " was " + before + ", and is " + now);
        }
    }

    private void compareAll(String what, Function<Toolstack, Map<String, String>> facts) {
        Map<String, String> before = facts.apply(old);
        Map<String, String> now = facts.apply(fresh);
        before.forEach((name, fact) -> {
            if (!now.containsKey(name)) {
                changes.add(what + " " + name + " is gone");
            } else if (!fact.equals(now.get(name))) {
                changes.add(what + " " + name + " was " + fact + ", and is " + now.get(name));
            }
        });
        now.keySet().stream()
                .filter(name -> !before.containsKey(name))
                .forEach(name -> changes.add(what + " " + name + " is new"));
    }

    private void compareConfigs() {
        Function<Toolstack, Map<String, String>> configs =
                host -> host.host().survey().startup().configs();
        compareAll("config", host -> byName(configs.apply(host).keySet().stream(), path -> path, path -> ""));
        configs.apply(old).forEach((path, text) -> {
            if (!text.equals(configs.apply(fresh).getOrDefault(path, text))) {
                changes.add("config " + path + " has been edited");
            }
        });
    }

    private void carryOver() {
        if (old.board().get().hasTree()
                && !fresh.board().get().hasTree()
                && fresh.host().platform().architecture().isArm()) {
            fresh.board()
                    .set(new Board(
                            fresh.board().get().facts(), old.board().get().blob()));
            settings.add("the board's device tree is kept");
        }
        for (GuestProfile profile : old.power().profiles()) {
            fresh.power().putProfile(profile);
            settings.add("the profile of " + profile.pattern().text() + " is kept");
        }
        Dom0Inventory before = old.host().inventory();
        Dom0Inventory captured = fresh.host().inventory();
        Dom0Inventory now = captured;
        var kept = new TreeSet<String>();
        for (String name : before.declared()) {
            Optional<Dom0Inventory> with = withDeclared(before, captured, now, name);
            settings.add("what `xl host-dom0` was told of " + name
                    + (with.isPresent() ? " is kept" : " is dropped, as the capture knows it"));
            with.ifPresent(any -> kept.add(name));
            now = with.orElse(now);
        }
        before.storage()
                .declared()
                .forEach((path, sharing) -> settings.add(path + " is kept as " + Choice.label(sharing) + " storage"));
        fresh.host()
                .setInventory(now.withDeclared(kept)
                        .withStorage(now.storage().withDeclared(before.storage().declared())));
        if (before.provisioning().groups().values().stream()
                .anyMatch(group ->
                        !group.assumed() && !captured.provisioning().groups().containsKey(group.name()))) {
            settings.add("the volume groups that the capture does not have are dropped");
        }
        if (before.local()) {
            settings.add("`xl host-dom0 local` is dropped");
        }
        if (!old.faults().list().isEmpty()) {
            settings.add("the faults are dropped: "
                    + Text.joined(old.faults().list().stream()
                            .map(fault -> fault.step().label())
                            .toList()));
        }
        if (old.clock().isStopped()) {
            settings.add("the clock, which was stopped, runs again");
        }
    }

    /** An inventory with one more thing as it was declared, unless the capture knows of that thing itself. */
    private static Optional<Dom0Inventory> withDeclared(
            Dom0Inventory before, Dom0Inventory captured, Dom0Inventory now, String name) {
        Dom0File file = before.files().files().get(name);
        Dom0Links.Kind link = before.links().links().get(name);
        if (file != null) {
            Dom0Files files = now.files().with(name, file);
            var listed = new TreeSet<>(files.directories());
            if (before.files().directories().contains(name)) {
                listed.add(name);
            }
            return captured.files().find(name) == null
                    ? Optional.of(now.withFiles(new Dom0Files(listed, files.files())))
                    : Optional.empty();
        }
        if (link != null) {
            return captured.links().find(name) == null
                    ? Optional.of(now.withLinks(now.links().with(name, link)))
                    : Optional.empty();
        }
        return before.users().contains(name)
                        && !captured.survey().installation().listsAllUsers()
                ? Optional.of(now.withUsers(
                        Stream.concat(now.users().stream(), Stream.of(name)).collect(Collectors.toSet())))
                : Optional.empty();
    }

    private static <T> Map<String, String> byName(
            Stream<T> things, Function<T, String> name, Function<T, String> fact) {
        return things.collect(Collectors.toMap(name, fact, (first, second) -> first, TreeMap::new));
    }
}
