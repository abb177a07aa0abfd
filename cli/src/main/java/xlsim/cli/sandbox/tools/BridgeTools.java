package xlsim.cli.sandbox.tools;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Output;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.inventory.NetworkLink;
import xlsim.libxl.api.NetworkApi;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;

/** The older tools for interfaces, {@code brctl} and {@code ifconfig}, and the bridges of {@code ovs-vsctl}. */
final class BridgeTools {
    private BridgeTools() {}

    static void brctl(ToolCall call) {
        List<String> words = call.arguments();
        String verb = words.isEmpty() ? "" : words.get(0);
        if (verb.equals("show")) {
            show(call, words.subList(1, words.size()));
            return;
        }
        if (!verb.matches("addbr|delbr|addif|delif|stp|set\\w+|hairpin")) {
            throw call.notModelled(verb.isEmpty() ? "a call without a command" : verb, 1);
        }
        call.mark(CallEnd.Mark.CHANGE);
        if (words.size() < (verb.endsWith("br") ? 2 : 3)) {
            throw call.fail(1, "Incorrect number of arguments for command");
        }
        String name = words.get(1);
        try {
            call.host().update(host -> change(call, host.network(), verb, name, words.subList(2, words.size())));
        } catch (ProvisionException e) {
            throw call.fail(1, worded(call, e.failure(), name));
        }
    }

    static void ifconfig(ToolCall call) {
        var words = new ArrayDeque<>(call.arguments());
        boolean all = words.remove("-a");
        String name = words.poll();
        List<NetworkLink> links = call.host().read(host -> host.network().links()).stream()
                .filter(link -> name == null ? all || link.up() : link.name().equals(name))
                .toList();
        if (links.isEmpty()) {
            throw call.fail(1, name + ": error fetching interface information: Device not found");
        }
        if (words.isEmpty()) {
            links.forEach(link -> describe(call.out(), link));
            return;
        }
        call.mark(CallEnd.Mark.CHANGE);
        NetworkLink changed = configured(call, links.get(0), words);
        call.host().update(host -> host.network().update(changed.name(), old -> changed));
    }

    static void openVswitch(ToolCall call) {
        List<String> words =
                call.arguments().stream().filter(word -> !word.startsWith("-")).toList();
        List<NetworkLink> links = call.host().read(host -> host.network().links());
        List<String> bridges = links.stream()
                .filter(link -> link.type().equals(NetworkLink.OPENVSWITCH))
                .map(NetworkLink::name)
                .toList();
        String name = words.size() > 1 ? words.get(1) : "";
        boolean exists = bridges.contains(name);
        switch (words.isEmpty() ? "" : words.get(0) + "/" + (words.size() - 1)) {
            case "list-br/0" -> bridges.forEach(call.out()::line);
            case "br-exists/1" -> throw Exit.with(exists ? 0 : 2);
            case "list-ports/1" ->
                links.stream().filter(link -> link.master().equals(name)).forEach(link -> call.out()
                        .line(link.name()));
            case "add-br/1" ->
                changeSwitch(
                        call,
                        exists && call.arguments().contains("--may-exist"),
                        network -> network.add(name, NetworkLink.OPENVSWITCH, ""));
            case "del-br/1" ->
                changeSwitch(
                        call, !exists && call.arguments().contains("--if-exists"), network -> network.delete(name));
            case "add-port/2", "del-port/2" ->
                changeSwitch(
                        call,
                        false,
                        network -> network.update(
                                words.get(2),
                                link -> link.withMaster(words.get(0).equals("add-port") ? name : "")));
            default -> throw call.notModelled("this command", 1);
        }
    }

    private static void changeSwitch(ToolCall call, boolean isDone, Consumer<NetworkApi> change) {
        call.mark(CallEnd.Mark.CHANGE);
        try {
            if (!isDone) {
                call.host().update(host -> change.accept(host.network()));
            }
        } catch (ProvisionException e) {
            String name = e.failure().subject();
            throw call.fail(
                    1,
                    "ovs-vsctl: "
                            + (e.failure().cause() == ProvisionFailure.Cause.LINK_EXISTS
                                    ? "cannot create a bridge named " + name + " because a bridge named " + name
                                            + " already exists"
                                    : "no bridge named " + name));
        }
    }

    private static void change(ToolCall call, NetworkApi network, String verb, String name, List<String> ports) {
        if (verb.equals("addbr")) {
            if (!Dom0Links.isValidName(name)) {
                throw call.fail(1, "add bridge failed: Invalid argument");
            }
            network.add(name, NetworkLink.BRIDGE, "");
        } else if (!network.get(name).isBridge()) {
            throw call.fail(1, "device " + name + " is not a bridge");
        } else if (verb.equals("delbr")) {
            if (network.get(name).up()) {
                throw call.fail(1, "bridge " + name + " is still up; can't delete it");
            }
            network.delete(name);
        } else if (verb.endsWith("if")) {
            ports.forEach(port -> network.update(port, link -> asPort(call, link, name, verb.equals("addif"))));
        }
    }

    private static NetworkLink asPort(ToolCall call, NetworkLink link, String bridge, boolean joins) {
        if (joins ? !link.master().isEmpty() : !link.master().equals(bridge)) {
            call.mark(CallEnd.Mark.NEEDLESS);
            throw call.fail(
                    1,
                    "device " + link.name()
                            + (joins
                                    ? " is already a member of a bridge; can't add it to bridge " + bridge + "."
                                    : " is not a port of " + bridge));
        }
        return link.withMaster(joins ? bridge : "");
    }

    private static String worded(ToolCall call, ProvisionFailure failure, String bridge) {
        String name = failure.subject();
        if (failure.cause() == ProvisionFailure.Cause.LINK_EXISTS) {
            call.mark(CallEnd.Mark.NEEDLESS);
            return "device " + name + " already exists; can't create bridge with the same name";
        }
        if (failure.cause() == ProvisionFailure.Cause.NO_LINK) {
            return (name.equals(bridge) ? "bridge " : "interface ") + name + " does not exist!";
        }
        return "device " + name + " is a bridge device itself; can't add a bridge device to a bridge device.";
    }

    private static void show(ToolCall call, List<String> names) {
        List<NetworkLink> links = call.host().read(host -> host.network().links());
        for (String name : names) {
            if (links.stream().noneMatch(link -> link.isBridge() && link.name().equals(name))) {
                throw call.fail(1, "bridge " + name + " does not exist!");
            }
        }
        List<NetworkLink> bridges = links.stream()
                .filter(link -> link.isBridge() && (names.isEmpty() || names.contains(link.name())))
                .sorted(Comparator.comparing(NetworkLink::name))
                .toList();
        if (!bridges.isEmpty()) {
            call.out().line("bridge name\tbridge id\t\tSTP enabled\tinterfaces");
        }
        for (NetworkLink bridge : bridges) {
            call.out()
                    .line(bridge.name() + "\t\t8000." + bridge.mac().replace(":", "") + "\tno\t\t"
                            + links.stream()
                                    .filter(link -> link.master().equals(bridge.name()))
                                    .map(NetworkLink::name)
                                    .sorted()
                                    .collect(Collectors.joining("\n\t\t\t\t\t\t\t")));
        }
    }

    private static NetworkLink configured(ToolCall call, NetworkLink old, Deque<String> words) {
        NetworkLink link = old;
        while (!words.isEmpty()) {
            String word = words.pop();
            String value = List.of("netmask", "mtu", "broadcast", "ether").contains(word)
                    ? requireNonNullElse(words.poll(), "")
                    : word;
            if (word.equals("up") || word.equals("down")) {
                link = link.withUp(word.equals("up"));
            } else if (word.equals("mtu") && value.matches("\\d{2,5}")) {
                link = link.withMtu(Integer.parseInt(value));
            } else if (word.equals("netmask") && !link.addresses().isEmpty()) {
                link = link.withAddresses(List.of(
                        Addresses.withoutPrefix(link.addresses().get(0)) + "/" + Addresses.prefixOfMask(value)));
            } else if (word.matches("0|0\\.0\\.0\\.0")
                    || Addresses.withPrefix(word).isPresent()) {
                link = link.withUp(true)
                        .withAddresses(
                                word.matches("[0.]+") ? List.of() : List.of(word.contains("/") ? word : word + "/24"));
            } else if (!word.matches("inet|hw|ether|broadcast|-?promisc|-?arp")) {
                throw call.notModelled(word, 1);
            }
        }
        return link;
    }

    private static void describe(Output out, NetworkLink link) {
        boolean isLoopback = link.isLoopback();
        String flags = link.up() ? "4163<UP,BROADCAST,RUNNING,MULTICAST>" : "4098<BROADCAST,MULTICAST>";
        out.line(link.name() + ": flags=" + (isLoopback ? "73<UP,LOOPBACK,RUNNING>" : flags) + "  mtu " + link.mtu());
        link.addresses().stream()
                .filter(Addresses::isIpv4)
                .limit(1)
                .forEach(address -> out.line(
                        "        inet " + Addresses.withoutPrefix(address) + "  netmask " + Addresses.maskOf(address)));
        out.line("        "
                + (isLoopback
                        ? "loop  txqueuelen 1000  (Local Loopback)"
                        : "ether " + link.mac() + "  txqueuelen 1000  (Ethernet)"));
        Stream.of("RX", "TX").forEach(way -> out.line("        " + way + " packets 0  bytes 0 (0.0 B)"));
        out.line("");
    }
}
