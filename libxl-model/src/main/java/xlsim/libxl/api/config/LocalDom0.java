package xlsim.libxl.api.config;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.libxl.util.io.LocalMachine;

/** The machine that xlsim runs on, for a host whose dom0 that is and for the relative paths of any. */
public interface LocalDom0 {

    /** Its installation and what it is doing, with the files of the installation. */
    Dom0Inventory survey();

    /** What is known of an absolute path, with the links on the way and the files that it refers to. */
    Dom0Files describe(String path);

    /** Whether the caller's working directory has a relative path. */
    boolean hasInWorkingDirectory(String path);

    /** The absolute path of one in the caller's working directory. */
    String resolve(String path);

    /**
     * What is at an absolute path, now that a program may have changed dom0's files.
     *
     * @param known what the host knows of it, or null
     */
    default @Nullable Dom0File asLeft(String path, @Nullable Dom0File known) {
        return known;
    }

    /** The first bytes of a plain file, up to a count; nothing if that cannot be read. A relative path is the caller's. */
    default Optional<byte[]> read(String path, int limit) {
        return Optional.empty();
    }

    /** The directory in which its kernel lists the network interfaces. */
    default Path interfaces() {
        return Path.of("/sys/class/net");
    }

    /** The same machine for a service, whose working directory is dom0's root. */
    default LocalDom0 inRoot() {
        return new InRoot(this);
    }

    record InRoot(LocalDom0 machine) implements LocalDom0 {
        @Override
        public Dom0Inventory survey() {
            return machine.survey();
        }

        @Override
        public Dom0Files describe(String path) {
            return machine.describe(path);
        }

        @Override
        public @Nullable Dom0File asLeft(String path, @Nullable Dom0File known) {
            return machine.asLeft(path, known);
        }

        @Override
        public Path interfaces() {
            return machine.interfaces();
        }

        @Override
        public Optional<byte[]> read(String path, int limit) {
            return machine.read(path.startsWith("/") ? path : resolve(path), limit);
        }

        @Override
        public boolean hasInWorkingDirectory(String path) {
            return false;
        }

        @Override
        public String resolve(String path) {
            return "/" + path;
        }
    }

    /** One that looks only at names and attributes, and has no working directory. */
    record NamesOnly() implements LocalDom0 {
        @Override
        public Dom0Inventory survey() {
            return Dom0Inventory.UNKNOWN;
        }

        @Override
        public Dom0Files describe(String path) {
            Dom0File file = LocalMachine.file(path);
            return file == null ? Dom0Files.UNKNOWN : Dom0Files.UNKNOWN.with(Dom0Files.normalise(path), file);
        }

        @Override
        public boolean hasInWorkingDirectory(String path) {
            return false;
        }

        @Override
        public String resolve(String path) {
            return path;
        }
    }
}
