package xlsim.libxl;

import java.time.Clock;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.random.RandomGenerator;
import xlsim.hypervisor.Errno;
import xlsim.hypervisor.HypercallException;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.fault.Fault;
import xlsim.libxl.fault.Step;

/** What one command works with: the host, a log, the time and a source of randomness. */
public final class Libxl {
    /** The domid of a log line that is about no domain. */
    public static final int NO_DOMAIN = -1;

    private final Host host;
    private final Log log;
    private final Clock clock;
    private final RandomGenerator random;
    private long delayMillis;

    public Libxl(Host host, Log log, Clock clock, RandomGenerator random) {
        this.host = host;
        this.log = log;
        this.clock = clock;
        this.random = random;
    }

    /** The same toolstack, reporting to another log. */
    public Libxl withLog(Log other) {
        return new Libxl(host, other, clock, random);
    }

    public Host host() {
        return host;
    }

    public Xen xen() {
        return host.xen();
    }

    public XenStore store() {
        return host.xen().store();
    }

    public Names names() {
        return host.names();
    }

    public Log log() {
        return log;
    }

    public Clock clock() {
        return clock;
    }

    public RandomGenerator random() {
        return random;
    }

    public static UUID randomUuid(RandomGenerator random) {
        long version4 = (random.nextLong() & ~0xf000L) | 0x4000L;
        return new UUID(version4, (random.nextLong() >>> 2) | Long.MIN_VALUE);
    }

    /** The domain of an id, or the failure of a call that was doing something, such as "Getting domain info". */
    public Domain domain(int domid, String doing) {
        Domain domain = xen().find(domid);
        if (domain == null) {
            throw fail(ErrorCode.DOMAIN_NOTFOUND, domid, doing + ": " + Strerror.of(Errno.ESRCH));
        }
        return domain;
    }

    public Domain domain(int domid) {
        return domain(domid, "Getting domain info");
    }

    /** The id that a number or a name stands for. A number need not be that of a domain. */
    public OptionalInt resolve(String qualifier) {
        long number = 0;
        for (int i = 0; i < qualifier.length(); i++) {
            char digit = qualifier.charAt(i);
            if (digit < '0' || digit > '9') {
                Domain named = names().find(qualifier);
                return named == null ? OptionalInt.empty() : OptionalInt.of(named.id());
            }
            // xl wraps at 32 bits, and would act on another domain; a number that large names none here.
            number = Math.min(number * 10 + (digit - '0'), Integer.MAX_VALUE);
        }
        return OptionalInt.of((int) number);
    }

    public void log(Log.Level level, int domid, String text) {
        boolean guest = domid > 0 && domid < Xen.FIRST_RESERVED_DOMID;
        log.line("libxl", level, guest ? "Domain " + domid + ":" + text : text);
    }

    public void warn(int domid, String text) {
        log(Log.Level.WARNING, domid, text);
    }

    public void advise(String text) {
        log.explain(new Reason.Advice(text));
    }

    /** Logs libxl's line for a failure, and returns the exception to throw. */
    public LibxlException fail(ErrorCode code, int domid, String text) {
        log(Log.Level.ERROR, domid, text);
        return new LibxlException(code);
    }

    public LibxlException fail(ErrorCode code, int domid, String text, String advice) {
        advise(advice);
        return fail(code, domid, text);
    }

    public LibxlException fail(int domid, String doing, HypercallException cause) {
        return fail(ErrorCode.FAIL, domid, doing + ": " + Strerror.of(cause.errno()));
    }

    /** Whether a fault was asked for at this step. If so, the caller must fail as the real step would. */
    public boolean faultAt(Step step, int domid) {
        Fault fault = host.faults().isEmpty() ? null : host.faults().strike(step, domid, names().of(domid));
        if (fault != null) {
            delayMillis += fault.delayMillis();
            advise("step " + step.label() + " failed because a fault was added for it; `xl fault list` shows them");
        }
        return fault != null;
    }

    /** How long faults have asked this command to take. The caller waits, once it has let go of the host. */
    public long delayMillis() {
        return delayMillis;
    }
}
