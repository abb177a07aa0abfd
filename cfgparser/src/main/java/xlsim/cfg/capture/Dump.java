package xlsim.cfg.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import xlsim.cfg.syntax.Encodings;

/** The lines of one file, as they were before an editor, a mail program or a terminal had them. */
public record Dump(String name, List<String> lines) {
    /** Above the largest {@code lspci -xxxx} of a real machine. */
    public static final int MAX_BYTES = 16 << 20;

    private static final int MAX_LINE = 16_384;
    private static final int MAX_LINES = 400_000;
    private static final Pattern QUOTING = Pattern.compile("^(?: {0,3}>){1,20} ?");
    private static final Pattern COLOURS = Pattern.compile("\u001b\\[[0-9;?]{0,20}[A-Za-z]");

    public static Dump of(String name, byte[] bytes) {
        String text = Encodings.decode(bytes).replace('\u00a0', ' ').replace('\udca0', ' ');
        var lines = new ArrayList<String>();
        for (String line : (Iterable<String>) text.lines()::iterator) {
            if (line.length() > MAX_LINE || lines.size() == MAX_LINES) {
                throw new CaptureException(name + " is no dump of a host: it has more than " + MAX_LINES
                        + " lines, or one of more than " + MAX_LINE + " characters");
            }
            lines.add(QUOTING.matcher(
                            line.indexOf('\u001b') < 0
                                    ? line
                                    : COLOURS.matcher(line).replaceAll(""))
                    .replaceFirst(""));
        }
        return new Dump(name, lines);
    }

    /** The match of each line that a pattern matches in whole. */
    List<Matcher> matching(Pattern pattern) {
        var matches = new ArrayList<Matcher>();
        for (String line : lines) {
            Matcher matcher = pattern.matcher(line);
            if (matcher.matches()) {
                matches.add(matcher);
            }
        }
        return matches;
    }

    boolean has(Pattern pattern) {
        return lines.stream().anyMatch(line -> pattern.matcher(line).matches());
    }

    /** The rows that follow a header, up to the first line that is neither a row nor blank. */
    List<Matcher> table(Pattern header, Pattern row) {
        var rows = new ArrayList<Matcher>();
        boolean inTable = false;
        for (String line : lines) {
            Matcher matcher = row.matcher(line);
            if (inTable && matcher.matches()) {
                rows.add(matcher);
            } else if (inTable && !line.isBlank()) {
                break;
            } else {
                inTable |= header.matcher(line).matches();
            }
        }
        return rows;
    }

    String text() {
        return String.join("\n", lines) + "\n";
    }
}
