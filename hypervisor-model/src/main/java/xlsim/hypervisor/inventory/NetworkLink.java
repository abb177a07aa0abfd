package xlsim.hypervisor.inventory;

import java.util.List;

/**
 * A network interface in dom0, as {@code ip} shows it.
 *
 * @param type what {@code ip link add} calls its kind; empty for a card, a guest's backend and the loopback
 * @param master the bridge or bond that it is a port of, or the empty string
 * @param parent the interface that a VLAN is on, or the empty string
 * @param addresses each with the length of its prefix
 */
public record NetworkLink(
        int index,
        String name,
        String type,
        boolean up,
        int mtu,
        String mac,
        String master,
        String parent,
        List<String> addresses) {
    public static final String LOOPBACK = "lo";
    public static final String BRIDGE = "bridge";
    public static final String OPENVSWITCH = "openvswitch";

    /** Those that programs make and the guests' are numbered apart, so that each keeps its number as others come and go. */
    public static final int FIRST_MADE_INDEX = 100;

    public static final int FIRST_GUEST_INDEX = 1000;

    public NetworkLink {
        addresses = List.copyOf(addresses);
    }

    public boolean isLoopback() {
        return name.equals(LOOPBACK);
    }

    public boolean isBridge() {
        return type.equals(BRIDGE);
    }

    /** Whether a program has made it. */
    public boolean isMade() {
        return index >= FIRST_MADE_INDEX && index < FIRST_GUEST_INDEX;
    }

    public NetworkLink withUp(boolean isUp) {
        return new NetworkLink(index, name, type, isUp, mtu, mac, master, parent, addresses);
    }

    public NetworkLink withMtu(int bytes) {
        return new NetworkLink(index, name, type, up, bytes, mac, master, parent, addresses);
    }

    public NetworkLink withMac(String other) {
        return new NetworkLink(index, name, type, up, mtu, other, master, parent, addresses);
    }

    public NetworkLink withMaster(String other) {
        return new NetworkLink(index, name, type, up, mtu, mac, other, parent, addresses);
    }

    public NetworkLink withAddresses(List<String> others) {
        return new NetworkLink(index, name, type, up, mtu, mac, master, parent, others);
    }
}
