package xlsim.cfg.capture;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import xlsim.libxl.Host;
import xlsim.libxl.host.HostBuilder;

/** The dumps of one host, each recognised by its content. */
public final class Capture {
    private final List<Dump> infos = new ArrayList<>();
    private final DomainDumps domains = new DomainDumps();
    private final List<String> assumptions = new ArrayList<>();
    private BootLog log = BootLog.NONE;

    /** Takes what a dump holds, and returns whether it holds anything. */
    public boolean add(Dump dump) {
        boolean known = domains.read(dump);
        if (InfoDump.recognises(dump)) {
            infos.add(dump);
            known = true;
        }
        if (BootLog.recognises(dump)) {
            log = BootLog.read(dump);
            known = true;
        }
        return known;
    }

    /** Whether the dumps describe a machine, and so make a new host. */
    public boolean hasTopology() {
        return !infos.isEmpty();
    }

    /** What had to be assumed so far. */
    public List<String> assumptions() {
        return Collections.unmodifiableList(assumptions);
    }

    public Host newHost(Clock clock) {
        try {
            return HostBuilder.boot(
                    new XenMachine(InfoDump.read(infos), log, domains, assumptions).describe(clock.millis() / 1000));
        } catch (IllegalArgumentException e) {
            throw new CaptureException("the dumps describe no possible host: " + e.getMessage());
        }
    }
}
