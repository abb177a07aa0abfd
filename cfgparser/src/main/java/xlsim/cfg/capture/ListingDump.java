package xlsim.cfg.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.syntax.Tokens;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.FileContent;

/** Reads what {@code ls -lL} printed of directories and files. */
final class ListingDump {
    private static final String MODE = "([-bcdlpsD])([-rwxsStT?]{9})[.+@]?";
    private static final String DATE =
            "(?:\\d{4}-\\d\\d-\\d\\d(?: \\d\\d:\\d\\d[:.\\d]*(?: [+-]\\d{4})?)?|(?:\\S+ +\\d{1,2}\\.?|\\d{1,2}\\.? *\\S+) +(?:\\d{1,2}:\\d\\d|\\d{4}))";
    private static final Pattern ANY_ENTRY = Pattern.compile("\\s*" + MODE + " +[\\d?].*");
    private static final Pattern ENTRY = Pattern.compile(
            "\\s*" + MODE + " +\\d+ +(?:\\S+ +){0,3}?(?:(\\d+), +(\\d+)|([\\d.,]+[KMGTP]?)) +" + DATE + " (.+)");
    private static final Pattern BROKEN_LINK = Pattern.compile("\\s*l\\?{9}(?: +\\?){5} (.+)");
    private static final Pattern HEADER = Pattern.compile("\\s*(['\"]?[/.].*):\\s*");
    private static final Pattern TOTAL = Pattern.compile("\\s*\\p{L}+:? [\\d.,]+[KMGTP]?\\s*");
    private static final Pattern ABSENT =
            Pattern.compile("\\s*ls: (?:cannot access )?(.+): No such file or directory\\s*");
    private static final Pattern COMMAND = Pattern.compile("(?:.*[#$%] )?(?:sudo )?(?:ls|ll)((?: +\\S+)*)\\s*");

    private final TreeSet<String> directories = new TreeSet<>();
    private final TreeMap<String, Dom0File> files = new TreeMap<>();
    private final List<String> assumptions;

    /** The directory that the next entries are in, or null if that was not said. */
    private @Nullable String directory;

    ListingDump(List<String> assumptions) {
        this.assumptions = assumptions;
    }

    /** Takes what a dump lists, and returns whether it is a listing. */
    boolean read(Dump dump) {
        directory = null;
        boolean lists = false;
        var doubtful = new ArrayList<String>();
        for (String line : dump.lines()) {
            Matcher header = HEADER.matcher(line);
            Matcher command = COMMAND.matcher(line);
            Matcher absent = ABSENT.matcher(line);
            if (ANY_ENTRY.matcher(line).matches()) {
                lists = true;
                if (!readEntry(line)) {
                    assumptions.add(
                            directory == null
                                    ? dump.name()
                                            + " does not say which directory it lists, so that is passed over; put a line such as \"/srv:\" above it"
                                    : "a line about " + directory
                                            + " cannot be read, so it may have more files than are listed");
                    doubtful.add(String.valueOf(directory));
                }
            } else if (absent.matches()) {
                lists |= put(absent.group(1), Dom0File.MISSING, null);
            } else if (header.matches()) {
                directory = absolute(ListedNames.read(header.group(1)));
            } else if (command.matches()) {
                List<String> operands = Tokens.split(command.group(1), " ").stream()
                        .filter(word -> !word.startsWith("-"))
                        .toList();
                directory = operands.size() == 1 ? absolute(ListedNames.read(operands.get(0))) : null;
            } else if (directory != null && TOTAL.matcher(line).matches()) {
                directories.add(directory);
                lists = true;
            } else if (line.isBlank()) {
                directory = null;
            }
        }
        doubtful.forEach(directories::remove);
        return lists;
    }

    Dom0Files files() {
        return Dom0Files.UNKNOWN.plus(new Dom0Files(directories, files));
    }

    private boolean readEntry(String line) {
        Matcher broken = BROKEN_LINK.matcher(line);
        Matcher entry = ENTRY.matcher(line);
        if (broken.matches()) {
            return put(broken.group(1), Dom0File.MISSING, directory);
        }
        if (!entry.matches()) {
            return false;
        }
        String permissions = entry.group(2);
        Dom0File.Kind kind =
                switch (entry.group(1)) {
                    case "-" -> Dom0File.Kind.REGULAR;
                    case "b" -> Dom0File.Kind.BLOCK_DEVICE;
                    case "d" -> Dom0File.Kind.DIRECTORY;
                    case "l" -> Dom0File.Kind.UNKNOWN;
                    default -> Dom0File.Kind.SPECIAL;
                };
        String device = kind == Dom0File.Kind.BLOCK_DEVICE && entry.group(3) != null
                ? entry.group(3) + ":" + entry.group(4)
                : "";
        String name = kind == Dom0File.Kind.UNKNOWN ? entry.group(6).split(" -> ", -1)[0] : entry.group(6);
        boolean executable = permissions.matches(".*[xst].*");
        return put(
                ListedNames.withoutSign(name, entry.group(1), executable),
                new Dom0File(
                        kind,
                        permissions.contains("w"),
                        executable,
                        device,
                        kind == Dom0File.Kind.REGULAR
                                        && String.valueOf(entry.group(5)).matches("\\d{1,18}")
                                ? Long.parseLong(entry.group(5))
                                : -1,
                        "",
                        FileContent.Plain.UNKNOWN),
                directory);
    }

    private boolean put(String shown, Dom0File file, @Nullable String within) {
        String name = ListedNames.read(shown);
        if (name == null) {
            return false;
        }
        String path = absolute(name.startsWith("/") || within == null ? name : within + "/" + name);
        if (path != null && !name.equals(".") && !name.equals("..")) {
            files.put(path, file);
        }
        return path != null;
    }

    private static @Nullable String absolute(@Nullable String path) {
        return path != null && path.startsWith("/") ? Dom0Files.normalise(path) : null;
    }
}
