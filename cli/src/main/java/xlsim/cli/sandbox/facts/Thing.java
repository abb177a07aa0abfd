package xlsim.cli.sandbox.facts;

import java.util.regex.Pattern;

/**
 * Something on a host that a program may change.
 *
 * @param host a name for that which is the same in every run
 * @param part which part of a guest it is, or the empty string
 */
public record Thing(String host, Kind kind, String name, String part) {
    /** A date or a time in a name, which differs from one run to the next. */
    private static final Pattern TIME = Pattern.compile("\\d(?:[-:_.T]?\\d){5,}");

    public enum Kind {
        GUEST,
        /** Such as its memory. */
        GUEST_PART,
        GUEST_DEVICE,
        /** Which domain a guest is, which tells that it has been restarted. */
        GUEST_LIFE,
        FILE,
        VOLUME,
        VOLUME_CONTENTS,
        HOST_DEVICE,
        LINK,
        /** A pool, a mount or a node of xenstore. The name says what it is. */
        OTHER
    }

    public Thing(String host, Kind kind, String name) {
        this(host, kind, name, "");
    }

    public static String withoutTimes(String text) {
        return TIME.matcher(text).replaceAll("*");
    }

    /** Whether it is there only while its guest is. */
    public boolean isPartOfGuest() {
        return kind == Kind.GUEST_PART || kind == Kind.GUEST_DEVICE || kind == Kind.GUEST_LIFE;
    }

    public Thing guest() {
        return new Thing(host, Kind.GUEST, name);
    }

    Thing named(String other) {
        return new Thing(host, kind, other, part);
    }
}
