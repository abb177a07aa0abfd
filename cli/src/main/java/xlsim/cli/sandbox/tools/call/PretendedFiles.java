package xlsim.cli.sandbox.tools.call;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import xlsim.cli.command.files.FileLocks;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.Dom0Mirror;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;

/**
 * The files in dom0's pretended file systems. Each is a directory that lasts for one run, and is copied to and from its mount point.
 */
public record PretendedFiles(ToolCall call) {
    /** The directory of a volume's, by its number, so that it follows a change of name. */
    public Path of(LogicalVolume volume) {
        return of(volume.node());
    }

    /** The directory of any other source's. */
    public Path of(String source) {
        return Dom0Mirror.fileSystemOf(call.files(), source);
    }

    /** Has the host know what programs have written to a volume's node. */
    public void takeUp(VolumeName name) {
        LogicalVolume volume = call.host().change(host -> host.storage().volume(name));
        String contents = call.onFiles(() -> call.nodes().contentsOf(volume));
        if (!contents.equals(volume.fileSystem())) {
            call.host().update(host -> host.storage().update(name, old -> old.withFileSystem(contents)));
        }
    }

    /** Gives a volume the contents that the host knows it to have, and the files of its origin or none. */
    public void renew(VolumeName name, boolean fromOrigin) {
        VolumeGroup group = call.host().change(host -> host.storage().group(name.group()));
        LogicalVolume volume = group.find(name.volume()).orElseThrow();
        call.onFiles(() -> {
            FileLocks.holding(Trees.makeDirectory(call.files()).resolve(Dom0Mirror.LOCK), () -> {
                call.nodes().renew(volume);
                return volume;
            });
            Trees.delete(of(volume));
            Optional<Path> original = group.find(volume.origin())
                    .map(this::of)
                    .filter(directory -> fromOrigin && Files.isDirectory(directory));
            if (original.isPresent()) {
                Trees.mirror(original.get(), of(volume));
            }
            return volume;
        });
    }
}
