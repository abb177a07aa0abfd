package xlsim.cfg.spec;

import java.util.ArrayList;
import java.util.List;
import xlsim.cfg.catalogue.lines.ConfigLine;
import xlsim.cfg.finding.Rule;
import xlsim.cfg.finding.Site;
import xlsim.cfg.syntax.CNumber;
import xlsim.libxl.api.config.IoMemRange;
import xlsim.libxl.api.config.IoPortRange;
import xlsim.libxl.api.config.Quota;

/** Ranges of I/O ports, interrupts, device memory and cache colours. */
public final class ResourceSpec {
    private static final long MAX_UINT32 = 0xffffffffL;
    private static final int MAX_COLORS = 1024;

    private ResourceSpec() {}

    public static IoPortRange ioPorts(String text, Site site) {
        CNumber first = CNumber.strtoul(text, 0, 16);
        boolean range = first.end() > 0 && first.isFollowedBy(text, '-');
        CNumber last = range ? CNumber.strtoul(text, first.end() + 1, 16) : first;
        if (!last.isAllOf(text)) {
            boolean fatal = range || first.end() == 0;
            Site.Draft draft = site.draft(
                            fatal ? Rule.BAD_SPEC : Rule.MISREAD_VALUE,
                            "ports are a hexadecimal number or range, as in 2f8-2ff")
                    .xl(ConfigLine.BAD_RESOURCE.with("ioport", text));
            if (fatal) {
                throw draft.refuse();
            }
            draft.report();
        }
        long start = fits(first.value(), "ioport", site);
        return new IoPortRange()
                .with(IoPortRange.FIRST, start)
                .with(IoPortRange.NUMBER, fits(last.value(), "ioport", site) - start + 1);
    }

    public static long irq(String text, Site site) {
        CNumber irq = CNumber.strtoul(text, 0, 10);
        if (!irq.isAllOf(text)) {
            throw site.draft(Rule.BAD_SPEC, "an interrupt is a decimal number")
                    .xl(ConfigLine.BAD_RESOURCE.with("irq", text))
                    .refuse();
        }
        return fits(irq.value(), "irq", site);
    }

    public static IoMemRange ioMemory(String text, Site site) {
        CNumber start = CNumber.strtoul(text, 0, 16);
        CNumber count = CNumber.strtoul(text, start.end() + 1, 16);
        boolean mapped = count.isFollowedBy(text, '@');
        CNumber last = mapped ? CNumber.strtoul(text, count.end() + 1, 16) : count;
        if (start.end() == 0
                || !start.isFollowedBy(text, ',')
                || count.end() == start.end() + 1
                || !last.isAllOf(text)
                || text.endsWith("@")) {
            throw site.draft(Rule.BAD_SPEC, "device memory is FRAME,COUNT or FRAME,COUNT@GUESTFRAME, in hexadecimal")
                    .advice(
                            text.matches("[^,]+,[^,]+,[a-z].*")
                                    ? "only vendors' forks of Xen take a kind of memory after that"
                                    : "")
                    .xl(ConfigLine.BAD_RESOURCE.with("iomem", text))
                    .refuse();
        }
        return new IoMemRange()
                .with(IoMemRange.START, start.value())
                .with(IoMemRange.NUMBER, count.value())
                .with(IoMemRange.GFN, mapped ? last.value() : -1);
    }

    public static Quota quota(String text, Site site) {
        Parameter option = Parameter.of(text, site);
        CNumber value = CNumber.strtoul(option.value(), 0, CNumber.ANY_BASE);
        if (!value.isAllOf(option.value()) || value.value() < 0 || value.value() > MAX_UINT32) {
            throw site.draft(Rule.BAD_SPEC, "a quota is NAME=NUMBER")
                    .xl(ConfigLine.BAD_QUOTA.with(
                            text, option.hasValue() ? "uses illegal value \"" + option.value() + "\"" : "lacks \"=\""))
                    .refuse();
        }
        return new Quota().with(Quota.NAME, option.name()).with(Quota.VALUE, value.value());
    }

    /** The colours of one item, in a list that has some already. */
    public static List<Long> colors(String text, Site site, int already) {
        CNumber first = CNumber.strtoul(text, 0, 10);
        CNumber second = CNumber.strtoul(text, first.end() + 1, 10);
        long last = first.isFollowedBy(text, '-') && second.end() > first.end() + 1 ? second.value() : first.value();
        if (first.end() == 0 || first.value() < 0 || last < 0 || last > MAX_COLORS || already > MAX_COLORS) {
            throw site.draft(Rule.BAD_SPEC, "a colour is a number or a range of them, up to " + MAX_COLORS)
                    .xl(ConfigLine.INVALID_LLC_COLOR_RANGE.with(text))
                    .refuse();
        }
        if (first.value() > last) {
            throw site.draft(Rule.BAD_SPEC, "the range must go from low to high")
                    .xl(ConfigLine.START_LLC_COLOR_IS_GREATER_THAN.with(text))
                    .refuse();
        }
        var colors = new ArrayList<Long>();
        for (long color = first.value(); color <= last; color++) {
            colors.add(color);
        }
        return colors;
    }

    private static long fits(long value, String what, Site site) {
        if (value < 0 || value >= MAX_UINT32) {
            throw site.draft(Rule.BAD_SPEC, "this does not fit in 32 bits")
                    .xl(ConfigLine.TOO_BIG.with(what, value))
                    .refuse();
        }
        return value;
    }
}
