package xlsim.cli.command;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.Hosts;

/** The hosts in one directory, which are known by the names of theirs. */
public final class HostNames {
    /** The name of one of them. */
    public static final Operand<String> HOST = Operand.text("HOST").completedBy(new Listed());

    /** A lambda here would cost every command with a global option start-up time. */
    private record Listed() implements Completer {
        @Override
        public Stream<Suggestion> suggest(Call call, Arguments given) {
            return beside(call.host().directory()).stream().map(Suggestion::of);
        }
    }

    private HostNames() {}

    /**
     * The same call on the host of a name beside its own.
     *
     * @param mayBeNew whether the call makes the host
     */
    public static Invocation on(Invocation invocation, Hosts hosts, String name, boolean mayBeNew) {
        HostDirectory own = hosts.at(invocation.stateDirectory());
        if (name.contains("/") || name.contains("\0") || List.of("", ".", "..").contains(name)) {
            throw Exit.unusable("--on takes the name of a host in " + parentOf(own) + ", not \"" + name
                    + "\"; XL_STATE_DIR takes a path");
        }
        HostDirectory other = own.sibling(name);
        if (!mayBeNew && !other.exists()) {
            List<String> names = beside(own);
            throw Exit.unusable("there is no host " + name + " in " + parentOf(own)
                    + (names.isEmpty() ? ", nor any other" : ", which has " + Text.joined(names)) + "; `xl --on "
                    + Text.shellWords(List.of(name)) + " host-init` makes it");
        }
        return invocation.withVariable("XL_STATE_DIR", other.path().toString());
    }

    /** The names of the directories beside a host's that hold a host, with its own if it is stored yet. */
    public static List<String> beside(HostDirectory own) {
        return in(parentOf(own), own);
    }

    /** The names of the directories in one that hold a host as another's does. One that may not be entered could, so it is among them. */
    public static List<String> in(Path parent, HostDirectory like) {
        return Stream.of(requireNonNullElse(parent.toFile().list(), new String[0]))
                .filter(name -> Files.isDirectory(parent.resolve(name))
                        && !Files.notExists(
                                parent.resolve(name).resolve(like.file().getFileName())))
                .sorted()
                .toList();
    }

    public static Path parentOf(HostDirectory host) {
        return requireNonNullElse(host.path().getParent(), host.path());
    }
}
