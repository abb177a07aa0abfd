package xlsim.cli.sandbox.dom0;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.Startup;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.util.io.LocalMachine;

/** What a host learns of the files and volumes that a program has left, so that its guests still find them when those are thrown away. */
public final class Learning {
    private Learning() {}

    /**
     * Has a host learn what has changed among the files that it knows. It goes on assuming the others.
     *
     * @param changes those outside Xen's own directories
     */
    public static void from(Dom0Mirror mirror, List<ChangedFile> changes) throws IOException {
        Dom0Inventory known = mirror.read(host -> host.host().inventory());
        Dom0Inventory learnt = known.local() ? known : withKept(with(known, changes), mirror.directories());
        var written = new HashMap<VolumeName, String>();
        for (VolumeGroup group : known.provisioning().groups().values()) {
            for (LogicalVolume volume : group.volumes()) {
                String contents = mirror.nodes().contentsOf(volume);
                if (!contents.equals(volume.fileSystem())) {
                    written.put(group.nameOf(volume), contents);
                }
            }
        }
        if (!written.isEmpty() || !learnt.equals(known)) {
            mirror.host().change(mirror.caller(), host -> {
                Dom0Inventory now = host.host().inventory();
                host.host().setInventory(now.equals(known) ? learnt : now);
                written.forEach(
                        (name, contents) -> host.storage().update(name, volume -> volume.withFileSystem(contents)));
                return host;
            });
        }
    }

    private static Dom0Inventory withKept(Dom0Inventory known, Dom0Directories directories) throws IOException {
        SortedMap<String, Path> kept = directories.files();
        var changes = new ArrayList<ChangedFile>();
        kept.forEach((path, file) -> {
            Dom0File old = known.files().find(path);
            if (!path.equals("/etc/xen/xl.conf")
                    && old != null
                    && !(old.exists() && Placeholders.isUntouched(file, LinkOption.NOFOLLOW_LINKS))) {
                changes.add(new ChangedFile(path, file, file));
            }
        });
        known.files().files().forEach((path, file) -> {
            if (Dom0Directories.keeps(path)
                    && file.kind() != Dom0File.Kind.DIRECTORY
                    && !Files.exists(directories.resolve(path), LinkOption.NOFOLLOW_LINKS)
                    && (file.exists() || !file.target().isEmpty())) {
                changes.add(new ChangedFile(path, directories.resolve(path), null));
            }
        });
        return with(known, changes);
    }

    /** Links come last, as each is what it leads to. */
    private static Dom0Inventory with(Dom0Inventory known, List<ChangedFile> changes) throws IOException {
        Dom0Files files = known.files();
        Startup startup = known.survey().startup();
        var configs = new TreeMap<>(startup.configs());
        for (ChangedFile change : changes.stream()
                .sorted(Comparator.comparing(each -> each.now() != null && Files.isSymbolicLink(each.now())))
                .toList()) {
            Path now = change.now();
            if (known.files().find(change.path()) == null) {
                continue;
            }
            files = files.with(change.path(), now == null ? Dom0File.MISSING : describe(change.path(), now, files));
            boolean wasConfig = configs.remove(change.path()) != null;
            if (now != null
                    && startup.isKnown()
                    && !Files.isSymbolicLink(now)
                    && (wasConfig
                            || (GuestFile.isConfigPath(change.path())
                                    && change.path().matches(".*\\.cfg|/etc/xen/auto/.*")))) {
                configs.put(change.path(), GuestFile.textOf(now));
            }
        }
        return known.withFiles(files)
                .withSurvey(known.survey()
                        .withStartup(
                                new Startup(startup.xendomains(), startup.loadsPciback(), startup.scripts(), configs)));
    }

    private static Dom0File describe(String path, Path now, Dom0Files files) throws IOException {
        if (Files.isSymbolicLink(now)) {
            String target = Dom0Files.normalise(
                    Path.of(path).resolveSibling(Files.readSymbolicLink(now)).toString());
            return requireNonNullElse(files.find(target), Dom0File.of(Dom0File.Kind.REGULAR))
                    .withTarget(files.realPath(target));
        }
        Dom0File file = requireNonNullElse(LocalMachine.file(now.toString()), Dom0File.of(Dom0File.Kind.REGULAR));
        return new Dom0File(
                file.kind(), file.writable(), file.executable(), "", Files.size(now), "", FileContent.Plain.UNKNOWN);
    }
}
