package xlsim.libxl.api.fleet;

import xlsim.hypervisor.inventory.Backing;
import xlsim.libxl.api.MigrationRequest;
import xlsim.libxl.api.Rehearsal;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.failure.ChainedFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.result.Attempt;

/** How guests get from one host to another. */
enum Way {
    MIGRATION,
    /** Their host is lost, and they are created anew. */
    RESTART;

    /** Brings a guest onto a host, which that changes. A migration changes its source too. */
    Attempt bring(ScratchHost source, int domid, ScratchHost target, MigrationRequest.Arrival arrival) {
        return this == MIGRATION
                ? Rehearsal.migrate(source, domid, target, arrival)
                : Rehearsal.restart(source, domid, target, arrival);
    }

    /** A member's host, as far as {@link #bring} may have it for a source. */
    ScratchHost sourceFrom(Member member) {
        return this == MIGRATION ? member.host().copy() : member.host();
    }

    /** Whether a refusal is about the guest and its own host, so that every target would give it. */
    boolean isAtSource(Refusal refusal) {
        if (refusal instanceof Refusal.Unsafe unsafe) {
            return unsafe.warning() instanceof Warning.BackendLeaves
                    || (unsafe.warning() instanceof Warning.DiskNotShared disk
                            && disk.atSource().sharing() == Backing.Sharing.LOCAL);
        }
        return this == MIGRATION
                && refusal instanceof Refusal.Failed failed
                && !(failed.failure() instanceof ChainedFailure.MigrationConnect
                        || failed.failure() instanceof ChainedFailure.MigrationCreate
                        || failed.failure() instanceof ChainedFailure.MigrationRename);
    }
}
