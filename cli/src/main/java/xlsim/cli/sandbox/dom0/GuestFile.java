package xlsim.cli.sandbox.dom0;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import xlsim.cfg.domain.XlConf;
import xlsim.cli.command.files.Trees;
import xlsim.cli.own.host.HostConfigs;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Disk;

/**
 * What a config in dom0 says of the things that belong to its guest.
 *
 * @param name the guest's; empty if the text is no config
 */
public record GuestFile(String name, List<String> disks) {
    private static final long MAX_BYTES = 1 << 20;

    /** An editor's or a script's spare copy is no guest's config. */
    private static final Pattern SPARE =
            Pattern.compile(".*(~|\\.(bak|backup|orig|old|new|tmp|save|swp|dpkg-\\w+)([.-].*)?)|.*/\\..*");

    public GuestFile {
        disks = List.copyOf(disks);
    }

    /** Whether a path of dom0 is one that admins keep a guest's config at. */
    public static boolean isConfigPath(String path) {
        return path.startsWith("/etc/xen/")
                && !path.startsWith("/etc/xen/scripts/")
                && !path.equals("/etc/xen/xl.conf")
                && !SPARE.matcher(path).matches();
    }

    /** The text of a file, or none if it is too long for a config. */
    public static String textOf(Path file) throws IOException {
        return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.size(file) <= MAX_BYTES
                ? Trees.read(file)
                : "";
    }

    public static GuestFile parse(Toolstack host, String path, String text) {
        DomainConfig config = HostConfigs.bind(new XlConf(), host, path, text).config();
        return new GuestFile(config.name(), disksOf(config));
    }

    /** The paths of a guest's disks in dom0, without its CDs. */
    public static List<String> disksOf(DomainConfig config) {
        return config.get(DomainConfig.DISKS).stream()
                .filter(disk -> !disk.isCdrom() && disk.get(Disk.PATH).startsWith("/"))
                .map(disk -> Dom0Files.normalise(disk.get(Disk.PATH)))
                .toList();
    }

    /** The disks of a host's running guests, and of those that have a config in its /etc/xen. */
    public static SortedSet<String> allDisks(Toolstack host, Dom0Directories directories) throws IOException {
        var disks = new TreeSet<String>();
        host.domains()
                .list()
                .forEach(domain -> disks.addAll(disksOf(host.domains().storedConfig(domain.id()))));
        for (Map.Entry<String, Path> file : directories.files().entrySet()) {
            if (isConfigPath(file.getKey()) && !file.getKey().startsWith("/etc/xen/xlexample.")) {
                disks.addAll(parse(host, file.getKey(), textOf(file.getValue())).disks());
            }
        }
        return Collections.unmodifiableSortedSet(disks);
    }
}
