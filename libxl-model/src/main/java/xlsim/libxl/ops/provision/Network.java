package xlsim.libxl.ops.provision;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.inventory.NetworkLink;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;
import xlsim.libxl.ops.device.Xenbus;
import xlsim.libxl.ops.state.Libxl;

/**
 * Dom0's network interfaces: its own and its guests'. A host that was not told them has a card in the usual bridge, and the
 * bridges that its guests use.
 */
public final class Network {
    private static final String USUAL_CARD = "eth0";
    private static final String USUAL_BRIDGE = "xenbr0";
    private static final String BACKEND_MAC = "fe:ff:ff:ff:ff:ff";
    private static final int USUAL_MTU = 1500;
    private static final int LOOPBACK_MTU = 65536;

    private static final int INDEXES_PER_GUEST = 32;

    private final Libxl libxl;

    public Network(Libxl libxl) {
        this.libxl = libxl;
    }

    /** All interfaces, in the order of their numbers. */
    public List<NetworkLink> links() {
        Dom0Links known = libxl.dom0().links();
        SortedMap<String, NetworkLink> set = inventory().provisioning().links();
        List<NetworkLink> backends = backends();
        var kinds = new LinkedHashMap<>(Map.of(NetworkLink.LOOPBACK, Dom0Links.Kind.OTHER));
        if (known.coverage() != Dom0Links.Coverage.ALL) {
            kinds.put(USUAL_CARD, Dom0Links.Kind.OTHER);
        }
        if (known.coverage() == Dom0Links.Coverage.NONE) {
            kinds.put(USUAL_BRIDGE, Dom0Links.Kind.BRIDGE);
            backends.stream()
                    .map(NetworkLink::master)
                    .filter(Dom0Links::isValidName)
                    .forEach(name -> kinds.put(name, Dom0Links.Kind.BRIDGE));
        }
        kinds.putAll(known.links());
        var links = new ArrayList<NetworkLink>();
        int index = 0;
        for (Map.Entry<String, Dom0Links.Kind> link : kinds.entrySet()) {
            String name = link.getKey();
            boolean isMade = set.containsKey(name) && set.get(name).isMade();
            index += isMade ? 0 : 1;
            if (link.getValue() != Dom0Links.Kind.MISSING) {
                links.add(set.getOrDefault(name, found(index, name, link.getValue())));
            }
        }
        backends.forEach(link -> links.add(
                set.containsKey(link.name()) && set.get(link.name()).index() == link.index()
                        ? set.get(link.name())
                        : link));
        Set<String> names = links.stream().map(NetworkLink::name).collect(Collectors.toSet());
        return links.stream()
                .map(link -> names.contains(link.master()) ? link : link.withMaster(""))
                .sorted(Comparator.comparingInt(NetworkLink::index))
                .toList();
    }

    public NetworkLink get(String name) {
        return links().stream()
                .filter(link -> link.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new ProvisionException(ProvisionFailure.Cause.NO_LINK, name));
    }

    /**
     * Makes an interface, which is down.
     *
     * @param parent the one that it is on, or the empty string
     */
    public void add(String name, String type, String parent) {
        int mtu = parent.isEmpty() ? USUAL_MTU : get(parent).mtu();
        // The usual bridge was only assumed, so a program that sets a host up may well make it.
        boolean isAssumed = name.equals(USUAL_BRIDGE)
                && assumesUsualBridge()
                && backends().stream().noneMatch(link -> link.master().equals(name));
        if (!isAssumed && links().stream().anyMatch(link -> link.name().equals(name))) {
            throw new ProvisionException(ProvisionFailure.Cause.LINK_EXISTS, name);
        }
        int index = 1
                + inventory().provisioning().links().values().stream()
                        .filter(NetworkLink::isMade)
                        .mapToInt(NetworkLink::index)
                        .reduce(NetworkLink.FIRST_MADE_INDEX - 1, Math::max);
        Dom0Links.Kind kind =
                switch (type) {
                    case NetworkLink.BRIDGE -> Dom0Links.Kind.BRIDGE;
                    case NetworkLink.OPENVSWITCH -> Dom0Links.Kind.OPENVSWITCH;
                    default -> Dom0Links.Kind.OTHER;
                };
        setInventory(inventory().withLinks(inventory().links().withOnly(name, kind)));
        put(new NetworkLink(index, name, type, false, mtu, macOf(name), "", parent, List.of()));
    }

    /** Deletes an interface, and the VLANs on it. */
    public void delete(String name) {
        if (get(name).type().isEmpty()) {
            throw new ProvisionException(ProvisionFailure.Cause.NOT_SUPPORTED, name);
        }
        links().stream().filter(link -> link.parent().equals(name)).forEach(link -> delete(link.name()));
        links().stream().filter(link -> link.master().equals(name)).forEach(link -> put(link.withMaster("")));
        var set = new TreeMap<>(inventory().provisioning().links());
        set.remove(name);
        setInventory(inventory()
                .withLinks(inventory().links().withOnly(name, Dom0Links.Kind.MISSING))
                .withProvisioning(inventory().provisioning().withLinks(set)));
    }

    public void update(String name, UnaryOperator<NetworkLink> change) {
        NetworkLink old = get(name);
        NetworkLink link = change.apply(old);
        if (!link.master().isEmpty() && !link.master().equals(old.master())) {
            NetworkLink master = get(link.master());
            if (!List.of(NetworkLink.BRIDGE, NetworkLink.OPENVSWITCH, "bond").contains(master.type())) {
                throw new ProvisionException(ProvisionFailure.Cause.NOT_SUPPORTED, master.name());
            }
            if (master.isBridge() && link.isBridge()) {
                throw new ProvisionException(ProvisionFailure.Cause.BRIDGE_IN_BRIDGE, name);
            }
        }
        if (!link.equals(old)) {
            put(link);
        }
    }

    /** One of dom0's own as far as a capture tells. That has no prefixes, so the usual ones stand in. */
    private NetworkLink found(int index, String name, Dom0Links.Kind kind) {
        if (name.equals(NetworkLink.LOOPBACK)) {
            return new NetworkLink(
                    index, name, "", true, LOOPBACK_MTU, "00:00:00:00:00:00", "", "", List.of("127.0.0.1/8"));
        }
        Activity activity = inventory().survey().activity();
        boolean isUsual = assumesUsualBridge();
        String master = activity.interfaces().stream()
                .filter(each -> each.lower().contains(name) && !each.name().startsWith(name + "."))
                .map(Activity.Interface::name)
                .findFirst()
                .orElse(isUsual && name.equals(USUAL_CARD) ? USUAL_BRIDGE : "");
        List<String> addresses = activity.interfaceNamed(name)
                .map(Activity.Interface::addresses)
                .orElse(isUsual && name.equals(USUAL_BRIDGE) ? List.of("192.0.2.10") : List.of());
        String type =
                switch (kind) {
                    case BRIDGE -> NetworkLink.BRIDGE;
                    case OPENVSWITCH -> NetworkLink.OPENVSWITCH;
                    case OTHER, UNKNOWN, MISSING -> "";
                };
        return new NetworkLink(
                index,
                name,
                type,
                true,
                USUAL_MTU,
                macOf(name),
                master,
                "",
                addresses.stream()
                        .map(address -> address + (address.contains(":") ? "/64" : "/24"))
                        .toList());
    }

    private boolean assumesUsualBridge() {
        return libxl.dom0().links().coverage() == Dom0Links.Coverage.NONE
                && libxl.dom0().links().find(USUAL_BRIDGE) == null;
    }

    private List<NetworkLink> backends() {
        var links = new ArrayList<NetworkLink>();
        for (Domain guest : libxl.xen().domains()) {
            for (Xenbus.Entry vif : Xenbus.list(libxl.xenstore(), guest.id(), "vif")) {
                if (vif.isInDom0()) {
                    String name =
                            requireNonNullElse(vif.backendValue("vifname"), "vif" + guest.id() + "." + vif.devid());
                    boolean isBridged = vif.isPlugged()
                            && !String.valueOf(vif.backendValue("script")).matches(".*/vif-(route|nat)");
                    var link = new NetworkLink(
                            NetworkLink.FIRST_GUEST_INDEX + guest.id() * INDEXES_PER_GUEST + vif.devid(),
                            name,
                            "",
                            vif.isPlugged(),
                            USUAL_MTU,
                            BACKEND_MAC,
                            isBridged ? requireNonNullElse(vif.backendValue("bridge"), "") : "",
                            "",
                            List.of());
                    links.add(link);
                    if ("vif_ioemu".equals(vif.backendValue("type")) && vif.isPlugged()) {
                        links.add(new NetworkLink(
                                link.index() + INDEXES_PER_GUEST / 2,
                                name + "-emu",
                                "tun",
                                true,
                                USUAL_MTU,
                                BACKEND_MAC,
                                link.master(),
                                "",
                                List.of()));
                    }
                }
            }
        }
        return links;
    }

    /** A locally administered address, which is the same each time. */
    private String macOf(String name) {
        int hash = (libxl.xen().platform().hostName() + name).hashCode();
        return "02:00:"
                + HexFormat.ofDelimiter(":")
                        .formatHex(
                                ByteBuffer.allocate(Integer.BYTES).putInt(hash).array());
    }

    private void put(NetworkLink link) {
        var set = new TreeMap<>(inventory().provisioning().links());
        set.put(link.name(), link);
        setInventory(inventory().withProvisioning(inventory().provisioning().withLinks(set)));
    }

    private Dom0Inventory inventory() {
        return libxl.xen().dom0().inventory();
    }

    private void setInventory(Dom0Inventory inventory) {
        libxl.xen().dom0().setInventory(inventory);
    }
}
