package xlsim.libxl.api;

import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.api.image.SavedGuest;
import xlsim.libxl.ops.create.DomainControl;
import xlsim.libxl.ops.lifecycle.DomainMonitor;
import xlsim.libxl.ops.lifecycle.QemuState;
import xlsim.libxl.ops.lifecycle.SaveRestore;
import xlsim.libxl.ops.plan.NextStart;
import xlsim.libxl.ops.state.Libxl;

/**
 * Saving guests to images, and making guests of images. A save is two transactions, so that the image is written while
 * no lock is held, and the guest ends only once it has been.
 */
public final class SaveApi {
    private final Libxl libxl;

    SaveApi(Libxl libxl) {
        this.libxl = libxl;
    }

    /**
     * The image of a guest as it is now.
     *
     * @param override a config to use in place of the guest's own
     * @param keepDomid whether the guest is to be restored with the id that it has
     */
    @Counterpart("save_domain_core_begin")
    public SavedGuest snapshot(int domid, @Nullable DomainConfig override, boolean keepDomid) {
        if (override == null) {
            QemuState.readConfig(libxl, libxl.domain(domid));
        }
        return SaveRestore.snapshot(libxl, libxl.domain(domid), override, keepDomid);
    }

    /** The image of a guest once more, to see whether it has changed. Its warnings have been given already. */
    @OnlyInXlsim
    public SavedGuest snapshotAgain(int domid, @Nullable DomainConfig override, boolean keepDomid) {
        return SaveRestore.snapshot(libxl.silenced(), libxl.domain(domid), override, keepDomid);
    }

    /** Goes through the suspending of a guest and the writing of its memory. It leaves the guest as it is. */
    @Counterpart("libxl_domain_suspend")
    public void stream(SavedGuest guest) {
        SaveRestore.send(libxl, libxl.domain(guest.domid()), false);
    }

    /** Whether the domain that an image was taken of still exists. */
    @OnlyInXlsim
    public boolean isStillThere(SavedGuest guest) {
        Domain domain = libxl.xen().find(guest.domid());
        return domain != null && !domain.isDying() && domain.uuid().equals(guest.uuid());
    }

    /** Lets a guest go on after its image has been written. */
    @Counterpart("libxl_domain_resume")
    public void resume(SavedGuest guest) {
        DomainMonitor.seeSuspension(libxl, libxl.domain(guest.domid()));
    }

    /** Creates the guest of an image, and returns its id. */
    @Counterpart("libxl_domain_create_restore")
    public int restore(SaveImage image, DomainConfig config, CreateOptions options) {
        Domain domain = SaveRestore.restore(libxl, image, config, options, () -> {});
        if (!options.paused()) {
            libxl.guests().unpause(domain);
        }
        NextStart.warnIfDoomed(libxl, domain);
        return domain.id();
    }

    /** Creates the guest of an image as the target of a migration does, and returns its id. */
    @Counterpart("migrate_receive")
    public int receive(
            SaveImage image,
            DomainConfig config,
            MigrationRequest.Arrival arrival,
            MigrationRequest.Listener listener) {
        return Migration.arrive(libxl, image, config, arrival, listener, Migration.Sender.ELSEWHERE);
    }

    /** The image of a guest that is to migrate over a stream. It leaves the guest as it is. */
    @Counterpart("migrate_domain")
    public SavedGuest send(MigrationRequest request) {
        return Migration.send(libxl, request);
    }

    /** Frees the name of a guest whose target is about to start it. */
    @Counterpart("migrate_domain")
    public void renameAway(int domid) {
        DomainControl.rename(libxl, domid, DomainControl.awayName(libxl.names().display(domid)));
    }

    /** The first half of {@link #receive}, after which the guest is paused and has another name. The result is its id. */
    @Counterpart("migrate_receive")
    public int restoreIncoming(SaveImage image, DomainConfig config, MigrationRequest.Arrival arrival) {
        return Migration.restoreIncoming(libxl, image, config, arrival, Migration.Sender.ELSEWHERE)
                .id();
    }

    /** The second half of {@link #receive}. */
    @Counterpart("migrate_receive")
    public void startIncoming(int domid, String name, MigrationRequest.Arrival arrival) {
        Migration.startIncoming(libxl, libxl.domain(domid), name, arrival);
    }
}
