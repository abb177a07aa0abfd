package xlsim.libxl.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.domain.Vcpu;
import xlsim.hypervisor.topology.IdSet;
import xlsim.hypervisor.topology.NodeSet;
import xlsim.libxl.Libxl;
import xlsim.libxl.LibxlException;
import xlsim.libxl.Log;
import xlsim.libxl.Reason;
import xlsim.libxl.config.DomainConfig;
import xlsim.libxl.domain.CreateOptions;
import xlsim.libxl.domain.Creation;
import xlsim.libxl.memory.Footprint;
import xlsim.libxl.pci.PciBackend;
import xlsim.libxl.pci.ReservedMemory;
import xlsim.libxl.placement.Placement;

/**
 * What came of creating one guest.
 *
 * @param built null if the guest does not start
 * @param problems the lines that libxl logged
 */
public record Outcome(
        String name,
        Placement placement,
        @Nullable Built built,
        List<ReservedMemory.Region> regions,
        List<String> problems,
        List<Reason> reasons) {
    /**
     * A guest that has started.
     *
     * @param home the nodes that its vCPUs prefer
     * @param localPages how many of its pages are near the vCPUs
     */
    public record Built(
            Domain domain, NodeSet home, Footprint footprint, long localPages, List<PciBackend.Slot> slots) {
        /** The nodes that its memory is to come from, which `xl list -n` shows. */
        public NodeSet nodes() {
            return domain.memory().nodeAffinity();
        }

        /** A vCPU of a guest that was never placed runs anywhere, so each page is near it only one time in so many. */
        public static Built of(Libxl libxl, Domain domain, Placement placement) {
            Xen xen = libxl.xen();
            IdSet pool = xen.scheduling().poolOf(domain).cpus();
            IdSet preferred = IdSet.EMPTY;
            for (Vcpu vcpu : domain.vcpus()) {
                IdSet allowed = vcpu.hard().and(pool);
                preferred = preferred.or(allowed.intersects(vcpu.soft()) ? allowed.and(vcpu.soft()) : allowed);
            }
            NodeSet home = xen.topology().nodesOf(preferred);
            Footprint footprint = Footprint.of(xen, domain);
            boolean roams = !(placement instanceof Placement.Chosen)
                    && preferred.equals(pool)
                    && domain.memory().vnodeToPnode().isEmpty();
            return new Built(
                    domain,
                    home,
                    footprint,
                    footprint.pagesOn(home) / (roams ? Math.max(1, home.size()) : 1),
                    PciBackend.list(libxl, domain.id()));
        }
    }

    /** Creates a guest on a host, which is meant to be a copy. */
    public static Outcome of(Libxl on, DomainConfig config, CreateOptions options) {
        var log = new Log.Recording();
        Libxl libxl = on.withLog(log);
        Placement placement = Placement.Skipped.TURNED_OFF;
        List<ReservedMemory.Region> regions = List.of();
        Built built = null;
        try {
            Creation creation = Creation.begin(libxl, config, options);
            placement = creation.placement();
            regions = creation.reservedMemory().regions();
            creation.complete();
            built = Built.of(libxl, creation.domain(), placement);
        } catch (LibxlException logged) {
            // The log has the reason, and the outcome has the log.
        }
        return new Outcome(config.name(), placement, built, regions, log.problems(), log.reasons());
    }

    /** The line at which the creation ended, leaving out those that it went on after. */
    public String failure() {
        return problems.stream()
                .map(line -> line.strip().replaceFirst("^(Domain \\d+:|panic: )", ""))
                .filter(
                        line -> !line.matches(
                                "(?s)(NUMA placement failed|System has|Ignoring RDM|The kernel doesn't|XSM Disabled|.* not bound to a driver).*"))
                .findFirst()
                .orElse("libxl refuses it");
    }
}
