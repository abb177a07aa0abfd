package xlsim.cli.sandbox.tools;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import xlsim.cli.command.Exit;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.inventory.NetworkLink;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;

/** {@code ip link}, {@code ip address} and the listing of {@code ip route}. */
final class IpTool {
    private static final int MISUSED = 255;
    private static final List<String> TYPES = List.of("bridge", "vlan", "bond", "dummy", "macvlan", "macvtap", "vxlan");
    private static final List<String> OTHER_TYPES =
            List.of("veth", "gre", "gretap", "ipvlan", "wireguard", "vrf", "geneve", "ifb", "sit", "ipip");
    private static final List<String> OTHER_OBJECTS = List.of(
            "rule", "neighbour", "neighbor", "tunnel", "tuntap", "netns", "maddress", "monitor", "xfrm", "vrf", "help");

    /** The settings of {@code ip link set} that are taken with their value, and have no effect here. */
    private static final List<String> IDLE_SETTINGS = List.of(
            "promisc", "arp", "multicast", "allmulticast", "txqueuelen", "txqlen", "alias", "group", "addrgenmode");

    private final ToolCall call;
    private final Deque<String> words;
    private final Set<String> flags = new HashSet<>();

    private IpTool(ToolCall call) {
        this.call = call;
        words = new ArrayDeque<>(call.arguments());
    }

    static void run(ToolCall call) {
        try {
            new IpTool(call).run();
        } catch (ProvisionException e) {
            throw refusal(call, e.failure());
        }
    }

    private void run() {
        while (!words.isEmpty() && words.peek().startsWith("-")) {
            String flag = words.pop().replaceFirst("^--", "-");
            flags.add(Stream.of(
                            "-4",
                            "-6",
                            "-oneline",
                            "-details",
                            "-statistics",
                            "-json",
                            "-pretty",
                            "-brief",
                            "-color",
                            "-family")
                    .filter(known -> known.startsWith(flag.replaceFirst("=.*", "")) && !flag.equals("-b"))
                    .findFirst()
                    .orElseThrow(() -> call.notModelled(flag, MISUSED)));
            if (flags.remove("-family")) {
                flags.add(next().equals("inet6") ? "-6" : "-4");
            }
        }
        String object = next();
        String verb = words.isEmpty() ? "show" : words.pop();
        boolean shows = Stream.of("show", "list", "lst").anyMatch(full -> full.startsWith(verb))
                && !(verb.equals("s") && "link".startsWith(object));
        if (!shows) {
            call.mark(CallEnd.Mark.CHANGE);
        }
        if ("address".startsWith(object) || "link".startsWith(object)) {
            if (shows) {
                show("address".startsWith(object));
            } else if ("link".startsWith(object)) {
                changeLink(verb);
            } else {
                changeAddress(verb);
            }
        } else if ("route".startsWith(object)) {
            route(shows, verb);
        } else if (OTHER_OBJECTS.stream().anyMatch(full -> full.startsWith(object))) {
            throw call.notModelled(object, 1);
        } else {
            throw call.fail(1, "Object \"" + object + "\" is unknown, try \"ip help\".");
        }
    }

    private void show(boolean withAddresses) {
        List<NetworkLink> all = call.host().read(host -> host.network().links());
        Predicate<NetworkLink> isShown = link -> true;
        String scope = "";
        while (!words.isEmpty()) {
            String word = words.pop();
            String value = List.of("dev", "master", "type", "scope").contains(word) ? next() : word;
            switch (word) {
                case "up" -> isShown = isShown.and(NetworkLink::up);
                case "type" -> isShown = isShown.and(link -> link.type().equals(value));
                case "master" -> isShown = isShown.and(link -> link.master().equals(value));
                case "scope" -> scope = value;
                case "primary", "permanent" -> {}
                default -> {
                    if (all.stream().noneMatch(link -> link.name().equals(value))) {
                        throw call.fail(1, "Device \"" + value + "\" does not exist.");
                    }
                    isShown = isShown.and(link -> link.name().equals(value));
                }
            }
        }
        new IpListing(call.out(), flags, withAddresses, scope)
                .print(all.stream().filter(isShown).toList());
    }

    private void changeLink(String verb) {
        if ("add".startsWith(verb)) {
            add();
        } else if ("delete".startsWith(verb)) {
            String name = device();
            call.mark(CallEnd.Mark.NEEDLESS);
            call.host().update(host -> host.network().delete(name));
        } else if ("set".startsWith(verb)) {
            set();
        } else {
            throw call.notModelled("link " + verb, MISUSED);
        }
    }

    private void add() {
        var given = new HashMap<String, String>();
        boolean isUp = false;
        while (!words.isEmpty() && !given.containsKey("type")) {
            String word = words.pop();
            isUp |= word.equals("up");
            if (List.of("name", "dev", "link", "type", "mtu", "address", "master", "txqueuelen")
                    .contains(word)) {
                given.put(word.equals("dev") ? "name" : word, next());
            } else if (!word.equals("up")) {
                given.put("name", word);
            }
        }
        String name = given.getOrDefault("name", "");
        String type = given.get("type");
        if (type == null) {
            throw call.fail(1, "Not enough information: \"type\" argument is required");
        }
        if (!Dom0Links.isValidName(name)) {
            throw call.fail(MISUSED, "Error: argument \"" + name + "\" is wrong: \"name\" not a valid ifname");
        }
        if (!TYPES.contains(type)) {
            throw OTHER_TYPES.contains(type)
                    ? call.notModelled("the type " + type, 2)
                    : call.fail(2, "Error: Unknown device type.");
        }
        call.host().update(host -> host.network().add(name, type, given.getOrDefault("link", "")));
        words.clear();
        words.addAll(List.of(name, isUp ? "up" : "down"));
        Stream.of("mtu", "address", "master")
                .filter(given::containsKey)
                .forEach(key -> words.addAll(List.of(key, requireNonNull(given.get(key)))));
        set();
    }

    private void set() {
        String name = "";
        Function<NetworkLink, NetworkLink> change = link -> link;
        while (!words.isEmpty()) {
            String word = words.pop();
            switch (word) {
                case "dev" -> name = next();
                case "up", "down" -> change = change.andThen(link -> link.withUp(word.equals("up")));
                case "nomaster" -> change = change.andThen(link -> link.withMaster(""));
                case "master", "address", "mtu" -> change = change.andThen(setting(word, next()));
                case "type" -> words.clear();
                case "name", "netns", "vf" -> throw call.notModelled("link set " + word, MISUSED);
                default -> {
                    if (IDLE_SETTINGS.contains(word)) {
                        next();
                    } else if (name.isEmpty()) {
                        name = word;
                    } else {
                        throw call.fail(
                                MISUSED, "Error: either \"dev\" is duplicate, or \"" + word + "\" is a garbage.");
                    }
                }
            }
        }
        update(name, change);
    }

    private UnaryOperator<NetworkLink> setting(String key, String value) {
        if (key.equals("master")
                && call.host().read(host -> host.network().links().stream()
                        .noneMatch(link -> link.name().equals(value)))) {
            throw call.fail(MISUSED, "Error: argument \"" + value + "\" is wrong: Device does not exist", "");
        }
        if (!value.matches(Map.of("mtu", "\\d{2,5}", "address", "(\\p{XDigit}{1,2}:){5}\\p{XDigit}{1,2}")
                .getOrDefault(key, ".*"))) {
            throw call.fail(MISUSED, "Error: argument \"" + value + "\" is wrong: Invalid \"" + key + "\" value", "");
        }
        return link -> switch (key) {
            case "master" -> link.withMaster(value);
            case "address" -> link.withMac(value.toLowerCase(Locale.ROOT));
            default -> link.withMtu(Integer.parseInt(value));
        };
    }

    private void changeAddress(String verb) {
        if ("flush".startsWith(verb)) {
            update(device(), link -> link.withAddresses(List.of()));
            return;
        }
        boolean removes = "delete".startsWith(verb);
        if (!removes && !"add".startsWith(verb) && !verb.matches("replace|change")) {
            throw call.notModelled("address " + verb, MISUSED);
        }
        words.remove("local");
        String given = next();
        String address = Addresses.withPrefix(given)
                .orElseThrow(() -> call.fail(1, "Error: any valid prefix is expected rather than \"" + given + "\"."));
        List<String> rest = List.copyOf(words);
        if (!rest.contains("dev") || rest.indexOf("dev") + 1 == rest.size()) {
            throw call.fail(1, "Not enough information: \"dev\" argument is required.");
        }
        String family = address.contains(":") ? "ipv6" : "ipv4";
        update(rest.get(rest.indexOf("dev") + 1), link -> {
            if (link.addresses().contains(address) != removes && (removes || "add".startsWith(verb))) {
                call.mark(CallEnd.Mark.NEEDLESS);
                throw call.fail(
                        2, "Error: " + family + (removes ? ": Address not found." : ": Address already assigned."));
            }
            return link.withAddresses(Stream.concat(link.addresses().stream(), Stream.of(address))
                    .distinct()
                    .filter(each -> !removes || !each.equals(address))
                    .toList());
        });
    }

    /** The routes are those of the addresses, and a default one through the first of them. Others are taken, and not kept. */
    private void route(boolean shows, String verb) {
        List<String> rest = List.copyOf(words);
        if (!shows && !verb.matches("a(dd?)?|d(el(ete)?)?|replace|change")) {
            throw call.notModelled("route " + verb, 2);
        }
        if (rest.contains("dev") && rest.indexOf("dev") + 1 < rest.size()) {
            call.host().read(host -> host.network().get(rest.get(rest.indexOf("dev") + 1)));
        }
        if (shows) {
            new IpListing(call.out(), flags, true, "")
                    .printRoutes(call.host().read(host -> host.network().links()), rest.contains("default"));
        }
    }

    private void update(String name, Function<NetworkLink, NetworkLink> change) {
        call.host().update(host -> host.network().update(name, change::apply));
    }

    private String device() {
        String word = next();
        return word.equals("dev") || word.equals("name") ? next() : word;
    }

    private String next() {
        if (words.isEmpty()) {
            throw call.fail(MISUSED, "Command line is not complete. Try option \"help\"");
        }
        return words.pop();
    }

    private static Exit refusal(ToolCall call, ProvisionFailure failure) {
        if (failure.cause() == ProvisionFailure.Cause.LINK_EXISTS) {
            call.mark(CallEnd.Mark.NEEDLESS);
            return call.fail(2, "RTNETLINK answers: File exists");
        }
        if (failure.cause() == ProvisionFailure.Cause.NO_LINK) {
            return call.fail(1, "Cannot find device \"" + failure.subject() + "\"");
        }
        return call.fail(
                2,
                failure.cause() == ProvisionFailure.Cause.BRIDGE_IN_BRIDGE
                        ? "Error: Can not enslave a bridge to a bridge."
                        : "RTNETLINK answers: Operation not supported");
    }
}
