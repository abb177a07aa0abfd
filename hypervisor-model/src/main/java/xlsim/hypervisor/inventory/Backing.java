package xlsim.hypervisor.inventory;

import java.util.Optional;

/**
 * What a path in dom0 is stored on, as far as other hosts are concerned.
 *
 * @param identity what every host that has this storage calls it, such as an export or a disk's WWID; empty if that is not known
 */
public record Backing(Sharing sharing, String identity) {
    public static final Backing UNKNOWN = new Backing(Sharing.UNKNOWN, "");
    public static final Backing LOCAL = new Backing(Sharing.LOCAL, "");

    public enum Sharing {
        UNKNOWN,
        /** No other host has it. */
        LOCAL,
        /** It is reached over a network, so other hosts may have it. */
        NETWORKED,
        /** The user has said that every host which has the path has the same storage there. */
        SHARED
    }

    /** Whether one path on two hosts is the same disk; empty if that is not known. */
    public Optional<Boolean> isSameAs(Backing other) {
        if (sharing == Sharing.LOCAL || other.sharing == Sharing.LOCAL) {
            return Optional.of(false);
        }
        if (sharing == Sharing.SHARED || other.sharing == Sharing.SHARED) {
            return Optional.of(true);
        }
        if (!identity.isEmpty() && !other.identity.isEmpty()) {
            return Optional.of(identity.equals(other.identity));
        }
        return sharing == Sharing.NETWORKED && other.sharing == Sharing.NETWORKED
                ? Optional.of(true)
                : Optional.empty();
    }

    /** Whether anything points to another host having it. */
    public boolean mayBeSeenElsewhere() {
        return sharing != Sharing.LOCAL && (sharing != Sharing.UNKNOWN || !identity.isEmpty());
    }
}
