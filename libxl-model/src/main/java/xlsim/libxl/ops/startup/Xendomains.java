package xlsim.libxl.ops.startup;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.inventory.Startup;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.GuestTask;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.RebootRequest;
import xlsim.libxl.api.failure.Dom0Failure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.MissingFile;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.api.image.SavedGuest;
import xlsim.libxl.api.result.RebootEvent;
import xlsim.libxl.ops.arch.Arch;
import xlsim.libxl.ops.create.BuildSource;
import xlsim.libxl.ops.create.Creation;
import xlsim.libxl.ops.create.StubDomain;
import xlsim.libxl.ops.hostbuild.Dom0lessGuests;
import xlsim.libxl.ops.hostbuild.GuestImport;
import xlsim.libxl.ops.lifecycle.DomainMonitor;
import xlsim.libxl.ops.lifecycle.SaveRestore;
import xlsim.libxl.ops.state.Libxl;

/** The service that saves or stops the guests when dom0 shuts down, and brings them back when it has booted. */
@Counterpart("hotplug/Linux/xendomains")
public final class Xendomains {
    /** Each page of an image has its frame number before it. */
    private static final long BYTES_PER_PAGE = (1 << Pages.SHIFT) + Long.BYTES;

    private final Libxl libxl;
    private final RebootRequest request;
    private final Startup.Xendomains settings;
    private final List<RebootEvent> events = new ArrayList<>();

    /** The files in the directory of images by their names, which are the guests'. The start of an image is an empty one. */
    private final TreeMap<String, Optional<SaveImage>> images = new TreeMap<>();

    private final Set<String> restored = new HashSet<>();
    private long savedBytes;

    private Xendomains(Libxl libxl, RebootRequest request) {
        this.libxl = libxl;
        this.request = request;
        settings = libxl.dom0().survey().startup().xendomains();
    }

    /** Reboots a host, and returns what happened to its guests, in order. */
    public static List<RebootEvent> reboot(Libxl libxl, RebootRequest request) {
        var service = new Xendomains(libxl.silenced(), request);
        List<HostCapture.Guest> xensOwn = Dom0lessGuests.atBoot(libxl);
        for (Domain domain : List.copyOf(libxl.xen().domains())) {
            if (domain.id() != 0
                    && !domain.isDying()
                    && libxl.xen().find(domain.id()) != null
                    && !StubDomain.is(libxl, domain)
                    && !Dom0lessGuests.is(libxl, domain)) {
                service.stop(domain);
            }
        }
        PowerCycle.run(service.libxl, request.dom0Kib());
        if (!xensOwn.isEmpty()) {
            GuestImport.merge(service.libxl, xensOwn, libxl.createOptions());
        }
        service.restoreAll();
        service.startAll();
        return List.copyOf(service.events);
    }

    private void stop(Domain domain) {
        String name = libxl.names().display(domain.id());
        if (request.cold()
                || !settings.enabled()
                || (settings.stopsOnlyAuto()
                        && request.auto().stream()
                                .noneMatch(entry -> entry.config() != null
                                        && entry.config().name().equals(name)))) {
            events.add(new RebootEvent.CutOff(name));
        } else if (!settings.migrateTo().isEmpty() && canLeave(domain)) {
            events.add(new RebootEvent.SentAway(name, settings.migrateTo()));
        } else if (settings.saveDirectory().isEmpty()
                || !Arch.of(libxl.xen().platform()).canSave()
                || !save(domain, name)) {
            events.add(shutDown(domain, name));
        }
    }

    private boolean canLeave(Domain domain) {
        try {
            SaveRestore.send(libxl, domain, true);
            return true;
        } catch (LibxlException stays) {
            return false;
        }
    }

    /** xl does not remove the file of a save that fails. */
    private boolean save(Domain domain, String name) {
        MissingFile readOnly = libxl.dom0().unwritable(settings.saveDirectory());
        if (readOnly != null) {
            events.add(new RebootEvent.NotSaved(name, new Dom0Failure.NoImageFile(readOnly)));
            return false;
        }
        images.put(name, Optional.empty());
        try {
            SavedGuest guest = SaveRestore.snapshot(libxl, domain, null, false);
            SaveRestore.send(libxl, domain, false);
            long bytes = domain.memory().pages() * BYTES_PER_PAGE;
            savedBytes += bytes;
            Activity.Mount mount = libxl.dom0().mountOf(settings.saveDirectory());
            if (mount != null && mount.freeBytes() >= 0 && savedBytes > mount.freeBytes()) {
                events.add(new RebootEvent.NoRoomToSave(name, bytes, mount.freeBytes(), mount.point()));
                return false;
            }
            images.put(name, Optional.of(guest.image()));
            events.add(new RebootEvent.Saved(name, bytes));
            return true;
        } catch (LibxlException e) {
            events.add(new RebootEvent.NotSaved(name, e.failure()));
            return false;
        }
    }

    private static RebootEvent shutDown(Domain domain, String name) {
        return domain.answersXenstore() || domain.task(GuestTask.Kind.FINISH_BOOT) != null
                ? new RebootEvent.ShutDown(name)
                : new RebootEvent.CutOff(name);
    }

    private void restoreAll() {
        if (!settings.enabled()
                || !settings.restores()
                || settings.saveDirectory().isEmpty()) {
            images.clear();
            return;
        }
        libxl.dom0().entriesOf(settings.saveDirectory()).forEach((path, file) -> {
            String name = path.substring(path.lastIndexOf('/') + 1);
            if (file.content() == FileContent.Plain.SAVE_IMAGE && !images.containsKey(name)) {
                events.add(new RebootEvent.StaleImage(name, path));
            }
        });
        images.forEach((name, image) ->
                events.add(image.map(whole -> restore(name, whole)).orElse(new RebootEvent.NotRestored(name, null))));
    }

    private RebootEvent restore(String name, SaveImage image) {
        try {
            Domain domain = SaveRestore.restore(libxl, image, image.jsonConfig(), libxl.createOptions(), () -> {});
            DomainMonitor.start(libxl, domain, libxl.createOptions());
            libxl.guests().unpause(domain);
            restored.add(name);
            return new RebootEvent.Restored(name);
        } catch (LibxlException e) {
            return new RebootEvent.NotRestored(name, e.failure());
        }
    }

    private void startAll() {

        for (RebootRequest.Entry entry : request.auto()) {
            DomainConfig config = entry.config();
            RebootEvent.Reason reason = reasonToPassOver(entry);
            if (config == null) {
                events.add(new RebootEvent.Unreadable("", entry.path()));

            } else if (reason != null) {
                events.add(new RebootEvent.PassedOver(
                        config.name(),
                        entry.path(),
                        restored.contains(config.name()) ? RebootEvent.Reason.RESTORED : reason));
            } else {
                events.add(start(entry.path(), config));
            }
        }
    }

    /** Debian's script knows an image by the guest's name, and Xen's own by the name of the config's file. */
    private RebootEvent.@Nullable Reason reasonToPassOver(RebootRequest.Entry entry) {
        String name = entry.config() == null ? "" : entry.config().name();
        if (!settings.enabled()) {
            return RebootEvent.Reason.NOT_ENABLED;
        }
        if (libxl.names().find(name) != null) {
            return RebootEvent.Reason.NAME_TAKEN;
        }
        String known = settings.script() == Startup.Script.UPSTREAM
                ? entry.path().substring(entry.path().lastIndexOf('/') + 1)
                : name;
        return images.containsKey(known) ? RebootEvent.Reason.RESTORE_FAILED : null;
    }

    private RebootEvent start(String path, DomainConfig config) {
        var notices = new ArrayList<Notice>();
        Libxl fromRoot = libxl.withNoticesTo(notices::add)
                .withSettings(
                        libxl.settings().withMachine(libxl.settings().machine().inRoot()));
        try {
            DomainMonitor.start(
                    fromRoot,
                    Creation.create(fromRoot, config, libxl.createOptions(), BuildSource.BOOT)
                            .domain(),
                    libxl.createOptions());
            return new RebootEvent.Started(config.name(), path, notices);
        } catch (LibxlException e) {
            return new RebootEvent.NotStarted(config.name(), path, e.failure());
        }
    }
}
