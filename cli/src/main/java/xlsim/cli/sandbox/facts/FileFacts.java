package xlsim.cli.sandbox.facts;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cli.sandbox.dom0.GuestFile;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.image.SaveImage;

/** What a file is to a guest: its config, its link in /etc/xen/auto, its save image, or only a file. */
final class FileFacts {
    /** What differs between two runs in a config that a script writes: comments, addresses and ids. */
    private static final Pattern BY_CHANCE = Pattern.compile(
            "(?m)^\\s*#.*$|(\\p{XDigit}{1,2}:){5}\\p{XDigit}{1,2}|\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|passwd\\s*=.*");

    /** Logs and locks differ from run to run, and say nothing of the work. */
    private static final Pattern IGNORED = Pattern.compile(
            "(?s)/(var/(log|cache|mail|spool)|run/lock)/.*|.*[./_-](log|out|err|lock|lck|pid|pyc)|.*/\\.(ansible|cache)/.*");

    private static final int EXAMINED_BYTES = 64;

    private final Map<String, GuestFile> configs = new HashMap<>();

    static boolean isIgnored(String path) {
        return IGNORED.matcher(path).matches() && !path.startsWith("/etc/xen/") && !path.startsWith("/var/lib/xen/");
    }

    /**
     * The state of what is at a path of dom0, or null if nothing is.
     *
     * @param file where that can be read
     * @param isNew whether the program has written it, which makes it differ from what it replaced
     * @param users takes the guest of each disk that a config names
     */
    @Nullable
    State of(Toolstack host, String path, @Nullable Path file, boolean isNew, Map<String, String> users)
            throws IOException {
        String age = isNew ? "new" : "";
        boolean isAuto = path.startsWith("/etc/xen/auto/");
        try {
            if (file != null && Files.isSymbolicLink(file)) {
                String target = Dom0Files.normalise(Path.of(path)
                        .resolveSibling(Files.readSymbolicLink(file))
                        .toString());
                return new State(
                        (isAuto ? "autostart link " : "link ") + path,
                        "leading to " + Thing.withoutTimes(target),
                        isAuto ? State.Role.AUTOSTART : State.Role.FILE,
                        "",
                        "",
                        List.of(target),
                        1);
            }
            if (file == null || !Files.isRegularFile(file)) {
                return null;
            }
            if (GuestFile.isConfigPath(path)) {
                String text = GuestFile.textOf(file);
                GuestFile config = configs.computeIfAbsent(text, any -> GuestFile.parse(host, path, text));
                if (!config.name().isEmpty() || path.endsWith(".cfg")) {
                    Stream.concat(Stream.of(path), config.disks().stream())
                            .filter(any -> !config.name().isEmpty())
                            .forEach(place -> users.putIfAbsent(HostFacts.placeOf(place), config.name()));
                    return new State(
                            "config " + path,
                            text.isBlank() ? "empty" : "written",
                            isAuto ? State.Role.AUTOSTART : State.Role.CONFIG,
                            Thing.withoutTimes(BY_CHANCE.matcher(text).replaceAll(""))
                                    .strip(),
                            config.name(),
                            List.of(path),
                            text.length());
                }
            }
            long bytes = Files.size(file);
            return imageAt(path, file, age)
                    .orElse(new State(
                            "file " + path,
                            bytes == 0 ? "empty" : "written",
                            State.Role.FILE,
                            age,
                            "",
                            List.of(path),
                            bytes));
        } catch (NoSuchFileException | AccessDeniedException gone) {
            return null;
        }
    }

    private static Optional<State> imageAt(String path, Path file, String age) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            in.mark(EXAMINED_BYTES);
            if (!SaveImage.beginsLikeOne(in.readNBytes(EXAMINED_BYTES))) {
                return Optional.empty();
            }
            in.reset();
            String owner = "";
            boolean isWhole;
            try {
                SaveImage image = SaveImage.read(in, path);
                owner = image.hasJsonConfig() ? image.jsonConfig().name() : "";
                isWhole = image.guest() == null || image.guest().extent() == SaveImage.Extent.WHOLE;
            } catch (LibxlException damaged) {
                isWhole = false;
            }
            return Optional.of(new State(
                    "save image " + path,
                    isWhole ? "whole" : "broken",
                    isWhole ? State.Role.IMAGE : State.Role.BROKEN_IMAGE,
                    age,
                    owner,
                    List.of(path),
                    Files.size(file)));
        }
    }
}
