package xlsim.cli.sandbox.tools.lvm;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import xlsim.hypervisor.inventory.VolumeGroup;

/**
 * A size as LVM's options give it.
 *
 * @param sign 1 or -1 for a change of size, and otherwise 0
 * @param amount in bytes, in extents or in percent
 * @param percentOf what it is a percentage of, such as FREE; or the empty string
 */
record LvmSize(int sign, long amount, boolean isInBytes, String percentOf) {
    private static final String UNITS = "kmgtpe";
    private static final long SECTOR_BYTES = 512;
    private static final Pattern BYTES =
            Pattern.compile("(?i)([+-]?)(\\d{1,15}\\.?\\d*|\\.\\d+)([bskmgtpe]?)(?:(?<=[a-z]).*)?");
    private static final Pattern EXTENTS =
            Pattern.compile("(?i)([+-]?)(\\d{1,10})(?:%(VG|FREE|ORIGIN|PVS|LV|[VFOPL]))?");

    /** A size such as 1.5G, which is in MiB without a unit. */
    static Optional<LvmSize> ofBytes(String text) {
        Matcher size = BYTES.matcher(text);
        if (!size.matches()) {
            return Optional.empty();
        }
        BigDecimal bytes = new BigDecimal(size.group(2))
                .multiply(BigDecimal.valueOf(unit(
                        size.group(3).isEmpty()
                                ? 'm'
                                : Character.toLowerCase(size.group(3).charAt(0)))));
        return bytes.toBigInteger().bitLength() > 62
                ? Optional.empty()
                : Optional.of(new LvmSize(sign(size.group(1)), bytes.longValue(), true, ""));
    }

    /** A count such as 25, or a share such as 100%FREE. */
    static Optional<LvmSize> ofExtents(String text) {
        Matcher size = EXTENTS.matcher(text);
        return size.matches()
                ? Optional.of(new LvmSize(
                        sign(size.group(1)),
                        Long.parseLong(size.group(2)),
                        false,
                        size.group(3) == null
                                ? ""
                                : size.group(3).substring(0, 1).toUpperCase(Locale.ROOT)))
                : Optional.empty();
    }

    /**
     * How many extents it is.
     *
     * @param own those of the volume that is resized or is the origin
     */
    long extents(VolumeGroup group, long own) {
        if (isInBytes) {
            return sign < 0 ? amount / group.extentBytes() : group.extentsFor(amount);
        }
        return switch (percentOf) {
            case "" -> amount;
            case "F" -> group.freeExtents() * amount / 100;
            case "V", "P" -> group.extents() * amount / 100;
            default -> -Math.floorDiv(-own * amount, 100);
        };
    }

    boolean isRoundedIn(VolumeGroup group) {
        return isInBytes && amount % group.extentBytes() != 0;
    }

    /** A size as LVM's messages have it, such as 12.00 MiB. */
    static String inWords(long bytes) {
        String brief = inReport(bytes, 'r', true);
        return bytes == 0
                ? "0   "
                : brief.substring(0, brief.length() - 1) + " "
                        + brief.substring(brief.length() - 1).toUpperCase(Locale.ROOT) + "iB";
    }

    /**
     * A size as a report has it.
     *
     * @param units the letter of {@code --units}. A capital one counts in thousands; h and r choose, and r marks what is rounded up.
     */
    static String inReport(long bytes, char units, boolean suffix) {
        char letter = Character.toLowerCase(units);
        if (letter == 'b' || letter == 's') {
            return bytes / unit(letter) + (suffix ? String.valueOf(Character.toUpperCase(letter)) : "");
        }
        if (bytes == 0) {
            return suffix ? "0 " : "0";
        }
        BigDecimal step = BigDecimal.valueOf(Character.isUpperCase(units) ? 1000 : 1024);
        int power = UNITS.indexOf(letter) + 1;
        while (UNITS.indexOf(letter) < 0
                && (power == 0 || BigDecimal.valueOf(bytes).compareTo(step.pow(power + 1)) >= 0)) {
            power++;
        }
        BigDecimal exact = BigDecimal.valueOf(bytes).divide(step.pow(power), MathContext.DECIMAL64);
        BigDecimal shown = exact.setScale(2, RoundingMode.HALF_EVEN);
        String unit = UNITS.substring(power - 1, power);
        return (letter == 'r' && shown.compareTo(exact) > 0 ? "<" : "") + shown + (suffix ? cased(unit, units) : "");
    }

    private static String cased(String unit, char like) {
        return Character.isUpperCase(like) ? unit.toUpperCase(Locale.ROOT) : unit;
    }

    private static long unit(char letter) {
        return letter == 's' ? SECTOR_BYTES : 1L << (10 * (UNITS.indexOf(letter) + 1));
    }

    private static int sign(String text) {
        return text.isEmpty() ? 0 : Integer.parseInt(text + "1");
    }
}
