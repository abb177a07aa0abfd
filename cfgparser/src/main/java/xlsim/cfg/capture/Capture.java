package xlsim.cfg.capture;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import xlsim.hypervisor.HypercallException;
import xlsim.libxl.Host;
import xlsim.libxl.Libxl;
import xlsim.libxl.Log;
import xlsim.libxl.host.HostBuilder;

/** The dumps of one host, each recognised by its content. */
public final class Capture {
    private final List<Dump> infos = new ArrayList<>();
    private final DomainDumps domains = new DomainDumps();
    private final List<String> assumptions = new ArrayList<>();
    private final DeviceDumps devices = new DeviceDumps();
    private final List<Dump> bare = new ArrayList<>();
    private BootLog log = BootLog.NONE;

    /** Takes what a dump holds, and returns whether it holds anything. */
    public boolean add(Dump dump) {
        if (HwlocDump.recognises(dump) || NumactlDump.recognises(dump)) {
            bare.add(HwlocDump.recognises(dump) ? 0 : bare.size(), dump);
            return true;
        }
        boolean known = domains.read(dump);
        known |= devices.read(dump);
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
        return !infos.isEmpty() || !bare.isEmpty();
    }

    /** What had to be assumed so far. */
    public List<String> assumptions() {
        return assumptions.stream().distinct().toList();
    }

    /** Adds the devices of dumps that have no topology to a host, and returns in words what it added. */
    public List<String> mergeInto(Libxl libxl) {
        devices.requireSomething();
        return devices.mergeInto(libxl, assumptions);
    }

    public Host newHost(Clock clock) {
        try {
            if (infos.isEmpty()) {
                return install(clock);
            }
            var guests = new RunningGuests(
                    domains,
                    new XenMachine(InfoDump.read(infos), log, domains, assumptions).describe(clock.millis() / 1000),
                    assumptions);
            var libxl = new Libxl(
                    HostBuilder.boot(guests.withoutGuests()), new Log.Recording(), clock, new SplittableRandom(0));
            devices.mergeInto(libxl, assumptions);
            guests.addTo(libxl);
            return libxl.host();
        } catch (IllegalArgumentException | HypercallException e) {
            throw new CaptureException("the dumps describe no possible host: " + e.getMessage());
        }
    }

    /** A host of the best dump of a machine without Xen: hwloc's, or else numactl's. */
    private Host install(Clock clock) {
        Dump dump = bare.get(0);
        Host host = (HwlocDump.recognises(dump)
                        ? HwlocDump.read(dump, assumptions)
                        : NumactlDump.read(dump, assumptions))
                .install(clock, assumptions);
        devices.mergeInto(new Libxl(host, new Log.Recording(), clock, new SplittableRandom(0)), assumptions);
        return host;
    }
}
