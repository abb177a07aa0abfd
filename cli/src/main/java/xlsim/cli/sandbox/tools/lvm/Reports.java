package xlsim.cli.sandbox.tools.lvm;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.sandbox.tools.call.ToolOptions;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.StorageApi;
import xlsim.libxl.util.tree.Json;
import xlsim.libxl.util.tree.Value;

/** {@code lvs}, {@code vgs} and {@code pvs}. */
final class Reports {
    static final String OPTIONS =
            "-o,--options= -O,--sort= -S,--select= --units= --separator= --noheadings --nosuffix --nameprefixes --unquoted --unbuffered --aligned --rows -a,--all --binary --segments --foreign --shared";

    private static final Pattern CONDITION =
            Pattern.compile("\\s*(\\w+)\\s*(=~|!~|!=|=)\\s*(?:\"([^\"]*)\"|'([^']*)'|\\{?([^\\s}]*)}?)\\s*");

    private final LvmCall lvm;
    private final ToolOptions options;
    private final String kind;

    private Reports(LvmCall lvm, String kind) {
        this.lvm = lvm;
        this.kind = kind;
        options = lvm.options();
    }

    static void volumes(LvmCall lvm) {
        new Reports(lvm, "lv")
                .print(
                        volumeRows(lvm),
                        "lv_name,vg_name,lv_attr,lv_size,pool_lv,origin,data_percent,metadata_percent,move_pv,mirror_log,copy_percent,convert_lv",
                        "vg_name,lv_name");
    }

    static void volumeGroups(LvmCall lvm) {
        boolean hasVolumes =
                lvm.options().all("--options").stream().anyMatch(names -> names.matches(".*\\blv_(?!count).*"));
        new Reports(lvm, "vg")
                .print(
                        hasVolumes
                                ? volumeRows(lvm)
                                : groups(lvm).stream()
                                        .map(group -> new LvmFields.Row(
                                                group,
                                                null,
                                                false,
                                                LvmFields.devicesOf(group).get(0)))
                                        .toList(),
                        "vg_name,pv_count,lv_count,snap_count,vg_attr,vg_size,vg_free",
                        "vg_name");
    }

    static void physicalVolumes(LvmCall lvm) {
        List<String> named = lvm.options().operands();
        List<LvmFields.Row> rows = lvm.look(StorageApi::groups).stream()
                .flatMap(group -> LvmFields.devicesOf(group).stream()
                        .map(device -> new LvmFields.Row(group, null, false, device)))
                .filter(row -> named.isEmpty() || named.contains(row.device()))
                .toList();
        named.stream()
                .filter(device -> rows.stream().noneMatch(row -> row.device().equals(device)))
                .forEach(device -> lvm.complain("Failed to find physical volume \"" + device + "\"."));
        new Reports(lvm, "pv").print(rows, "pv_name,vg_name,pv_fmt,pv_attr,pv_size,pv_free", "pv_name");
    }

    /** The groups that the operands name, or all. */
    static List<VolumeGroup> groups(LvmCall lvm) {
        var groups = new ArrayList<>(
                lvm.options().operands().isEmpty() ? lvm.look(StorageApi::groups) : List.<VolumeGroup>of());
        lvm.forEach(
                lvm.options().operands(),
                operand -> groups.add(lvm.look(
                        storage -> storage.group(LvmCall.nameOf(operand).group()))));
        return groups;
    }

    /** The volumes that the operands name, or all, in the order they were made. */
    static List<LvmFields.Row> volumeRows(LvmCall lvm) {
        var named = new HashSet<VolumeName>();
        lvm.forEach(lvm.options().operands(), operand -> named.addAll(lvm.volumesOf(operand)));
        return lvm.look(storage -> storage.groups().stream()
                .flatMap(group -> group.volumes().stream()
                        .filter(volume -> lvm.options().operands().isEmpty() || named.contains(group.nameOf(volume)))
                        .map(volume -> new LvmFields.Row(
                                group,
                                volume,
                                storage.holderOf(group, volume).isPresent(),
                                LvmFields.devicesOf(group).get(0))))
                .toList());
    }

    /** A size in the units that are asked for. */
    static String size(LvmCall lvm, long bytes) {
        String units = lvm.options().value("--units").orElse("r");
        if (!units.matches("(?i)[rhbskmgtpe]")) {
            throw lvm.call().fail(LvmCall.MISUSED, "  Invalid argument for --units: " + units, LvmCall.NOT_PARSED);
        }
        return LvmSize.inReport(bytes, units.charAt(0), !lvm.options().has("--nosuffix") || units.matches("(?i)[rh]"));
    }

    private void print(List<LvmFields.Row> all, String usual, String usualOrder) {
        lvm.refuse("--rows", "--segments", "--binary");
        List<LvmFields.Column> columns = columns(usual);
        Predicate<LvmFields.Row> isSelected =
                options.value("--select").map(this::selection).orElse(row -> true);
        List<List<String>> rows = all.stream()
                .filter(isSelected)
                .sorted(order(options.value("--sort").orElse(usualOrder)))
                .map(row -> columns.stream().map(column -> cell(column, row)).toList())
                .toList();
        if (options.value("--reportformat").orElse("basic").startsWith("json")) {
            printJson(columns, rows);
        } else if (!rows.isEmpty()) {
            printTable(columns, rows);
        }
        lvm.end();
    }

    private List<LvmFields.Column> columns(String usual) {
        var names = new ArrayList<>(Tokens.split(usual, ","));
        boolean isReplaced = false;
        for (String given : options.all("--options")) {
            List<String> listed = Tokens.split(given.replaceFirst("^[+-]", ""), ",");
            if (given.startsWith("-")) {
                names.removeIf(name -> listed.stream()
                        .anyMatch(
                                each -> column(each).name().equals(column(name).name())));
                continue;
            }
            if (!given.startsWith("+") && !isReplaced) {
                names.clear();
                isReplaced = true;
            }
            names.addAll(listed);
        }
        return names.stream().map(this::column).toList();
    }

    private LvmFields.Column column(String name) {
        return LvmFields.named(kind + "_", name)
                .orElseThrow(() -> lvm.call().notModelled("the field " + name, LvmCall.FAILED));
    }

    private String cell(LvmFields.Column column, LvmFields.Row row) {
        Object value = column.value().apply(row);
        return column.type() == LvmFields.Type.BYTES && value instanceof Long bytes
                ? size(lvm, bytes)
                : value.toString();
    }

    private Comparator<LvmFields.Row> order(String keys) {
        Comparator<LvmFields.Row> order = Comparator.comparingInt(any -> 0);
        for (String key : Tokens.split(keys, ",")) {
            Function<LvmFields.Row, Object> value =
                    column(key.replaceFirst("^[+-]", "")).value();
            Comparator<LvmFields.Row> next = Comparator.comparing(row -> value.apply(row) instanceof Number number
                    ? Text.zeroPadded(number.longValue(), 20)
                    : value.apply(row).toString());
            order = order.thenComparing(key.startsWith("-") ? next.reversed() : next);
        }
        return order;
    }

    /** Comparisons of texts, joined by and and or, without brackets. */
    private Predicate<LvmFields.Row> selection(String text) {
        List<List<Predicate<LvmFields.Row>>> alternatives = Stream.of(text.split("\\|\\||#", -1))
                .map(all ->
                        Stream.of(all.split("&&|,", -1)).map(this::condition).toList())
                .toList();
        return row -> alternatives.stream().anyMatch(all -> all.stream().allMatch(condition -> condition.test(row)));
    }

    private Predicate<LvmFields.Row> condition(String text) {
        Matcher parts = CONDITION.matcher(text);
        if (!parts.matches() || column(parts.group(1)).type() == LvmFields.Type.BYTES) {
            throw lvm.call().notModelled("the selection " + text.strip(), LvmCall.FAILED);
        }
        LvmFields.Column column = column(parts.group(1));
        String wanted = Stream.of(parts.group(3), parts.group(4), parts.group(5))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
        Predicate<String> matches;
        try {
            matches = parts.group(2).endsWith("~")
                    ? Pattern.compile(wanted).asPredicate()
                    : value -> List.of(value.split(",", -1)).contains(wanted);
        } catch (PatternSyntaxException e) {
            throw lvm.fail("Selection syntax error at '" + text.strip() + "'.");
        }
        Predicate<String> holds = parts.group(2).startsWith("!") ? matches.negate() : matches;
        return row -> holds.test(cell(column, row));
    }

    private void printTable(List<LvmFields.Column> columns, List<List<String>> rows) {
        boolean hasPrefixes = options.has("--nameprefixes");
        boolean isAligned = options.has("--aligned") || !(options.has("--separator") || hasPrefixes);
        String separator = options.value("--separator").orElse(" ");
        String quote = options.has("--unquoted") ? "" : "'";
        for (int line = options.has("--noheadings") ? 0 : -1; line < rows.size(); line++) {
            var cells = new StringJoiner(separator, "  ", "");
            for (int i = 0; i < columns.size(); i++) {
                LvmFields.Column column = columns.get(i);
                int index = i;
                int width = isAligned
                        ? rows.stream()
                                .mapToInt(row -> row.get(index).length())
                                .reduce(
                                        Math.max(
                                                column.width(), column.heading().length()),
                                        Math::max)
                        : 0;
                String cell = line < 0 ? column.heading() : rows.get(line).get(i);
                String padding = " ".repeat(Math.max(0, width - cell.length()));
                if (hasPrefixes && line >= 0) {
                    cells.add("LVM2_" + column.name().toUpperCase(Locale.ROOT) + "=" + quote + cell + quote);
                } else {
                    cells.add(line < 0 || column.type() == LvmFields.Type.TEXT ? cell + padding : padding + cell);
                }
            }
            lvm.call().out().line(cells.toString());
        }
    }

    private void printJson(List<LvmFields.Column> columns, List<List<String>> rows) {
        String objects = rows.stream()
                .map(row -> IntStream.range(0, columns.size())
                        .mapToObj(i -> "\"" + columns.get(i).name() + "\":"
                                + Json.indented(Value.of(row.get(i))).strip())
                        .collect(Collectors.joining(", ", " ".repeat(18) + "{", "}")))
                .collect(Collectors.joining(",\n"));
        lvm.call()
                .out()
                .print("  {\n      \"report\": [\n          {\n              \"" + kind + "\": [\n" + objects
                        + (rows.isEmpty() ? "" : "\n")
                        + "              ]\n          }\n      ]\n      ,\n      \"log\": [\n      ]\n  }\n");
    }
}
