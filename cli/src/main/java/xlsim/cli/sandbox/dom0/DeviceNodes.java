package xlsim.cli.sandbox.dom0;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import xlsim.cli.command.files.Trees;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.util.tree.Utf8;

/**
 * The block devices of dom0's /dev. Each is a small file, so that it can be copied, and preload.c makes it look like a device.
 * A file system on one is only a line at its start.
 */
public record DeviceNodes(Path dev) {
    /** Read and write for owner and group, and the sticky bit, by which preload.c knows a node. */
    private static final int MODE = 0x3b0;

    private static final String MARK = "xlsim pretends that this holds ";
    private static final int EXAMINED_BYTES = 128 << 10;

    /** The character devices that are this machine's own, and are mounted on empty files. */
    public static final List<String> MACHINES = List.of("null", "zero", "full", "random", "urandom", "tty");

    /** Makes it as it is before the host's own are added. */
    void reset() throws IOException {
        for (String name : Trees.names(dev)) {
            if (!MACHINES.contains(name) && !name.equals("pts")) {
                Trees.delete(dev.resolve(name));
            }
        }
        for (String name : List.of("pts", "shm", "mapper", "xen")) {
            Trees.makeDirectory(dev.resolve(name));
        }
        for (String name : MACHINES) {
            Trees.write(dev.resolve(name), "");
        }
        for (String name : List.of("evtchn", "gntdev", "privcmd", "xenbus")) {
            Trees.link(dev.resolve("xen/" + name), Path.of("../null"));
        }
        for (Map.Entry<String, String> link : Map.of(
                        "ptmx", "pts/ptmx", "fd", "/proc/self/fd", "stdin", "fd/0", "stdout", "fd/1", "stderr", "fd/2")
                .entrySet()) {
            Trees.link(dev.resolve(link.getKey()), Path.of(link.getValue()));
        }
    }

    /** Makes the nodes that a host has, and takes away those that it had. */
    void update(Toolstack host, Path list) throws IOException {
        var nodes = new TreeMap<String, String>();
        var links = new TreeMap<String, String>();
        host.host().inventory().files().files().subMap("/dev/", "/dev0").forEach((path, file) -> {
            if (file.kind() == Dom0File.Kind.BLOCK_DEVICE) {
                boolean isLink =
                        file.target().startsWith("/dev/") && !file.target().equals(path);
                nodes.put(isLink ? file.target() : path, LogicalVolume.UNKNOWN);
                if (isLink) {
                    links.put(path, file.target());
                }
            }
        });
        for (VolumeGroup group : host.storage().groups()) {
            for (LogicalVolume volume :
                    group.volumes().stream().filter(LogicalVolume::hasDevice).toList()) {
                String node = volume.node();
                nodes.put(node, volume.fileSystem());
                links.put(group.nameOf(volume).path(), node);
                links.put(group.nameOf(volume).mapperPath(), node);
            }
        }
        nodes.keySet().removeAll(links.keySet());
        var wanted = new TreeSet<>(nodes.keySet());
        links.forEach((path, target) -> wanted.add(path + "\t" + target));
        Set<String> made = Trees.read(list).lines().collect(Collectors.toSet());
        for (String line : made) {
            if (!wanted.contains(line)) {
                Path path = resolve(line.split("\t", -1)[0]);
                Trees.delete(path);
                // A group's directory goes with its last volume.
                if (!List.of(dev, dev.resolve("mapper")).contains(path.getParent())
                        && Trees.names(requireNonNull(path.getParent())).isEmpty()) {
                    Trees.delete(path.getParent());
                }
            }
        }
        for (String line : wanted) {
            String[] fields = line.split("\t", -1);
            Path path = resolve(fields[0]);
            if (!made.contains(line) && Trees.makeParentsWithin(dev, path)) {
                if (fields.length > 1) {
                    Trees.link(path, requireNonNull(path.getParent()).relativize(resolve(fields[1])));
                } else {
                    make(path, requireNonNull(nodes.get(line)));
                }
            }
        }
        Trees.write(list, String.join("\n", wanted));
    }

    /** What a volume holds: what the host knows, unless a program has written to its node. */
    public String contentsOf(LogicalVolume volume) throws IOException {
        return isWritten(volume)
                ? read(nodeOf(volume)).filter(type -> !type.isEmpty()).orElse(LogicalVolume.UNKNOWN)
                : volume.fileSystem();
    }

    /** Whether a program has written to a volume's node. */
    public boolean isWritten(LogicalVolume volume) {
        return volume.hasDevice() && Files.isRegularFile(nodeOf(volume)) && !Placeholders.isUntouched(nodeOf(volume));
    }

    /** Gives a volume's node the contents that the host knows it to have. */
    public void renew(LogicalVolume volume) throws IOException {
        if (volume.hasDevice() && Files.isDirectory(dev)) {
            make(nodeOf(volume), volume.fileSystem());
        }
    }

    /** What an image file holds, in the terms of {@link LogicalVolume#fileSystem}. */
    public static String contentsOf(Path image) throws IOException {
        return Placeholders.isUntouched(image)
                ? LogicalVolume.UNKNOWN
                : read(image).orElse(LogicalVolume.UNKNOWN);
    }

    /** Pretends to make a file system in an image file. */
    public static void format(Path image, String type) throws IOException {
        try (var file = new RandomAccessFile(image.toFile(), "rw")) {
            file.write(Utf8.encode(MARK + type + "\n"));
        }
    }

    /** The file system that is pretended, the empty string for zeros, and nothing for any other bytes. */
    private static Optional<String> read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String start = new String(in.readNBytes(EXAMINED_BYTES), ISO_8859_1);
            if (start.startsWith(MARK)) {
                return start.substring(MARK.length()).lines().findFirst();
            }
            return start.chars().allMatch(octet -> octet == 0) ? Optional.of(LogicalVolume.BLANK) : Optional.empty();
        }
    }

    private static void make(Path node, String contents) throws IOException {
        Placeholders.writeDisk(node);
        if (!contents.equals(LogicalVolume.BLANK)) {
            format(node, contents);
        }
        Trees.setMode(node, MODE);
        Placeholders.mark(node);
    }

    private Path resolve(String path) {
        return dev.resolve(path.substring("/dev/".length()));
    }

    private Path nodeOf(LogicalVolume volume) {
        return resolve(volume.node());
    }
}
