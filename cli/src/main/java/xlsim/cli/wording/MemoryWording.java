package xlsim.cli.wording;

import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.catalogue.lines.Causes;
import xlsim.cfg.catalogue.lines.DomainLine;
import xlsim.cfg.catalogue.lines.KernelLine;
import xlsim.cfg.catalogue.lines.MemoryLine;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.value.Claim;
import xlsim.hypervisor.value.Errno;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.failure.MemoryFailure;
import xlsim.libxl.api.failure.Shortage;

/** The words for memory that a domain cannot have. */
public final class MemoryWording {
    private static final int CLAIMANTS_NAMED = 5;

    private static final Wordings<MemoryFailure, Message> MEMORY_FAILURES = new Wordings<MemoryFailure, Message>()
            .on(MemoryFailure.OutOfMemory.class, memory -> Message.of(MemoryLine.NO_LOW_MEMORY)
                    .then(shortage(memory.shortage())))
            .on(MemoryFailure.StreamOutOfMemory.class, memory -> Message.of(
                            MemoryLine.NO_PHYSMAP, 16, "Device or resource busy")
                    .then(shortage(memory.shortage())))
            .on(MemoryFailure.NoRam.class, any -> Message.of(MemoryLine.NO_LOW_MEMORY)
                    .hint("the video memory takes all of memory=; raise it")
                    .because(Causes.TOO_SMALL))
            .on(MemoryFailure.NoRoomForKernel.class, any -> Message.of(KernelLine.NO_ROOM_FOR_KERNEL)
                    .hint("the guest has no room for its kernel; raise memory="))
            .on(MemoryFailure.PagingPoolTooLarge.class, pool -> Message.about(
                            pool.domid(), MemoryLine.POOL_TOO_LARGE, Long.toUnsignedString(pool.kib()), Errno.ENOENT)
                    .before(
                            Change.PAGING_POOL_IN_PAGES,
                            Message.about(pool.domid(), MemoryLine.NO_HAP_ALLOCATION, 1, Errno.ENOMEM))
                    .hint("an HVM or PVH guest needs memory= with a number of MiB")
                    .because(Causes.NO_SIZE))
            .on(MemoryFailure.PagingPoolTooSmall.class, pool -> pagingPool(pool.domid(), pool.kib())
                    .hint("the paging pool would be too small; raise memory= or shadow_memory=, or set vcpus=")
                    .because(Causes.SMALL_POOL))
            .on(MemoryFailure.PagingPoolUnavailable.class, pool -> pagingPool(pool.domid(), pool.kib())
                    .then(shortage(pool.shortage())))
            .on(
                    MemoryFailure.ClaimUnavailable.class,
                    claim -> Message.onlyHint(Errno.ENOMEM + ": " + describe(claim.shortage())))
            .on(
                    MemoryFailure.ClaimInvalid.class,
                    claim -> Message.onlyHint(claim.check().errno() + ": " + invalidClaim(claim)))
            .on(
                    MemoryFailure.PageRefused.class,
                    page -> Message.onlyHint(page.check().errno() + ": frame 0x" + Long.toHexString(page.mfn()) + " "
                            + PageWording.refusal(page.check(), page.use())))
            .on(
                    MemoryFailure.ReservationInvalid.class,
                    reservation -> Message.onlyHint(
                            reservation.check().errno() + ": " + PageWording.invalidReservation(reservation.check())))
            .on(MemoryFailure.NoTarget.class, none -> Message.about(
                            none.domid(), MemoryLine.NO_TARGET, none.domid(), Errno.ENOENT)
                    .hint(
                            none.domid() == 0
                                    ? "dom0 has no target until one is set: run `xl mem-set 0 SIZE` first"
                                    : "it is dying"))
            .on(MemoryFailure.MaximumBelowTarget.class, maximum -> Message.about(
                            maximum.domid(), MemoryLine.MAXIMUM_BELOW_TARGET)
                    .hint("the target is " + maximum.targetKib() / 1024 + " MiB; lower it with `xl mem-set` first"))
            .on(
                    MemoryFailure.TargetOfDyingDomain.class,
                    any -> Message.of(DomainLine.UNABLE_TO_RETRIEVE_DOMAIN_CONFIGURATION, Errno.ENOENT))
            .on(MemoryFailure.TargetAboveMaximum.class, target -> Message.about(
                            target.domid(), MemoryLine.TARGET_ABOVE_MAXIMUM)
                    .hint("the maximum is " + target.maximumKib() / 1024 + " MiB; raise it with `xl mem-max` first"))
            .on(MemoryFailure.TargetBelowVideoRam.class, target -> Message.about(
                            target.domid(), MemoryLine.TARGET_ABOVE_MAXIMUM)
                    .hint("that is less than the guest's video memory"))
            .on(MemoryFailure.Dom0BelowMinimum.class, dom0 -> Message.of(
                            MemoryLine.DOM0_BELOW_MINIMUM, dom0.targetKib())
                    .then(shortage(dom0.shortage())))
            .on(MemoryFailure.PodCacheUnavailable.class, cache -> Message.about(
                            cache.domid(), MemoryLine.NO_POD_CACHE, cache.pages(), Errno.ENOMEM)
                    .then(shortage(cache.shortage())));

    private MemoryWording() {}

    /** The target of a claim as {@code xl claim} takes it. */
    public static String target(Claim claim) {
        return claim.isGlobal() ? "global" : "node" + claim.target();
    }

    static Message of(MemoryFailure failure) {
        return MEMORY_FAILURES.of(failure);
    }

    static Message shortage(@Nullable Shortage shortage) {
        return shortage == null
                ? Message.NONE
                : Message.onlyHint(describe(shortage))
                        .todo("lower the guest's memory=, or stop another guest"
                                + (shortage.dom0SparePages() > 0
                                        ? "; dom0 could give back up to " + Text.size(shortage.dom0SparePages())
                                        : ""));
    }

    /** The figures of a shortage. What is missing is rounded up, and what is free down. */
    private static String describe(Shortage shortage) {
        var text = new StringBuilder(Text.size(shortage.neededPages()) + " is needed"
                + (shortage.node() < 0 ? "" : " on node " + shortage.node()) + ", and "
                + Text.size(shortage.freePages()) + " is free");
        if (shortage.claimedPages() > 0) {
            List<String> claimants = shortage.claims().entrySet().stream()
                    .limit(CLAIMANTS_NAMED)
                    .map(claim -> claim.getKey() + " " + Text.size(claim.getValue()))
                    .toList();
            text.append(", of which " + Text.size(shortage.claimedPages()) + " is claimed (" + Text.joined(claimants)
                    + (shortage.claims().size() > CLAIMANTS_NAMED ? ", and others)" : ")"));
        }
        if (shortage.missingPages() > 0) {
            long missing = shortage.missingPages();
            long roundedUp = (missing + Pages.PER_MIB - 1) / Pages.PER_MIB * Pages.PER_MIB;
            text.append(": " + Text.size(missing < Pages.PER_MIB ? missing : roundedUp) + " short");
        }
        if (shortage.dom0SparePages() > 0) {
            text.append("; dom0 could give back up to " + Text.size(shortage.dom0SparePages()));
        }
        return text.toString();
    }

    private static Message pagingPool(int domid, long kib) {
        return Message.about(domid, MemoryLine.NO_PAGING_POOL, kib, Errno.ENOMEM)
                .then(Message.about(domid, MemoryLine.NO_HAP_ALLOCATION, (kib + 1023) / 1024, Errno.ENOMEM));
    }

    private static String invalidClaim(MemoryFailure.ClaimInvalid invalid) {
        List<Claim> claims = invalid.claims();
        var seen = new HashSet<Integer>();
        return switch (invalid.check()) {
            case DOMAIN_DYING -> "the domain is dying";
            case CLAIM_EXISTS -> "a legacy claim cannot replace another claim; --release drops that";
            case CLAIM_ALREADY_MET -> "the domain already holds " + Text.size(invalid.heldPages());
            case NO_SUCH_NODE ->
                "there is no node "
                        + claims.stream().mapToInt(Claim::target).max().orElse(0) + "; the host has "
                        + Text.nodes(invalid.nodes());
            case CLAIM_TARGET_TWICE ->
                claims.stream()
                                .filter(claim -> !seen.add(claim.target()))
                                .findFirst()
                                .map(MemoryWording::target)
                                .orElse("a target")
                        + " is named twice";
            default ->
                "the claims come to "
                        + Text.size(claims.stream().mapToLong(Claim::pages).sum()) + " and the domain holds "
                        + Text.size(invalid.heldPages()) + ", but its maximum is " + Text.size(invalid.maxPages());
        };
    }
}
