package xlsim.cli.sandbox.enclosure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Mounts to be made by one run of mount, which is quicker than a run for each. */
final class MountTable {
    /** A mount that there is. */
    record Entry(Path point, String type) {}

    private static final Pattern OCTAL = Pattern.compile("\\\\([0-3][0-7]{2})");

    private record Row(String source, Path target, String type, String options) {}

    private final List<Row> rows = new ArrayList<>();

    /** The mounts in a process's mountinfo. */
    static List<Entry> read(Path mountinfo) throws IOException {
        return new String(Files.readAllBytes(mountinfo), UTF_8)
                .lines()
                .map(line -> new Entry(
                        Path.of(OCTAL.matcher(line.split(" ", -1)[4])
                                .replaceAll(octal -> Matcher.quoteReplacement(
                                        Character.toString(Integer.parseInt(octal.group(1), 8))))),
                        line.substring(line.indexOf(" - ") + " - ".length()).split(" ", -1)[0]))
                .toList();
    }

    void add(String source, Path target, String type, String options) {
        rows.add(new Row(source, target, type, options));
    }

    void bind(Path source, Path target) {
        add(source.toString(), target, "none", "bind,x-mount.mkdir");
    }

    /** It must keep the limits that the machine's own mount may have. */
    void bindReadOnly(Path source, Path target) {
        add(source.toString(), target, "none", "bind,ro,nosuid,nodev,x-mount.mkdir");
    }

    /** Binds a directory with the mounts under it, which keep their flags. */
    void bindTree(Path source, Path target) {
        add(source.toString(), target, "none", "rbind,x-mount.mkdir");
    }

    void bindFile(Path source, Path target) {
        add(source.toString(), target, "none", "bind");
    }

    /** Writes it to a file of a keeper's, and returns the command that mounts it all, each after those that it is under. */
    String write(Keeper keeper, Path file) throws IOException {
        Files.writeString(
                keeper.outside(file),
                rows.stream()
                        .sorted(Comparator.comparingInt(row -> row.target().getNameCount()))
                        .map(row -> String.join(
                                        " ",
                                        escaped(row.source()),
                                        escaped(row.target().toString()),
                                        row.type(),
                                        row.options())
                                + "\n")
                        .collect(Collectors.joining()));
        return "mount -n -c -a -T " + file;
    }

    private static String escaped(String text) {
        return text.replace("\\", "\\134")
                .replace(" ", "\\040")
                .replace("\t", "\\011")
                .replace("\n", "\\012");
    }
}
