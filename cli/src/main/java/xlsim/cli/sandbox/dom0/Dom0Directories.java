package xlsim.cli.sandbox.dom0;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import xlsim.cli.command.files.Trees;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Inventory;

/** The directories of Xen's that a host keeps for {@code xl run}, in {@code dom0/} of its own directory. */
public record Dom0Directories(Path host) {
    /** Their paths in dom0, without the first slash. */
    public static final List<String> NAMES = List.of("etc/xen", "var/lib/xen", "var/log/xen", "run/xen");

    private static final List<String> SCRIPTS =
            List.of("block", "vif-bridge", "vif-nat", "vif-openvswitch", "vif-route");
    private static final List<String> BELOW =
            List.of("etc/xen/auto", "etc/xen/scripts", "var/lib/xen/save", "var/lib/xen/dump", "var/log/xen/console");

    /** Whether a path of dom0 is one of them, or in one. */
    public static boolean keeps(String path) {
        return NAMES.stream().anyMatch(name -> (path + "/").startsWith("/" + name + "/"));
    }

    public Path resolve(String name) {
        return host.resolve("dom0").resolve(name.replaceFirst("^/", ""));
    }

    /** Makes them as a new dom0 has them, with the files that the host knows to be in them. What a program has removed stays away. */
    public void make(Dom0Inventory known) throws IOException {
        Path made = resolve("made");
        if (!Files.exists(made)) {
            for (String name : BELOW) {
                Trees.makeDirectory(resolve(name));
            }
            for (String script : SCRIPTS) {
                if (!Files.exists(resolve("etc/xen/scripts/" + script), LinkOption.NOFOLLOW_LINKS)) {
                    Placeholders.writeProgram(resolve("etc/xen/scripts/" + script));
                }
            }
        }
        for (String name : NAMES) {
            Trees.makeDirectory(resolve(name));
        }
        Trees.makeDirectory(resolve("consoles"));
        shareConf();
        if (!known.local()) {
            show(known);
        }
        Trees.write(made, "");
    }

    /** The files and links in /etc/xen and /var/lib/xen, by their paths in dom0. libxl's own notes are left out. */
    public SortedMap<String, Path> files() throws IOException {
        var files = new TreeMap<String, Path>();
        for (String name : List.of("etc/xen", "var/lib/xen")) {
            for (Path file : Trees.files(resolve(name), Integer.MAX_VALUE)) {
                files.put("/" + resolve("").relativize(file), file);
            }
        }
        files.keySet().removeIf(path -> path.startsWith("/var/lib/xen/userdata-"));
        return Collections.unmodifiableSortedMap(files);
    }

    /** What a user or a program has written stays, and what stands for a file of an earlier import goes. */
    private void show(Dom0Inventory known) throws IOException {
        for (Map.Entry<String, Path> file : files().entrySet()) {
            Dom0File now = known.files().find(file.getKey());
            if (now != null
                    && Placeholders.isUntouched(file.getValue(), LinkOption.NOFOLLOW_LINKS)
                    && (!now.exists() || known.survey().startup().configs().containsKey(file.getKey()))) {
                Trees.delete(file.getValue());
            }
        }
        for (Map.Entry<String, Dom0File> entry : known.files().files().entrySet()) {
            Path path = resolve(entry.getKey());
            Dom0File file = entry.getValue();
            if (keeps(entry.getKey())
                    && !Files.exists(path, LinkOption.NOFOLLOW_LINKS)
                    && (file.exists() || !file.target().isEmpty())
                    && Trees.makeParentsWithin(resolve(""), path)) {
                if (file.kind() == Dom0File.Kind.DIRECTORY) {
                    Files.createDirectory(path);
                } else if (!file.target().isEmpty() && !file.target().equals(entry.getKey())) {
                    Placeholders.mark(Files.createSymbolicLink(path, Path.of(file.target())));
                } else {
                    Placeholders.write(
                            path, file, known.survey().startup().configs().get(entry.getKey()));
                }
            }
        }
    }

    /**
     * The host's xl.conf becomes a link to dom0's, since {@code sed -i} would replace a link the other way round. A link of the user's own stays.
     */
    private void shareConf() throws IOException {
        Path own = host.resolve("xl.conf");
        Path shared = resolve("etc/xen/xl.conf");
        Path link = host.relativize(shared);
        if (Files.isSymbolicLink(own)) {
            if (!Files.readSymbolicLink(own).equals(link)) {
                Trees.link(shared, host.resolve(Files.readSymbolicLink(own)));
            }
            return;
        }
        if (Files.exists(own)) {
            Files.move(own, shared, StandardCopyOption.ATOMIC_MOVE);
        } else if (Files.exists(resolve("made")) || !Files.isRegularFile(shared)) {
            Trees.delete(shared);
            Trees.write(shared, "");
        }
        Trees.link(own, link);
    }
}
