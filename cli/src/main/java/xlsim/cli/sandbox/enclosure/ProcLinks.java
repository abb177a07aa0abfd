package xlsim.cli.sandbox.enclosure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import xlsim.cli.command.files.Trees;

/**
 * The /proc of a view. Scripts look for /proc/xen, which cannot be added to the kernel's. So that is mounted at {@link #KERNEL}, and /proc has a link for each of its entries, also for the processes that are still to come.
 */
final class ProcLinks {
    static final Path PROC = Path.of("/proc");
    static final Path KERNEL = PROC.resolve(".kernel");

    /** More processes than a program starts between two looks. A new namespace numbers them from 1. */
    private static final int AHEAD = 1024;

    private final Path directory;
    private final Set<Long> threads = new HashSet<>();
    private long linked;

    ProcLinks(Path directory) throws IOException {
        this.directory = directory;
        Files.createDirectories(directory.resolve(KERNEL.getFileName()));
        for (String name : Trees.names(PROC)) {
            if (!name.matches("\\d+|xen|\\..*")) {
                link(name);
            }
        }
        Trees.write(directory.resolve("xen/capabilities"), "control_d\n");
        Trees.write(directory.resolve("xen/privcmd"), "");
        Trees.write(directory.resolve("xen/xenbus"), "");
        linkUpTo(AHEAD);
    }

    /** Keeps ahead of a program's processes. A thread has an entry too, which {@code ps} is not to find. */
    synchronized void keepAheadOf(List<ProcessTree.Task> tasks) throws IOException {
        for (ProcessTree.Task task : tasks) {
            linkUpTo(AHEAD + task.ownId());
            if (task.isThread() && threads.add(task.ownId())) {
                Files.delete(directory.resolve(Long.toString(task.ownId())));
            }
        }
    }

    /** Makes ready for a new namespace. */
    synchronized void reset() throws IOException {
        for (long task : threads) {
            link(Long.toString(task));
        }
        threads.clear();
    }

    private void linkUpTo(long last) throws IOException {
        while (linked < last) {
            link(Long.toString(++linked));
        }
    }

    private void link(String name) throws IOException {
        Files.createSymbolicLink(
                directory.resolve(name), PROC.relativize(KERNEL).resolve(name));
    }
}
