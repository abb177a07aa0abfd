package xlsim.cli.xenstore;

import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import xlsim.cfg.finding.Text;
import xlsim.libxl.tree.Utf8;

/** The backslash escapes with which the xenstore tools print and read values. */
final class Escapes {
    private static final String PLAIN = "\\\t\n\r";
    private static final String LETTERS = "\\tnr";
    private static final Pattern ESCAPE =
            Pattern.compile("\\\\(?:x(\\p{XDigit}{1,2})|([0-7]{1,3})|(.))", Pattern.DOTALL);

    private Escapes() {}

    static String escape(String value) {
        var text = new StringBuilder();
        for (byte each : Utf8.encode(value)) {
            int next = each & 0xff;
            if (PLAIN.indexOf(next) >= 0) {
                text.append('\\').append(LETTERS.charAt(PLAIN.indexOf(next)));
            } else if (next >= ' ' && next <= '~') {
                text.append((char) next);
            } else {
                text.append(next < 8 ? "\\00" + next : "\\x" + Text.hex(next, 2));
            }
        }
        return text.toString();
    }

    static String unescape(String text) {
        String bytes = ESCAPE.matcher(new String(Utf8.encode(text), StandardCharsets.ISO_8859_1))
                .replaceAll(escape -> {
                    int letter = escape.group(3) == null ? -1 : LETTERS.indexOf(escape.group(3));
                    int code = escape.group(1) != null
                            ? Integer.parseInt(escape.group(1), 16)
                            : escape.group(2) != null
                                    ? Integer.parseInt(escape.group(2), 8) & 0xff
                                    : letter < 0 ? escape.group(3).charAt(0) : PLAIN.charAt(letter);
                    return Matcher.quoteReplacement(Character.toString(code));
                });
        return Utf8.decode(bytes.getBytes(StandardCharsets.ISO_8859_1));
    }
}
