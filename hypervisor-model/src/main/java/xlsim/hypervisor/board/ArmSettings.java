package xlsim.hypervisor.board;

import java.util.Optional;
import xlsim.hypervisor.hardware.Platform;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.HypercallCheck;

/** What {@code XEN_DOMCTL_createdomain} is told only on Arm.
 *
 * @param gicVersion 0 for the host's own
 * @param spis how many shared interrupts the guest's GIC is to have
 */
@Counterpart("xen_arch_domainconfig")
public record ArmSettings(int gicVersion, long spis, BoardFacts.Tee tee) {
    public static final ArmSettings DEFAULT = new ArmSettings(0, 0, BoardFacts.Tee.NONE);

    /** The most that are still within the GIC's 1020 interrupts when rounded up to 32. */
    public static final int MAX_SPIS = 960;

    /** Why a board gives no domain these settings, if it does not. */
    @Counterpart({"arch_sanitise_domain_config", "domain_vgic_init"})
    public Optional<HypercallCheck> refusal(Board board, Platform platform, long vcpus) {
        BoardFacts.Tee own = board.facts().tee();
        if (vcpus > Gic.maxVcpus(gicVersion == 0 ? board.gicVersion(platform) : gicVersion)) {
            return Optional.of(HypercallCheck.VCPUS_BEYOND_GIC);
        }
        if (tee != BoardFacts.Tee.NONE && tee != own && own != BoardFacts.Tee.UNKNOWN) {
            return Optional.of(HypercallCheck.TEE_UNSUPPORTED);
        }
        if (gicVersion != 0 && !board.offersGic(platform, gicVersion)) {
            return Optional.of(HypercallCheck.GIC_UNSUPPORTED);
        }
        return spis > MAX_SPIS ? Optional.of(HypercallCheck.TOO_MANY_SPIS) : Optional.empty();
    }
}
