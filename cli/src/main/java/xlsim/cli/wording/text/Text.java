package xlsim.cli.wording.text;

import java.util.List;
import xlsim.cfg.syntax.Tokens;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.IdSet;
import xlsim.hypervisor.value.NodeSet;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.util.tree.Utf8;

/** The little formatting that tables need. {@code String.format} would cost every command start-up time. */
public final class Text {
    private Text() {}

    /** As C's {@code %-Ns}, which counts bytes. */
    public static String left(Object value, int width) {
        String text = value.toString();
        return text + padding(text, width);
    }

    /** As C's {@code %Ns}. */
    public static String right(Object value, int width) {
        String text = value.toString();
        return padding(text, width) + text;
    }

    public static String zeroPadded(long number, int width) {
        return right(number, width).replace(' ', '0');
    }

    public static String hex(long number, int width) {
        return right(Long.toHexString(number), width).replace(' ', '0');
    }

    /** A number of thousandths, to one decimal place. */
    public static String thousandths(long thousandths) {
        long tenths = (thousandths + 50) / 100;
        return tenths / 10 + "." + tenths % 10;
    }

    /** A share in percent, to one decimal place. */
    public static String precisePercent(long part, long whole) {
        return thousandths(Math.round(100_000.0 * part / Math.max(1, whole)));
    }

    /** The addresses of some frames, the last one included. */
    public static String span(FrameRange frames) {
        return "0x" + Long.toHexString(frames.start() << Pages.SHIFT) + "-0x"
                + Long.toHexString((frames.end() << Pages.SHIFT) - 1);
    }

    /** A place on a guest's PCI bus, such as 05.0. */
    public static String devfn(int devfn) {
        return hex(devfn >> 3, 2) + "." + (devfn & 7);
    }

    public static String joined(List<?> values) {
        return String.join(", ", values.stream().map(Object::toString).toList());
    }

    public static String nodes(NodeSet nodes) {
        if (nodes.isEmpty()) {
            return "no node";
        }
        return (nodes.size() == 1 ? "node " : "nodes ") + nodes;
    }

    /** An amount of memory in MiB, the unit of configs and of {@code xl info}; in KiB where it is less than one. */
    public static String size(long pages) {
        return pages > 0 && pages < Pages.PER_MIB ? Pages.toKib(pages) + " KiB" : Pages.toMib(pages) + " MiB";
    }

    /** An amount of memory without rounding. */
    public static String exactSize(long pages) {
        return pages % Pages.PER_MIB == 0 ? size(pages) : Pages.toKib(pages) + " KiB";
    }

    /** A size that is a power of two, in the largest unit that it has a whole number of. */
    public static String bytes(long size) {
        int unit = Math.min(4, Long.numberOfTrailingZeros(size) / 10);
        return (size >> (10 * unit)) + " "
                + List.of("bytes", "KiB", "MiB", "GiB", "TiB").get(unit);
    }

    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** A share, rounded down so that only the whole is 100%. */
    public static int percent(long part, long whole) {
        return whole == 0 ? 0 : (int) (100.0 * part / whole);
    }

    /**
     * A text in which nothing can act on a terminal: control characters, and those that reorder text, are spelt out.
     *
     * @param keepsLayout whether line ends and tabs stay as they are
     */
    public static String escapeControls(String text, boolean keepsLayout) {
        var safe = new StringBuilder();
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            i += Character.charCount(c);
            if (Utf8.isRawByte(c) || (Character.isISOControl(c) && !(keepsLayout && (c == '\n' || c == '\t')))) {
                safe.append("\\x").append(hex(c & 0xff, 2));
            } else if ((c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069)) {
                safe.append("\\u").append(hex(c, 4));
            } else {
                safe.appendCodePoint(c);
            }
        }
        return safe.toString();
    }

    /** A paragraph in lines of at most a width. */
    public static String wrap(String paragraph, int width) {
        var text = new StringBuilder();
        int column = 0;
        for (String word : Tokens.split(paragraph, " ")) {
            if (column > 0 && column + 1 + word.length() > width) {
                text.append('\n');
                column = 0;
            }
            text.append(column > 0 ? " " : "").append(word);
            column += (column > 0 ? 1 : 0) + word.length();
        }
        return text + "\n";
    }

    private static String padding(String text, int width) {
        return " ".repeat(Math.max(0, width - Utf8.encode(text).length));
    }

    /** A set as xl prints it, of the ids below a limit. */
    public static String ids(IdSet ids, int limit) {
        IdSet shown = ids.and(IdSet.firstN(limit));
        if (shown.isEmpty()) {
            return "none";
        }
        return shown.size() == limit ? "all" : shown.toString();
    }

    /** Up to three values, or two and how many more there are. */
    public static String some(List<?> all) {
        return all.size() <= 3 ? joined(all) : joined(all.subList(0, 2)) + " and " + (all.size() - 2) + " more";
    }

    /** Some words as a POSIX shell is to read them, on one line that is safe on a terminal. */
    public static String shellWords(List<String> words) {
        return String.join(" ", words.stream().map(Text::shellWord).toList());
    }

    /** A shell drops the line ends after what a command prints, so those come from the end of its own IFS. */
    private static String shellWord(String word) {
        if (word.matches("[\\w@%+=:,./-]+")) {
            return word;
        }
        if (escapeControls(word, false).equals(word)) {
            return "'" + word.replace("'", "'\\''") + "'";
        }
        String body = word.replaceFirst("\\n+\\z", "");
        var format = new StringBuilder();
        body.codePoints().mapToObj(Character::toString).forEach(character -> {
            if (character.equals("\n")) {
                format.append("\\n");
            } else if (escapeControls(character, false).equals(character)
                    && !"\\%'".contains(character)
                    && !(character.equals("-") && format.isEmpty())) {
                format.append(character);
            } else {
                for (byte octet : Utf8.encode(character)) {
                    format.append('\\')
                            .append(Integer.toOctalString(0x200 | (octet & 0xff))
                                    .substring(1));
                }
            }
        });
        return "\"$(printf '" + format + "')" + "${IFS#??}".repeat(word.length() - body.length()) + "\"";
    }
}
