package xlsim.libxl.util.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Links;

/**
 * The files and network interfaces of the machine that xlsim runs on. It opens no disk of a guest.
 */
public final class LocalMachine {

    private static final int TYPE_MASK = 0xf000;
    private static final int TYPE_REGULAR = 0x8000;
    private static final int TYPE_BLOCK = 0x6000;
    private static final int TYPE_DIRECTORY = 0x4000;
    private static final int ANY_WRITE = 0x92;
    private static final int ANY_EXECUTE = 0x49;

    private LocalMachine() {}

    /** What is at an absolute path, or null if this user cannot tell. */
    public static @Nullable Dom0File file(String name) {
        try {
            Path path = Path.of(name);
            return path.isAbsolute() ? stat(path) : null;
        } catch (InvalidPathException e) {
            return Dom0File.MISSING;
        }
    }

    /**
     * The network interfaces; none is known on a machine without sysfs.
     *
     * @param isLeftOut says of a domid whether the interfaces that are its backends are to be left out
     */
    public static Dom0Links links(Path sysfs, IntPredicate isLeftOut) {
        String[] names = sysfs.toFile().list();
        if (names == null) {
            return Dom0Links.UNKNOWN;
        }
        var links = new TreeMap<String, Dom0Links.Kind>();
        for (String name : names) {
            int domid = frontendOf(
                    sysfs.resolve(name.endsWith("-emu") ? name.substring(0, name.length() - "-emu".length()) : name));
            if (Files.isDirectory(sysfs.resolve(name)) && (domid < 0 || !isLeftOut.test(domid))) {
                links.put(name, kindOf(sysfs.resolve(name)));
            }
        }
        return new Dom0Links(Dom0Links.Coverage.ALL, links);
    }

    /** The first bytes of a plain file. */
    public static Optional<byte[]> read(String name, int limit) {
        try {
            if (!Files.isRegularFile(Path.of(name))) {
                return Optional.empty();
            }
            try (InputStream in = Files.newInputStream(Path.of(name))) {
                return Optional.of(in.readNBytes(limit));
            }
        } catch (IOException | InvalidPathException unreadable) {
            return Optional.empty();
        }
    }

    public static boolean hasUser(String name) {
        try {
            FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByName(name);
            return true;
        } catch (IOException noSuchUser) {
            return false;
        }
    }

    /** Sysfs does not tell a bridge of Open vSwitch from other interfaces that have no hardware. */
    private static Dom0Links.Kind kindOf(Path link) {
        if (Files.isDirectory(link.resolve("bridge"))) {
            return Dom0Links.Kind.BRIDGE;
        }
        boolean mayBeSwitch = Files.exists(link.resolveSibling("ovs-system")) && !Files.exists(link.resolve("device"));
        return mayBeSwitch ? Dom0Links.Kind.OPENVSWITCH : Dom0Links.Kind.OTHER;
    }

    /** The guest that an interface is the backend of, or -1. */
    private static int frontendOf(Path link) {
        try {
            Matcher node = Pattern.compile("backend/vif/(\\d{1,5})/\\d+\\s*")
                    .matcher(Files.readString(link.resolve("device/nodename")));
            return node.matches() ? Integer.parseInt(node.group(1)) : -1;
        } catch (IOException noBackend) {
            return -1;
        }
    }

    private static @Nullable Dom0File stat(Path path) {
        try {
            Map<String, Object> attributes = Files.readAttributes(path, "unix:mode,rdev");
            int mode = (Integer) requireNonNull(attributes.get("mode"));
            long number = (Long) requireNonNull(attributes.get("rdev"));
            Dom0File.Kind kind =
                    switch (mode & TYPE_MASK) {
                        case TYPE_REGULAR -> Dom0File.Kind.REGULAR;
                        case TYPE_BLOCK -> Dom0File.Kind.BLOCK_DEVICE;
                        case TYPE_DIRECTORY -> Dom0File.Kind.DIRECTORY;
                        default -> Dom0File.Kind.SPECIAL;
                    };
            // Linux keeps the major number in bits 8 to 19, and the minor in the bits around them.
            String device = (number >> 8 & 0xfff) + ":" + ((number & 0xff) | (number >> 12 & 0xffffff00L));
            return new Dom0File(
                    kind,
                    (mode & ANY_WRITE) != 0,
                    (mode & ANY_EXECUTE) != 0,
                    kind == Dom0File.Kind.BLOCK_DEVICE ? device : "");
        } catch (NoSuchFileException e) {
            return Dom0File.MISSING;
        } catch (IOException | UnsupportedOperationException e) {
            Dom0File parent = path.getParent() == null ? null : stat(path.getParent());
            return parent == null || parent.kind() == Dom0File.Kind.DIRECTORY
                    ? null
                    : Dom0File.of(Dom0File.Kind.UNDER_A_FILE);
        }
    }
}
