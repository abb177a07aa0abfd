package xlsim.cli.sandbox.tools;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.Output;
import xlsim.hypervisor.inventory.NetworkLink;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/**
 * How {@code ip} shows interfaces.
 *
 * @param flags its options, by their whole names
 * @param scope the only one whose addresses are shown, or the empty string
 */
record IpListing(Output out, Set<String> flags, boolean withAddresses, String scope) {
    void print(List<NetworkLink> links) {
        List<NetworkLink> shown = links.stream()
                .filter(link ->
                        !withAddresses || !isFiltered() || !addresses(link).isEmpty())
                .toList();
        if (flags.contains("-json")) {
            out.json(new Value.Seq(shown.stream().<Value>map(this::toJson).toList()));
        } else if (flags.contains("-brief")) {
            shown.forEach(link -> out.line(padded(label(link), 16) + " " + padded(state(link), 14) + " "
                    + (withAddresses
                            ? addresses(link).stream()
                                    .map(address -> address + " ")
                                    .collect(Collectors.joining())
                            : link.mac() + " <" + String.join(",", flagsOf(link)) + "> ")));
        } else {
            shown.forEach(this::print);
        }
    }

    void printRoutes(List<NetworkLink> links, boolean onlyDefault) {
        var routes = new ArrayList<String>();
        for (NetworkLink link : links.stream()
                .filter(link -> link.up() && !link.isLoopback() && !flags.contains("-6"))
                .toList()) {
            for (String address :
                    link.addresses().stream().filter(Addresses::isIpv4).toList()) {
                if (routes.isEmpty()) {
                    routes.add("default via " + Addresses.inNetworkOf(address, 1) + " dev " + link.name() + " ");
                }
                routes.add(Addresses.inNetworkOf(address, 0) + "/" + Addresses.prefixOf(address) + " dev " + link.name()
                        + " proto kernel scope link src " + Addresses.withoutPrefix(address) + " ");
            }
        }
        routes.stream().limit(onlyDefault ? 1 : routes.size()).forEach(out::line);
    }

    private void print(NetworkLink link) {
        String separator = flags.contains("-oneline") ? "\\" : "\n";
        String head = link.index() + ": " + label(link) + ": <" + String.join(",", flagsOf(link)) + "> mtu "
                + link.mtu() + " qdisc " + qdisc(link) + (link.master().isEmpty() ? "" : " master " + link.master())
                + " state " + state(link) + (withAddresses ? "" : " mode DEFAULT") + " group default qlen 1000";
        String hardware = separator + "    link/"
                + (link.isLoopback()
                        ? "loopback " + link.mac() + " brd " + link.mac()
                        : "ether " + link.mac() + " brd ff:ff:ff:ff:ff:ff");
        String details =
                flags.contains("-details") && !link.type().isEmpty() ? separator + "    " + link.type() + " " : "";
        String counters = flags.contains("-statistics")
                ? Stream.of(
                                "RX:  bytes packets errors dropped  missed   mcast",
                                "TX:  bytes packets errors dropped carrier collsns")
                        .map(headings -> separator + "    " + headings + separator
                                + "             0       0      0       0       0       0")
                        .collect(Collectors.joining())
                : "";
        boolean isOneLine = withAddresses && flags.contains("-oneline");
        if (!isOneLine) {
            out.line(head
                    + (withAddresses && (flags.contains("-4") || flags.contains("-6")) ? "" : hardware)
                    + details
                    + counters);
        }
        for (String address : withAddresses ? addresses(link) : List.<String>of()) {
            out.line((isOneLine ? link.index() + ": " + link.name() : "") + "    " + family(address) + " " + address
                    + " scope " + scopeOf(link) + " " + (Addresses.isIpv4(address) ? link.name() : "") + separator
                    + "       valid_lft forever preferred_lft forever");
        }
    }

    private Dict toJson(NetworkLink link) {
        var json = new Dict()
                .put("ifindex", link.index())
                .put("ifname", link.name())
                .put("flags", Value.ofTexts(flagsOf(link)))
                .put("mtu", link.mtu())
                .put("qdisc", qdisc(link));
        if (!link.master().isEmpty()) {
            json.put("master", link.master());
        }
        json.put("operstate", state(link))
                .put("link_type", link.isLoopback() ? "loopback" : "ether")
                .put("address", link.mac());
        if (flags.contains("-details") && !link.type().isEmpty()) {
            json.put("linkinfo", new Dict().put("info_kind", link.type()));
        }
        return withAddresses
                ? json.put(
                        "addr_info",
                        addresses(link).stream()
                                .map(address -> new Dict()
                                        .put("family", family(address))
                                        .put("local", Addresses.withoutPrefix(address))
                                        .put("prefixlen", Addresses.prefixOf(address))
                                        .put("scope", scopeOf(link)))
                                .toList())
                : json;
    }

    private boolean isFiltered() {
        return flags.contains("-4") || flags.contains("-6") || !scope.isEmpty();
    }

    private List<String> addresses(NetworkLink link) {
        return link.addresses().stream()
                .filter(address -> !flags.contains(Addresses.isIpv4(address) ? "-6" : "-4")
                        && (scope.isEmpty() || scope.equals(scopeOf(link))))
                .toList();
    }

    private static List<String> flagsOf(NetworkLink link) {
        return Tokens.split(
                (link.isLoopback() ? "LOOPBACK" : "BROADCAST,MULTICAST") + (link.up() ? ",UP,LOWER_UP" : ""), ",");
    }

    /** The kernel does not know the state of the loopback, nor of a bridge that has just been made. */
    private static String state(NetworkLink link) {
        if (!link.up()) {
            return "DOWN";
        }
        return link.isLoopback() || (link.isBridge() && link.isMade()) ? "UNKNOWN" : "UP";
    }

    private static String qdisc(NetworkLink link) {
        if (!link.up()) {
            return "noop";
        }
        return link.type().isEmpty() && !link.isLoopback() ? "mq" : "noqueue";
    }

    private static String label(NetworkLink link) {
        return link.name() + (link.parent().isEmpty() ? "" : "@" + link.parent());
    }

    private static String family(String address) {
        return Addresses.isIpv4(address) ? "inet" : "inet6";
    }

    private static String scopeOf(NetworkLink link) {
        return link.isLoopback() ? "host" : "global";
    }

    private static String padded(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }
}
