package xlsim.libxl.api;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.ChainedFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.api.image.SavedGuest;
import xlsim.libxl.api.view.WrittenDisk;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.create.DomainControl;
import xlsim.libxl.ops.device.SharedDisks;
import xlsim.libxl.ops.lifecycle.DomainMonitor;
import xlsim.libxl.ops.lifecycle.QemuState;
import xlsim.libxl.ops.lifecycle.SaveRestore;
import xlsim.libxl.ops.plan.NextStart;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.History;
import xlsim.libxl.ops.state.Libxl;

/**
 * Moves a guest from a source host in three commits: the source notes the departure, the target takes the guest with
 * that note's token, and the source lets go. The second decides. The process that migrates holds the source's migration
 * lock, so any other that finds a departure waits for that lock, and then ends the migration if it was cut short.
 */
@Counterpart({"migrate_domain", "migrate_receive"})
final class Migration {
    private final Caller caller;
    private final HostDirectory source;
    private boolean suspended;

    private record Departed(SavedGuest guest, List<WrittenDisk> disks, long token) {}

    /**
     * What the source of a migration does as the target gets on.
     *
     * @param suspend is run before the last pages are sent
     * @param letGo is run before the target gives the guest its name
     */
    record Sender(Runnable suspend, Runnable letGo) {
        /** One that is another process, or another transaction. */
        static final Sender ELSEWHERE = new Sender(() -> {}, () -> {});
    }

    Migration(Caller caller, HostDirectory source) {
        this.caller = caller;
        this.source = source;
    }

    /**
     * By the time that the source cannot send, the target has made a domain for the guest, and so has used up an id.
     */
    void run(HostDirectory target, MigrationRequest request) {
        try {
            move(target, request);
        } catch (LibxlException e) {
            if (e.failure() instanceof ChainedFailure.MigrationSend && !request.keepDomid()) {
                target.transact(
                        caller, Transaction.Kind.CHANGE, libxl -> libxl.xen().takeDomid());
            }
            if (suspended) {
                source.transact(caller, Transaction.Kind.CHANGE, libxl -> resume(libxl, request.domid()));
            }
            throw e;
        }
    }

    private void move(HostDirectory target, MigrationRequest request) {
        if (source.isStoredAt(target.file())) {
            source.transact(caller, Transaction.Kind.CHANGE, libxl -> {
                SavedGuest guest = send(libxl, request);
                return receive(
                        libxl,
                        guest,
                        request,
                        new Sender(
                                () -> suspended = true,
                                () -> DomainControl.destroy(libxl, libxl.domain(guest.domid()))));
            });
            return;
        }
        // This stores a target that is new, and waits for any migration from it, before the source is touched.
        target.transact(caller, Transaction.Kind.READ, Migration::connect);
        source.store().whileMigrating(caller::isCancelled, () -> {
            recover();
            try {
                Departed departed = step(source, true, libxl -> depart(libxl, target, request));
                step(target, true, libxl -> {
                    int domid = receive(libxl, departed.guest(), request, new Sender(() -> suspended = true, () -> {}));
                    if (SharedDisks.isAnythingKnown(libxl, departed.disks())) {
                        SharedDisks.review(libxl, libxl.domain(domid), departed.disks());
                    }
                    libxl.host().history().addArrival(name(source), departed.token());
                    return domid;
                });
            } finally {
                recover();
            }
        });
    }

    /** Moves a guest between two hosts that are only in memory, where nothing can cut it short, and returns its new id. */
    static int between(Libxl source, Libxl target, MigrationRequest request) {
        connect(target);
        SavedGuest guest = send(source, request);
        Domain leaving = source.domain(guest.domid());
        int domid = receive(target, guest, request, Sender.ELSEWHERE);
        SharedDisks.review(target, target.domain(domid), SharedDisks.of(source, leaving));
        DomainControl.destroy(source, leaving);
        return domid;
    }

    /** Waits for the migration that is under way, or ends one whose process has died. */
    void awaitOrRecover() {
        source.store().whileMigrating(caller::isCancelled, this::recover);
    }

    /**
     * Starts the guest of an image. It is built under another name, and takes its own only when nothing else can fail.
     */
    static int arrive(
            Libxl libxl,
            SaveImage image,
            DomainConfig config,
            MigrationRequest.Arrival arrival,
            MigrationRequest.Listener listener,
            Sender sender) {
        Domain domain = restoreIncoming(libxl, image, config, arrival, sender);
        listener.restored();
        sender.letGo().run();
        startIncoming(libxl, domain, config.name(), arrival);
        listener.started();
        return domain.id();
    }

    /** A guest whose monitor cannot start stays, paused and under its other name. */
    static Domain restoreIncoming(
            Libxl libxl, SaveImage image, DomainConfig config, MigrationRequest.Arrival arrival, Sender sender) {
        String name = DomainControl.incomingName(config.name());
        try {
            Domain domain = SaveRestore.restore(
                    libxl, image, config.with(CreateInfo.NAME, name), libxl.createOptions(), sender.suspend());
            if (arrival.monitored()) {
                DomainMonitor.createLog(libxl, name);
            }
            return domain;
        } catch (LibxlException e) {
            throw new LibxlException(ErrorCode.FAIL, new ChainedFailure.MigrationCreate(e.failure()));
        }
    }

    /** Gives a guest that has arrived its own name and starts it, or else destroys it. */
    static void startIncoming(Libxl libxl, Domain domain, String name, MigrationRequest.Arrival arrival) {
        try {
            DomainControl.rename(libxl, domain.id(), name);
        } catch (LibxlException e) {
            DomainControl.destroy(libxl.silenced(), domain);
            throw new LibxlException(ErrorCode.FAIL, new ChainedFailure.MigrationRename(e.failure()));
        }
        if (arrival.monitored()) {
            DomainMonitor.startAfterMigration(libxl, domain, libxl.createOptions());
        }
        if (!arrival.paused()) {
            libxl.guests().unpause(domain);
        }
        NextStart.warnIfDoomed(libxl, domain);
    }

    /** Lets a guest go on that was suspended for a migration which then failed. */
    private static Libxl resume(Libxl libxl, int domid) {
        Domain domain = libxl.xen().find(domid);
        if (domain != null) {
            DomainMonitor.seeSuspension(libxl, domain);
        }
        return libxl;
    }

    private static Libxl connect(Libxl target) {
        try {
            Arch.of(target.xen().platform()).requireSaving();
            return target;
        } catch (LibxlException e) {
            throw new LibxlException(e.code(), new ChainedFailure.MigrationConnect(e.failure()));
        }
    }

    private static Departed depart(Libxl libxl, HostDirectory target, MigrationRequest request) {
        SavedGuest guest = send(libxl, request);
        // Two hosts with one seed draw the same numbers, and their tokens must differ all the same.
        long token = libxl.random().nextLong() ^ System.nanoTime();
        libxl.host().history().setDeparture(new History.Departure(guest.domid(), name(target), token));
        return new Departed(guest, SharedDisks.of(libxl, libxl.domain(guest.domid())), token);
    }

    static SavedGuest send(Libxl libxl, MigrationRequest request) {
        Domain domain = libxl.domain(request.domid());
        if (request.override() == null) {
            QemuState.readConfig(libxl, domain);
        }
        SavedGuest guest = SaveRestore.snapshot(libxl, domain, request.override(), request.keepDomid());
        request.listener().sending(guest);
        try {
            SaveRestore.send(libxl, domain, true);
        } catch (LibxlException e) {
            throw new LibxlException(e.code(), new ChainedFailure.MigrationSend(e.code(), e.failure()));
        }
        DomainState.frontendOf(libxl, domain)
                .ifPresent(frontend -> libxl.warn(new Warning.BackendLeaves(
                        libxl.names().display(domain.id()), libxl.names().display(frontend.id()))));
        return guest;
    }

    private static int receive(Libxl libxl, SavedGuest guest, MigrationRequest request, Sender sender) {
        request.listener().receiving(guest.image());
        return arrive(
                libxl,
                guest.image(),
                request.arrival().adjust().apply(guest.image().jsonConfig(), new Toolstack(libxl)),
                request.arrival(),
                request.listener(),
                sender);
    }

    /** Ends the source's departure, if it has one: the guest goes if the target has it, and otherwise stays. */
    private void recover() {
        Optional<History.Departure> begun = step(
                source,
                false,
                libxl -> Optional.ofNullable(libxl.host().history().departure()));
        if (begun.isEmpty()) {
            return;
        }
        History.Departure departure = begun.get();
        HostDirectory target = source.sibling(departure.target());
        boolean arrived = target.exists()
                && step(
                        target,
                        false,
                        libxl -> libxl.host().history().arrivals().containsValue(departure.token()));
        step(source, true, libxl -> {
            Domain domain = libxl.xen().find(departure.domid());
            if (arrived && domain != null) {
                DomainControl.destroy(libxl, domain);
            }
            libxl.host().history().setDeparture(null);
            return arrived;
        });
    }

    private <T> T step(HostDirectory host, boolean changes, Function<Libxl, T> work) {
        return new Transaction<>(caller, changes ? Transaction.Kind.CHANGE : Transaction.Kind.READ, work)
                .run(host.store());
    }

    private static String name(HostDirectory host) {
        return String.valueOf(host.path().getFileName());
    }
}
