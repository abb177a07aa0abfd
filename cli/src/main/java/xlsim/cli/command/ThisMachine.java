package xlsim.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.capture.dom0.Dom0Dump;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.libxl.api.config.LocalDom0;
import xlsim.libxl.util.io.LocalMachine;

/** The machine that xlsim runs on, as the capture script sees it. What one call has looked at is not looked at again. */
public final class ThisMachine implements LocalDom0 {
    private final Invocation invocation;
    private final Map<String, Dom0Files> described = new HashMap<>();
    private @Nullable Dom0Inventory survey;

    ThisMachine(Invocation invocation) {
        this.invocation = invocation;
    }

    /** One of which only the files are looked at, as its installation says nothing of a real dom0. */
    public static LocalDom0 filesOnly(Invocation invocation) {
        var machine = new ThisMachine(invocation);
        machine.survey = Dom0Inventory.UNKNOWN;
        return machine;
    }

    @Override
    public synchronized Dom0Inventory survey() {
        if (survey == null) {
            survey = ask(
                    "find_xen; describe_installation; (describe_activity); describe_files \"$(installed_files)\" \"$(installed_directories)\"");
        }
        return survey;
    }

    @Override
    public synchronized Dom0Files describe(String path) {
        return described.computeIfAbsent(path, this::look);
    }

    @Override
    public boolean hasInWorkingDirectory(String path) {
        Dom0File file = LocalMachine.file(resolve(path));
        return file == null || file.exists();
    }

    @Override
    public String resolve(String path) {
        return invocation.directory() + "/" + path;
    }

    @Override
    public Optional<byte[]> read(String path, int limit) {
        return LocalMachine.read(path.startsWith("/") ? path : resolve(path), limit);
    }

    /** Only what has a header, or is a link, is worth a run of the script. */
    private Dom0Files look(String path) {
        Dom0File file = LocalMachine.file(path);
        if (file == null) {
            return Dom0Files.UNKNOWN;
        }
        String plain = Dom0Files.normalise(path);
        boolean hasHeader = file.kind() == Dom0File.Kind.REGULAR || file.kind() == Dom0File.Kind.BLOCK_DEVICE;
        if (hasHeader || (!file.exists() && !plain.contains("\0") && Files.isSymbolicLink(Path.of(plain)))) {
            Dom0File known = survey().files().files().get(plain);

            file = known != null && known.content() != FileContent.Plain.UNKNOWN ? known : read(plain, file);
        }
        var files = new TreeMap<String, Dom0File>();
        files.put(plain, file.exists() ? file.withTarget(realPath(plain)) : file);
        return new Dom0Files(new TreeSet<>(), files);
    }

    private Dom0File read(String path, Dom0File unread) {
        return ask("describe_files " + Text.shellWords(List.of(path)) + " ''")
                .files()
                .files()
                .getOrDefault(path, unread);
    }

    private static String realPath(String path) {
        try {
            return Path.of(path).toRealPath().toString();
        } catch (IOException unknown) {
            return "";
        }
    }

    private Dom0Inventory ask(String commands) {
        try {
            String script = CaptureScript.recordsOf(commands);
            Subprocess done = Subprocess.run(invocation, List.of("/bin/sh", "-s"), script, Dom0Dump.MAX_BYTES);
            return Dom0Dump.parse(done.out()).inventory();
        } catch (IOException | IllegalArgumentException e) {
            throw Exit.unusable("cannot look at this machine, as `xl host-dom0 local` has asked: " + e.getMessage());
        }
    }
}
