package xlsim.libxl.ops.arch;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import xlsim.hypervisor.board.BoardDevice;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.FrameRange;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.DtDevice;
import xlsim.libxl.ops.state.Libxl;

/** Which guests have a board's interrupts, frames and nodes. Each has what its saved config names, until it is destroyed. */
public record BoardHolders(Libxl libxl, int exceptDomid) {
    public Optional<Domain> ofIrq(long irq) {
        return guests(config -> config.get(BuildInfo.IRQS).contains(irq)).findFirst();
    }

    public Stream<Domain> ofFrames(FrameRange frames) {
        return guests(config -> config.get(BuildInfo.IOMEM).stream()
                .anyMatch(range -> !range.hostFrames().overlap(frames).isEmpty()));
    }

    public Optional<Domain> ofNode(String path) {
        return guests(config -> config.get(DomainConfig.DTDEVS).stream()
                        .anyMatch(node -> node.get(DtDevice.PATH).equalsIgnoreCase(path)))
                .findFirst();
    }

    /** Those that have any part of a device. */
    public List<Domain> of(BoardDevice device) {
        return Stream.of(
                        ofNode(device.path()).stream(),
                        device.irqs().stream().flatMap(irq -> ofIrq(irq).stream()),
                        device.frames().stream().flatMap(this::ofFrames))
                .flatMap(each -> each)
                .distinct()
                .toList();
    }

    private Stream<Domain> guests(Predicate<DomainConfig> has) {
        return libxl.xen().domains().stream()
                .filter(domain -> domain.id() != exceptDomid
                        && !domain.isDying()
                        && has.test(libxl.host().config(domain)));
    }
}
