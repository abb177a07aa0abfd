package xlsim.cfg.devicetree;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import xlsim.cfg.syntax.Paste;
import xlsim.cfg.syntax.Tokens;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.libxl.util.tree.Utf8;

/** The words and numbers of dtc's text. */
final class DtsScanner {
    private static final Pattern DIRECTIVE =
            Pattern.compile("#[ \\t]*+(?:include|define|undef|ifdef|ifndef|if)\\b(?!-)|/include/|/incbin/");
    private static final Pattern LINE_MARK = Pattern.compile("#(?:line)? \\d");
    private static final Pattern NUMBER =
            Pattern.compile("(?:0[xX](\\p{XDigit}{1,16})|(0[0-7]{0,21})|([1-9]\\d{0,18}))[UL]{0,3}(?!\\w)");
    private static final Pattern ESCAPE = Pattern.compile("([0-7]{1,3})|x(\\p{XDigit}{1,2})|(.)");
    private static final Pattern UNARY_OPERATOR = Pattern.compile("[-~!]");
    private static final Pattern OPERATOR = Pattern.compile("\\|\\||&&|[=!<>]=|<<|>>|[-+*/%&|^<>]");

    /** From the one that binds least. */
    private static final List<List<String>> PRECEDENCE = Stream.of(
                    "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %")
            .map(level -> Tokens.split(level, " "))
            .toList();

    private static final int MAX_NESTING = 100;

    private final String text;
    private int at;

    DtsScanner(String text, int start) {
        this.text = text;
        at = start;
    }

    /** Where the next word begins. */
    int position() {
        while (at < text.length()) {
            if (Character.isWhitespace(text.charAt(at))) {
                at++;
            } else if (text.startsWith("/*", at)) {
                at = after("*/", at + 2);
            } else if (text.startsWith("//", at)
                    || (text.charAt(at) == '#' && looksAt(LINE_MARK).isPresent())) {
                at = after("\n", at);
            } else {
                break;
            }
        }
        return at;
    }

    boolean isAtEnd() {
        return position() == text.length();
    }

    boolean sees(String word) {
        return text.startsWith(word, position());
    }

    boolean takes(String word) {
        boolean isThere = sees(word);
        at += isThere ? word.length() : 0;
        return isThere;
    }

    Optional<String> take(Pattern pattern) {
        position();
        return consume(pattern).map(Matcher::group);
    }

    void expect(String word) {
        if (!takes(word)) {
            throw expected("\"" + word + "\"");
        }
    }

    void refuseDirective() {
        position();
        looksAt(DIRECTIVE).ifPresent(directive -> {
            throw needsPreprocessor(directive.group());
        });
    }

    /** The bytes of a string, whose opening quote has been taken. */
    byte[] string() {
        var bytes = new ByteArrayOutputStream();
        while (at < text.length() && text.charAt(at) != '"') {
            bytes.writeBytes(character());
        }
        expect("\"");
        return bytes.toByteArray();
    }

    /** A number, a character, or an expression in brackets. */
    long integer() {
        return primary(0);
    }

    TreeException expected(String what) {
        refuseDirective();
        return error(what + " is expected"
                + (isAtEnd()
                        ? ", and the text ends"
                        : " before "
                                + Paste.excerpt(text.substring(at, Math.min(after("\n", at), at + 30))
                                        .strip())));
    }

    TreeException error(String what) {
        return new TreeException("in line "
                + (1
                        + text.substring(0, at)
                                .chars()
                                .filter(each -> each == '\n')
                                .count()) + ", " + what);
    }

    private long primary(int depth) {
        if (depth > MAX_NESTING) {
            throw error("an expression is nested too deeply");
        }
        if (takes("(")) {
            long value = conditional(depth + 1);
            expect(")");
            return value;
        }
        if (takes("'") && at < text.length()) {
            long value = Byte.toUnsignedLong(character()[0]);
            expect("'");
            return value;
        }
        Matcher number = consume(NUMBER).orElseThrow(() -> looksAt(Pattern.compile("[A-Za-z_]\\w{0,60}"))
                .map(macro -> needsPreprocessor(macro.group()))
                .orElseGet(() -> expected("a number")));
        if (number.group(1) != null) {
            return Long.parseUnsignedLong(number.group(1), 16);
        }
        return number.group(2) != null
                ? Long.parseUnsignedLong(number.group(2), 8)
                : Long.parseUnsignedLong(number.group(3));
    }

    private long conditional(int depth) {
        long condition = binary(0, depth);
        if (!takes("?")) {
            return condition;
        }
        long then = conditional(depth + 1);
        expect(":");
        long otherwise = conditional(depth + 1);
        return condition != 0 ? then : otherwise;
    }

    private long binary(int level, int depth) {
        if (level == PRECEDENCE.size()) {
            return unary(depth);
        }
        long value = binary(level + 1, depth);
        for (position();
                looksAt(OPERATOR)
                        .filter(next -> PRECEDENCE.get(level).contains(next.group()))
                        .isPresent();
                position()) {
            value = apply(take(OPERATOR).orElseThrow(), value, binary(level + 1, depth));
        }
        return value;
    }

    private long unary(int depth) {
        String operator = depth > MAX_NESTING ? "" : take(UNARY_OPERATOR).orElse("");
        return switch (operator) {
            case "-" -> -unary(depth + 1);
            case "~" -> ~unary(depth + 1);
            case "!" -> truth(unary(depth + 1) == 0);
            default -> primary(depth);
        };
    }

    private long apply(String operator, long left, long right) {
        if (right == 0 && (operator.equals("/") || operator.equals("%"))) {
            throw error("a number is divided by zero");
        }
        int order = Long.compareUnsigned(left, right);
        return switch (operator) {
            case "||" -> truth(left != 0 || right != 0);
            case "&&" -> truth(left != 0 && right != 0);
            case "|" -> left | right;
            case "^" -> left ^ right;
            case "&" -> left & right;
            case "==" -> truth(order == 0);
            case "!=" -> truth(order != 0);
            case "<" -> truth(order < 0);
            case ">" -> truth(order > 0);
            case "<=" -> truth(order <= 0);
            case ">=" -> truth(order >= 0);
            case "<<" -> right >>> 6 == 0 ? left << right : 0;
            case ">>" -> right >>> 6 == 0 ? left >>> right : 0;
            case "+" -> left + right;
            case "-" -> left - right;
            case "*" -> left * right;
            case "/" -> Long.divideUnsigned(left, right);
            default -> Long.remainderUnsigned(left, right);
        };
    }

    private byte[] character() {
        int first = text.codePointAt(at);
        at += Character.charCount(first);
        if (first != '\\') {
            return Utf8.encode(Character.toString(first));
        }
        Matcher escape = consume(ESCAPE).orElseThrow(() -> error("a backslash ends the line"));
        if (escape.group(3) == null) {
            return new byte[] {
                (byte)
                        (escape.group(1) != null
                                ? Integer.parseInt(escape.group(1), 8)
                                : Integer.parseInt(escape.group(2), 16))
            };
        }
        int control = "abtnvfr".indexOf(escape.group(3));
        return control < 0 ? Utf8.encode(escape.group(3)) : new byte[] {(byte) ('\007' + control)};
    }

    private TreeException needsPreprocessor(String word) {
        return error(
                word
                        + " needs other files or the C preprocessor; give the .dtb that the kernel's `make dtbs` builds, or compile it with `cpp -nostdinc -undef -x assembler-with-cpp -I LINUX/include FILE | dtc -i DIRECTORY -O dtb -o board.dtb`");
    }

    private Optional<Matcher> looksAt(Pattern pattern) {
        return Optional.of(pattern.matcher(text).region(at, text.length())).filter(Matcher::lookingAt);
    }

    private Optional<Matcher> consume(Pattern pattern) {
        Optional<Matcher> found = looksAt(pattern);
        found.ifPresent(match -> at = match.end());
        return found;
    }

    private int after(String end, int from) {
        int found = text.indexOf(end, from);
        return found < 0 ? text.length() : found + end.length();
    }

    private static long truth(boolean holds) {
        return holds ? 1 : 0;
    }
}
