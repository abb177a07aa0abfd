package xlsim.cli.sandbox.enclosure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import xlsim.cli.command.files.Trees;

/** Finds this machine's Unix sockets in directories that a view has as they are. Through an overlay, none can be reached. */
final class Sockets {
    private static final int MAX_SEARCHED = 5000;
    private static final int SOCKET = 0xc;

    private Sockets() {}

    /**
     * Those that the kernel lists under any of the directories. It has only the name that a socket was made by, which may be
     * relative, so the first directories are also searched.
     */
    static List<Path> in(List<Path> searched, List<Path> others) throws IOException {
        var found = new TreeSet<Path>();
        for (var left = new ArrayDeque<>(searched); !left.isEmpty() && found.size() < MAX_SEARCHED; ) {
            List<Path> entries = Skeleton.entries(left.remove());
            entries.stream()
                    .filter(entry -> Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS))
                    .forEach(left::add);
            found.addAll(entries);
        }
        if (!searched.isEmpty() || !others.isEmpty()) {
            new String(Files.readAllBytes(Path.of("/proc/net/unix")), UTF_8)
                    .lines()
                    .filter(line -> line.matches("[^/\\x00]* /[^\\x00]*"))
                    .forEach(line -> found.add(Layer.withRealParent(Path.of(line.substring(line.indexOf('/'))))));
        }
        return found.stream()
                .filter(path ->
                        Stream.concat(searched.stream(), others.stream()).anyMatch(path::startsWith) && isSocket(path))
                .toList();
    }

    private static boolean isSocket(Path path) {
        try {
            return Trees.mode(path) >> 12 == SOCKET;
        } catch (IOException gone) {
            return false;
        }
    }
}
