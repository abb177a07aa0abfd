package xlsim.cli.sandbox.facts;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a thing is.
 *
 * @param label what the thing is called, such as "guest web"
 * @param text what it is, such as "paused"
 * @param digest what else must be the same
 * @param owner the guest that it says it belongs to, or the empty string
 * @param places the paths whose user it belongs to otherwise, the likeliest first
 * @param bytes a file's size
 */
public record State(
        String label, String text, Role role, String digest, String owner, List<String> places, long bytes) {
    public enum Role {
        RUNNING,
        /** A guest that is there, and does not run. */
        STOPPED,
        CONFIG,
        AUTOSTART,
        IMAGE,
        BROKEN_IMAGE,
        VOLUME,
        SNAPSHOT,
        /** Any other file. */
        FILE,
        OTHER
    }

    public State {
        places = List.copyOf(places);
    }

    State(String label, String text, Role role, String owner) {
        this(label, text, role, "", owner, List.of(), 0);
    }

    /** Whether two states, or the lack of one, are the same. */
    public static boolean areSame(@Nullable State one, @Nullable State other) {
        if (one == null || other == null) {
            return one == null && other == null;
        }
        return one.text.equals(other.text) && one.digest.equals(other.digest);
    }

    public static boolean is(@Nullable State state, Role role) {
        return state != null && state.role == role;
    }
}
