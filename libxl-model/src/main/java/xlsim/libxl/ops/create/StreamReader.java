package xlsim.libxl.ops.create;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.FrameRange;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.ChainedFailure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.ImageFailure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.PowerFailure;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.api.image.SavedMachine;
import xlsim.libxl.api.layout.GuestLayout;
import xlsim.libxl.ops.dm.DeviceModel;
import xlsim.libxl.ops.state.Libxl;

/** Holds what a stream has against the domain that was made for it. What an image does not say is not compared. */
@Counterpart({"libxl__stream_read_start", "xc_domain_restore"})
final class StreamReader {
    private StreamReader() {}

    /** A layout for the pages that come, however many the config names. None of them is populated on demand. */
    static GuestLayout layout(GuestLayout configured, DomainConfig config, SavedMachine machine) {
        long left = Math.max(Pages.PER_MIB, machine.pages() - MemorySetup.laterPages(config));
        var ram = new ArrayList<GuestLayout.Range>();
        for (GuestLayout.Range range : configured.ram()) {
            long pages = Math.min(left, range.frames().pages());
            if (pages > 0) {
                ram.add(new GuestLayout.Range(FrameRange.of(range.frames().start(), pages), range.vnode()));
            }
            left -= pages;
        }
        return new GuestLayout(configured.map(), ram, 0);
    }

    /** Reads the headers and the pages, once Xen knows how many the domain may hold. */
    @Counterpart({"x86_pv_setup", "x86_hvm_setup", "populate_pfns"})
    static void readMemory(Domain domain, DomainConfig config, SaveImage image) {
        SaveImage.GuestState guest = image.guest();
        SaveImage.Extent extent = guest == null ? SaveImage.Extent.WHOLE : guest.extent();
        if (extent == SaveImage.Extent.NONE) {
            throw refuse(new PowerFailure.StreamBroken(PowerFailure.Stream.CUT_SHORT));
        }
        SavedMachine machine = image.machine();
        if (machine != null && (machine.type() == DomainType.PV) != (domain.type() == DomainType.PV)) {
            throw refuse(new ImageFailure.OtherType(domain.id(), machine.type(), domain.type()));
        }
        if (machine != null && machine.pages() > domain.memory().maxPages()) {
            throw refuse(new ImageFailure.TooManyPages(
                    machine.pages(),
                    Pages.ofKib(config.get(BuildInfo.TARGET_MEMKB)),
                    config.get(BuildInfo.MAX_MEMKB) > config.get(BuildInfo.TARGET_MEMKB)));
        }
        if (extent == SaveImage.Extent.PART) {
            throw refuse(new PowerFailure.StreamBroken(PowerFailure.Stream.CUT_IN_MEMORY));
        }
    }

    /** Reads the state of the vCPUs and the chipset, which follows the pages. */
    @Counterpart({"x86_hvm_stream_complete", "handle_x86_pv_vcpu_blob"})
    static void readCpus(Libxl libxl, Domain domain, SaveImage image) {
        if (libxl.faultAt(Step.RESTORE, domain.id())) {
            throw refuse(new PowerFailure.StreamBroken(PowerFailure.Stream.RESTORE));
        }
        checkOrigin(libxl, domain, image.origin());
        SavedMachine machine = image.machine();
        if (machine == null) {
            return;
        }
        int given = domain.vcpus().size();
        int[] lacking = Arrays.stream(machine.vcpus().toArray())
                .filter(id -> id >= given)
                .toArray();
        if (lacking.length > 0) {
            throw refuse(
                    new ImageFailure.TooManyVcpus(domain.type(), lacking[0], lacking[lacking.length - 1] + 1, given));
        }
        if (machine.type() != domain.type()) {
            throw refuse(new ImageFailure.OtherType(domain.id(), machine.type(), domain.type()));
        }
    }

    /**
     * Starts an HVM guest's QEMU with the saved state. It refuses the state of a device that it lacks, and leaves a device
     * for which there is none as after a reset.
     */
    static void startQemu(Libxl libxl, Domain domain, DomainConfig config, SaveImage image) {
        try {
            DeviceModel.start(libxl, domain, config);
        } catch (LibxlException e) {
            throw e.failure() instanceof QemuFailure.Exited exit
                            && exit.refusal().cause().isLate()
                    ? refuse(new ChainedFailure.QemuLoading(domain.id(), exit))
                    : e;
        }
        SavedMachine machine = image.machine();
        List<SavedMachine.Part> present = SavedMachines.devices(domain, config);
        for (SavedMachine.Part part : machine == null ? List.<SavedMachine.Part>of() : machine.devices()) {
            if (!present.contains(part)) {

                throw refuse(
                        new ImageFailure.DeviceLacking(domain.id(), part.driver(), part.address(), part.hotPlugged()));
            }
        }
    }

    /** The state of a local APIC grew in Xen 4.18, and an earlier Xen refuses the longer record. */
    private static void checkOrigin(Libxl libxl, Domain domain, Release origin) {
        // Two releases that are both treated as the oldest known one still differ.
        Release here = libxl.xen().platform().info().reportedRelease();
        if (domain.type() != DomainType.PV
                && origin.has(Change.LONGER_APIC_RECORD)
                && !here.has(Change.LONGER_APIC_RECORD)) {
            throw refuse(new ImageFailure.FromLaterXen(origin, here));
        }
        if (here.isBefore(origin)) {
            libxl.warn(new Warning.FromLaterXen(origin, here));
        }
    }

    private static LibxlException refuse(Failure failure) {
        return new LibxlException(ErrorCode.FAIL, failure);
    }
}
