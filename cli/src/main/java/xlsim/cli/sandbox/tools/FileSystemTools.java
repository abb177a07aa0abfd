package xlsim.cli.sandbox.tools;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import xlsim.cli.command.Exit;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.DeviceNodes;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.tools.call.PretendedFiles;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.StorageApi;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure;
import xlsim.libxl.util.tree.Utf8;

/** The tools that make, check and name a file system. A host keeps only its type, and nothing is really made. */
final class FileSystemTools {
    /** The options of these tools that take a value, as far as that could be taken for the device. */
    private static final Pattern TAKES_VALUE =
            Pattern.compile("-[tLUOEbdimNTIoslu]|--(type|label|uuid|output|match-tag)");

    private FileSystemTools() {}

    /** mkfs and its kinds, mke2fs and mkswap. */
    static void make(ToolCall call) {
        call.mark(CallEnd.Mark.CHANGE);
        String device = device(call);
        String type =
                switch (call.name()) {
                    case "mkswap" -> "swap";
                    case "mkfs", "mke2fs" ->
                        valueOf(call, "-t").or(() -> valueOf(call, "--type")).orElse("ext2");
                    default -> call.name().substring("mkfs.".length());
                };
        Optional<VolumeName> volume = call.host().read(host -> host.storage().volumeAt(device));
        try {
            call.host().inspect(host -> host.storage().requireFormattable(device));
        } catch (ProvisionException e) {
            throw refusal(call, device, e.failure());
        }
        if (volume.isPresent()) {
            call.host().update(host -> host.storage().update(volume.get(), old -> old.withFileSystem(type)));
            new PretendedFiles(call).renew(volume.get(), false);
        } else {
            formatImage(call, device, type);
        }
        if (type.equals("swap")) {
            long bytes = bytesOf(call, device);
            call.out()
                    .line("Setting up swapspace version 1, size = " + Math.round((bytes - 4096.0) / (1 << 20))
                            + " MiB (" + (bytes - 4096) + " bytes)");
        }
    }

    /** fsck and its kinds, resize2fs and tune2fs, which find nothing to do in a file system that there is. */
    static void examine(ToolCall call) {
        String device = device(call);
        int status = call.name().contains("fsck") ? 8 : 1;
        if (call.name().equals("resize2fs")) {
            call.mark(CallEnd.Mark.CHANGE);
        }
        String contents = contentsOf(call, device)
                .orElseThrow(() ->
                        call.fail(status, call.name() + ": No such file or directory while trying to open " + device));
        if (contents.equals(LogicalVolume.BLANK) || contents.equals("swap")) {
            throw call.fail(status, call.name() + ": Bad magic number in super-block while trying to open " + device);
        }
    }

    static void wipe(ToolCall call) {
        String device = device(call);
        if (contentsOf(call, device).isEmpty()) {
            throw call.fail(
                    1, "wipefs: error: " + device + ": probing initialization failed: No such file or directory");
        }
        if (call.arguments().stream().anyMatch(word -> word.matches("--all|-\\w*a\\w*"))) {
            call.mark(CallEnd.Mark.CHANGE);
            call.host().read(host -> host.storage().volumeAt(device)).ifPresent(name -> {
                call.host().update(host -> host.storage().update(name, old -> old.withFileSystem(LogicalVolume.BLANK)));
                new PretendedFiles(call).renew(name, false);
            });
        }
    }

    /** blkid. What a host was not told of is taken to be ext4. */
    static void identify(ToolCall call) {
        String device = device(call);
        String contents =
                contentsOf(call, device).filter(type -> !type.isEmpty()).orElseThrow(() -> Exit.with(2));
        var tags = new LinkedHashMap<>(
                Map.of("UUID", UUID.nameUUIDFromBytes(Utf8.encode(device)).toString()));
        tags.put("TYPE", contents.equals(LogicalVolume.UNKNOWN) ? "ext4" : contents);
        valueOf(call, "-s").ifPresent(wanted -> tags.keySet().retainAll(Set.of(wanted)));
        switch (valueOf(call, "-o").orElse("full")) {
            case "value" -> tags.values().forEach(call.out()::line);
            case "export" -> tags.forEach((name, value) -> call.out().line(name + "=" + value));
            default ->
                call.out()
                        .line(device + ":"
                                + tags.entrySet().stream()
                                        .map(tag -> " " + tag.getKey() + "=\"" + tag.getValue() + "\"")
                                        .collect(Collectors.joining()));
        }
    }

    static void blockdev(ToolCall call) {
        String device = device(call);
        if (contentsOf(call, device).isEmpty()) {
            throw call.fail(1, "blockdev: cannot open " + device + ": No such file or directory");
        }
        for (String option :
                call.arguments().stream().filter(word -> word.startsWith("--")).toList()) {
            switch (option) {
                case "--getsize64" -> call.out().line(Long.toString(bytesOf(call, device)));
                case "--getsz", "--getsize" -> call.out().line(Long.toString(bytesOf(call, device) / 512));
                case "--getss" -> call.out().line("512");
                case "--flushbufs", "--rereadpt" -> {}
                default -> throw call.notModelled(option, 1);
            }
        }
    }

    /** What a device or an image holds, in the terms of {@link LogicalVolume#fileSystem}; empty if there is no such thing. */
    static Optional<String> contentsOf(ToolCall call, String path) {
        Optional<VolumeName> volume = call.host().read(host -> host.storage().volumeAt(path));
        if (volume.isPresent()) {
            new PretendedFiles(call).takeUp(volume.get());
            return Optional.of(call.host()
                    .change(host -> host.storage().volume(volume.get()).fileSystem()));
        }
        Path image = Path.of(imageOf(call, path));
        if (!image.startsWith("/dev")) {
            return Files.isRegularFile(image)
                    ? Optional.of(call.onFiles(() -> DeviceNodes.contentsOf(image)))
                    : Optional.empty();
        }
        return call.host().read(host -> host.storage().hasDevice(path))
                ? Optional.of(LogicalVolume.UNKNOWN)
                : Optional.empty();
    }

    /** The file behind a loop device, and any other path as it is. */
    static String imageOf(ToolCall call, String path) {
        return call.host().read(host -> host.storage().loops().getOrDefault(path, path));
    }

    private static void formatImage(ToolCall call, String device, String type) {
        Path image = Path.of(imageOf(call, device));
        if (!image.startsWith("/dev") && !Files.isRegularFile(image)) {
            throw refusal(call, device, new ProvisionFailure(ProvisionFailure.Cause.NO_DEVICE, device, ""));
        }
        call.onFiles(() -> {
            if (!image.startsWith("/dev")) {
                DeviceNodes.format(image, type);
            }
            Trees.delete(new PretendedFiles(call).of(image.toString()));
            return image;
        });
    }

    private static long bytesOf(ToolCall call, String device) {
        Optional<Long> ofVolume = call.host()
                .change(host -> host.storage().volumeAt(device).map(name -> host.storage()
                        .group(name.group())
                        .bytesOf(host.storage().volume(name))));
        Path image = Path.of(imageOf(call, device));
        return ofVolume.orElseGet(() -> image.startsWith("/dev")
                ? StorageApi.ASSUMED_DEVICE_BYTES
                : image.toFile().length());
    }

    private static Exit refusal(ToolCall call, String device, ProvisionFailure failure) {
        if (failure.cause() == ProvisionFailure.Cause.NO_DEVICE) {
            return call.fail(1, "The file " + device + " does not exist and no size was specified.");
        }
        return call.fail(
                1,
                failure.cause() == ProvisionFailure.Cause.MOUNTED
                        ? device + " is mounted; will not make a filesystem here!"
                        : device + ": Read-only file system while setting up superblock");
    }

    /** The operand that is in /dev, or else the first. */
    private static String device(ToolCall call) {
        List<String> words = call.arguments();
        return words.stream()
                .filter(word -> word.startsWith("/dev/"))
                .findFirst()
                .or(() -> IntStream.range(0, words.size())
                        .filter(i -> !words.get(i).startsWith("-")
                                && (i == 0
                                        || !TAKES_VALUE
                                                .matcher(words.get(i - 1))
                                                .matches()))
                        .mapToObj(words::get)
                        .findFirst())
                .map(call::path)
                .orElseThrow(() -> call.notModelled("a call without a device", 1));
    }

    private static Optional<String> valueOf(ToolCall call, String option) {
        List<String> words = call.arguments();
        int at = words.indexOf(option);
        return at >= 0 && at + 1 < words.size()
                ? Optional.of(words.get(at + 1))
                : words.stream()
                        .filter(word -> word.startsWith(option) && word.length() > option.length())
                        .map(word -> word.substring(option.length()).replaceFirst("^=", ""))
                        .findFirst();
    }
}
