package xlsim.libxl.state;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

/** Writing files so that a crash or a full disk leaves either the old content or the new. */
public final class DurableFiles {
    private DurableFiles() {}

    /** Replaces a file by way of a temporary one beside it. */
    public static void replace(Path file, byte[] bytes) throws IOException {
        Path absolute = file.toAbsolutePath();
        if (Files.exists(absolute) && !Files.isRegularFile(absolute)) {
            // A device or a pipe cannot be replaced, only written to.
            Files.write(absolute, bytes);
            return;
        }
        Path target = Files.exists(absolute) ? absolute.toRealPath() : absolute;
        String unique = "." + target.getFileName() + "." + Long.toHexString(System.nanoTime()) + ".tmp";
        replace(target, target.resolveSibling(unique), List.of(bytes));
    }

    static void replace(Path file, Path temporary, List<byte[]> pieces) throws IOException {
        try {
            try (FileChannel channel = FileChannel.open(
                    temporary,
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.TRUNCATE_EXISTING)) {
                long position = 0;
                for (byte[] piece : pieces) {
                    writeFully(channel, piece, position);
                    position += piece.length;
                }
                channel.force(true);
            }
            if (Files.exists(file)) {
                Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(file));
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            Files.deleteIfExists(temporary);
            throw e;
        }
        try (FileChannel folder = FileChannel.open(requireNonNull(file.getParent()), StandardOpenOption.READ)) {
            folder.force(true);
        }
    }

    /** Makes a folder, and any missing parents, that only its owner can enter. */
    public static void createPrivateFolder(Path folder) throws IOException {
        Files.createDirectories(
                folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }

    static void writeFully(FileChannel channel, byte[] bytes, long position) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        while (buffer.hasRemaining()) {
            channel.write(buffer, position + buffer.position());
        }
    }
}
