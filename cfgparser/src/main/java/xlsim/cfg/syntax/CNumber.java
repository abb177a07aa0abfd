package xlsim.cfg.syntax;

/**
 * A number as the C library reads it, which xl's leniency comes from: blanks and a sign may lead, and the reading stops
 * at the first character that is no digit.
 *
 * @param value the number, which for {@code strtoul} is unsigned
 * @param end the index after its last digit; where reading began, if there was none
 * @param overflow whether it did not fit, in which case {@code value} is the nearest that does
 */
public record CNumber(long value, int end, boolean overflow) {
    /** The base that follows the number's prefix: 0x for 16, 0 for 8. */
    public static final int ANY_BASE = 0;

    public static CNumber strtol(String text, int start, int base) {
        CNumber magnitude = magnitude(text, start, base);
        boolean negative = isNegative(text, start);
        if (magnitude.overflow || (magnitude.value < 0 && !(negative && magnitude.value == Long.MIN_VALUE))) {
            return new CNumber(negative ? Long.MIN_VALUE : Long.MAX_VALUE, magnitude.end, true);
        }
        return new CNumber(negative ? -magnitude.value : magnitude.value, magnitude.end, false);
    }

    public static CNumber strtoul(String text, int start, int base) {
        CNumber magnitude = magnitude(text, start, base);
        return magnitude.overflow || !isNegative(text, start)
                ? magnitude
                : new CNumber(-magnitude.value, magnitude.end, false);
    }

    public static int atoi(String text) {
        return (int) strtol(text, 0, 10).value;
    }

    /** Whether this is a number and the whole of a text. */
    public boolean isAllOf(String text) {
        return end > 0 && end == text.length();
    }

    /** Whether a character follows this number in a text. */
    public boolean isFollowedBy(String text, char next) {
        return isAt(text, end, next);
    }

    private static CNumber magnitude(String text, int start, int requestedBase) {
        int index = skipBlanks(text, start);
        if (index < text.length() && (text.charAt(index) == '-' || text.charAt(index) == '+')) {
            index++;
        }
        int base = requestedBase;
        if ((base == ANY_BASE || base == 16)
                && text.regionMatches(true, index, "0x", 0, 2)
                && digit(text, index + 2, 16) >= 0) {
            base = 16;
            index += 2;
        } else if (base == ANY_BASE) {
            base = isAt(text, index, '0') ? 8 : 10;
        }
        int first = index;
        long value = 0;
        boolean overflow = false;
        for (int digit = digit(text, index, base); digit >= 0; digit = digit(text, ++index, base)) {
            overflow |= (value >>> 58) != 0 && Long.compareUnsigned(value, Long.divideUnsigned(-1L - digit, base)) > 0;
            value = value * base + digit;
        }
        return new CNumber(overflow ? -1 : value, index == first ? start : index, overflow);
    }

    private static boolean isNegative(String text, int start) {
        return isAt(text, skipBlanks(text, start), '-');
    }

    private static boolean isAt(String text, int index, char wanted) {
        return index < text.length() && text.charAt(index) == wanted;
    }

    private static int skipBlanks(String text, int start) {
        int index = start;
        while (index < text.length() && " \t\n\r\f\013".indexOf(text.charAt(index)) >= 0) {
            index++;
        }
        return index;
    }

    private static int digit(String text, int index, int base) {
        return index < text.length() && text.charAt(index) < 128 ? Character.digit(text.charAt(index), base) : -1;
    }
}
