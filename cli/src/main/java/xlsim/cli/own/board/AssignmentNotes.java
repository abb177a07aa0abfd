package xlsim.cli.own.board;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.wording.BoardWording;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.devicetree.References;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.layout.ArmLayout;

/** What the devices of an {@link Assignment} share with others or depend on, which the lines of a config do not settle. */
record AssignmentNotes(Assignment assignment, Toolstack host) {
    List<String> all() {
        return Stream.concat(
                        assignment.devices().stream().flatMap(this::of),
                        assignment.mappings().stream().flatMap(AssignmentNotes::of))
                .distinct()
                .toList();
    }

    private Stream<String> of(BoardDevice device) {
        String path = device.path();
        var notes = new ArrayList<String>();
        host.board().guestsOf(device).forEach(guest -> notes.add("guest " + guest + " has " + path + " now"));
        for (int irq : device.irqs()) {
            others(device, assignment.board().withIrq(irq))
                    .ifPresent(others -> notes.add(path + " shares interrupt " + irq + " with " + others
                            + ", which must be marked too, and cannot go to another domain"));
        }
        others(
                        device,
                        device.frames().stream()
                                .flatMap(frames -> assignment.board().withFramesIn(frames).stream())
                                .toList())
                .ifPresent(others -> notes.add(
                        path + " shares a page with " + others + ", whose registers the guest can then reach"));
        device.relays().stream()
                .filter(relay -> !assignment.has(relay))
                .forEach(relay -> notes.add(path + " has interrupts at " + relay.path()
                        + " and not at the GIC, so Xen cannot give those to a guest"));
        if (device.node().has("iommus") && !assignment.dtdev().contains(path)) {
            notes.add(
                    path
                            + " does DMA through an IOMMU that this Xen does not use, so it works only in a direct-mapped guest");
        }
        var needs = new LinkedHashMap<String, Set<String>>();
        new References(assignment.board().tree())
                .of(device.node()).stream()
                        .filter(reference ->
                                !reference.property().equals("iommus") && !assignment.has(reference.target()))
                        .forEach(reference -> needs.computeIfAbsent(reference.property(), any -> new LinkedHashSet<>())
                                .add(reference.target().path()
                                        + (PartialTree.isCopied(reference.target()) ? " (a fixed clock)" : "")));
        if (!needs.isEmpty()) {
            notes.add(path + " depends on "
                    + needs.entrySet().stream()
                            .map(need -> need.getKey() + " from " + Text.some(List.copyOf(need.getValue())))
                            .collect(Collectors.joining("; ")));
        }
        return notes.stream();
    }

    private static Stream<String> of(Assignment.Mapping mapping) {
        String entry = BoardWording.entry(mapping.frames());
        if (mapping.guestFrame() != mapping.frames().start()) {
            return Stream.of("a guest has something of its own at " + entry + ", so it gets those pages at "
                    + BoardWording.hex(mapping.guestFrame()));
        }
        long before = 0;
        for (FrameRange bank : ArmLayout.BANKS) {
            FrameRange overlap = bank.overlap(mapping.frames());
            if (!overlap.isEmpty()) {
                return Stream.of("a guest with more than " + Pages.toMib(before + overlap.start() - bank.start())
                        + " MiB has RAM at " + entry + ", and needs those pages elsewhere, with @");
            }
            before += bank.pages();
        }
        return Stream.empty();
    }

    private Optional<String> others(BoardDevice device, List<BoardDevice> all) {
        return Optional.of(all.stream()
                        .filter(other ->
                                !assignment.has(other.node()) && !device.node().isWithin(other.node()))
                        .map(BoardDevice::path)
                        .distinct()
                        .toList())
                .filter(paths -> !paths.isEmpty())
                .map(Text::some);
    }
}
