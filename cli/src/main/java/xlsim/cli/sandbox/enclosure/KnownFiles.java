package xlsim.cli.sandbox.enclosure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.Dom0Directories;
import xlsim.cli.sandbox.dom0.Placeholders;
import xlsim.cli.sandbox.session.Session;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;

/** Puts into a layer the files that a host knows its dom0 to have, and hides this machine's where it knows that it has none. */
final class KnownFiles {
    /** What programs need of this machine in order to run at all. It stays, whatever the host has. */
    private static final Pattern SYSTEM =
            Pattern.compile("(?s)/(usr|etc|bin|sbin|lib\\w*|nix|opt|tmp|run|var/(run|tmp))(/.*)?|/(var|home|root)?");

    private static final Pattern NOT_FILES = Pattern.compile("(?s)/(dev|proc|sys|run/xlsim)(/.*)?|/");

    private final Layer layer;
    private final Collection<Path> needed;
    private final Set<String> standIns;

    /**
     * For one layer.
     *
     * @param needed the user's files and directories that the program is known to need
     * @param standIns the names of Xen's tools
     */
    KnownFiles(Layer layer, Collection<Path> needed, Set<String> standIns) {
        this.layer = layer;
        this.needed = needed;
        this.standIns = standIns;
    }

    /** Adds those of an inventory, and the images among some disks that it only assumes. */
    void add(Dom0Inventory known, Collection<String> disks) throws IOException {
        Dom0Files files = known.files();
        for (String directory : files.directories()) {
            if (isShown(directory)
                    && !SYSTEM.matcher(directory).matches()
                    && needed.stream().noneMatch(path -> Path.of(directory).equals(path.getParent()))) {
                for (String name : Trees.names(Path.of(directory))) {
                    hideIfMissing(directory + "/" + name, files.find(directory + "/" + name));
                }
            }
        }
        for (Map.Entry<String, Dom0File> entry : files.files().entrySet()) {
            hideIfMissing(entry.getKey(), entry.getValue());
            if (entry.getValue().exists() && mayPlace(entry.getKey())) {
                place(entry.getKey(), entry.getValue(), known);
            }
        }
        for (String directory : files.directories()) {
            if (mayPlace(directory)) {
                layer.addDirectory(Path.of(directory));
            }
        }
        for (String disk : disks) {
            if (files.find(disk) == null && mayPlace(disk) && !Files.exists(Path.of(disk), LinkOption.NOFOLLOW_LINKS)) {
                Placeholders.writeDisk(layer.prepare(Path.of(disk)));
            }
        }
    }

    private void place(String name, Dom0File file, Dom0Inventory known) throws IOException {
        Path path = Path.of(name);
        String target = file.target();
        if (!target.isEmpty() && !target.equals(name) && !Files.isDirectory(path)) {
            layer.addLink(path, Path.of(target));
            if (mayPlace(target) && !known.files().files().containsKey(target)) {
                place(target, file.withTarget(""), known);
            }
        } else if (file.kind() == Dom0File.Kind.DIRECTORY) {
            layer.addDirectory(path);
        } else if (file.executable() && standIns.contains(String.valueOf(path.getFileName()))) {
            layer.addLink(path, new Session(Namespaces.SESSION).bin().resolve(path.getFileName()));
        } else if (!Files.isDirectory(path)) {
            Placeholders.write(
                    layer.prepare(path),
                    file,
                    known.survey().startup().configs().get(name));
        }
    }

    private void hideIfMissing(String name, @Nullable Dom0File file) throws IOException {
        Path path = Path.of(name);
        if (file != null
                && !file.exists()
                && isShown(name)
                && !SYSTEM.matcher(name).matches()
                && Files.exists(path, LinkOption.NOFOLLOW_LINKS)
                && needed.stream().noneMatch(each -> each.startsWith(path))
                && !layer.hides(path)) {
            layer.hide(path);
        }
    }

    /** An overlay's file wins, and so does one that the machine's programs need. No file goes under a link of the host's. */
    private boolean mayPlace(String name) {
        Path path = Path.of(name);
        boolean isUnderLink = Stream.iterate(path.getParent(), Objects::nonNull, Path::getParent)
                .anyMatch(above -> Files.isSymbolicLink(layer.at(above)) || Files.isRegularFile(layer.at(above)));
        return isShown(name)
                && !isUnderLink
                && !layer.has(path)
                && !(SYSTEM.matcher(name).matches() && Files.exists(path, LinkOption.NOFOLLOW_LINKS));
    }

    private boolean isShown(String name) {
        return name.startsWith("/")
                && !name.contains("\0")
                && !NOT_FILES.matcher(name).matches()
                && !Dom0Directories.keeps(Layer.withRealParent(Path.of(name)).toString())
                && needed.stream().noneMatch(Path.of(name)::startsWith);
    }
}
