package xlsim.libxl.api;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.value.DomainType;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Nic;
import xlsim.libxl.api.fleet.Arrangement;
import xlsim.libxl.api.fleet.Fleet;
import xlsim.libxl.api.fleet.Member;
import xlsim.libxl.api.fleet.Newcomer;
import xlsim.libxl.api.fleet.Plan;
import xlsim.libxl.api.packing.Deadline;

/** Small hosts, named h0, h1 and so on, each of which has room for a little less than 14 GiB. */
final class FleetFixture {
    static final Deadline NEVER = new Deadline(() -> 0, 1L << 40);
    static final MigrationRequest.Arrival PLAIN = new MigrationRequest.Arrival((config, host) -> config, false, true);

    private final List<HostFixture> hosts;

    FleetFixture(HostFixture... hosts) {
        this.hosts = List.of(hosts);
    }

    static FleetFixture of(int count) {
        return new FleetFixture(
                Stream.generate(HostFixture::builtIn).limit(count).toArray(HostFixture[]::new));
    }

    static DomainConfig guest(String name, int gib) {
        return Guests.of(DomainType.PV, name, 1024L * gib);
    }

    static DomainConfig onBridge(DomainConfig config, String bridge) {
        return config.plus(DomainConfig.NICS, new Nic().with(Nic.BRIDGE, bridge));
    }

    static DomainConfig onDisk(DomainConfig config, String path) {
        return config.plus(DomainConfig.DISKS, Guests.disk(path, "xvda"));
    }

    static Newcomer newcomer(DomainConfig config) {
        return new Newcomer(config.name(), member -> new Newcomer.Config(config));
    }

    /** Each step in a few words, such as {@code web h0>h1}. */
    static List<String> steps(Plan plan) {
        return plan.steps().stream()
                .map(step -> {
                    if (step instanceof Plan.Migrate move) {
                        return move.operand() + " " + move.host() + ">" + move.target();
                    }
                    return (step instanceof Plan.Create create ? create.guest() : "down") + " " + step.host();
                })
                .toList();
    }

    HostFixture host(int index) {
        return hosts.get(index);
    }

    FleetFixture with(int host, DomainConfig... guests) {
        Stream.of(guests).forEach(host(host)::create);
        return this;
    }

    FleetFixture lackingBridge(int host, String bridge) {
        host(host).changeDom0(dom0 -> dom0.withLinks(dom0.links().with(bridge, Dom0Links.Kind.MISSING)));
        return this;
    }

    FleetFixture declaring(int host, String path, Backing.Sharing sharing) {
        host(host).changeDom0(dom0 -> dom0.withStorage(dom0.storage().declaring(path, sharing)));
        return this;
    }

    Fleet fleet() {
        return new Fleet(IntStream.range(0, hosts.size())
                .mapToObj(index -> Member.of("h" + index, host(index).scratch(), PLAIN))
                .toList());
    }

    Plan drain() {
        return fleet().drain(Set.of("h0"), NEVER);
    }

    Arrangement place(DomainConfig... guests) {
        return fleet().place(Stream.of(guests).map(FleetFixture::newcomer).toList(), NEVER);
    }
}
