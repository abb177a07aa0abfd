package xlsim.libxl.ops.create;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.Errno;
import xlsim.hypervisor.value.GuestTraits;
import xlsim.hypervisor.xenstore.XenStore;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.Firmware;
import xlsim.libxl.api.failure.Dom0Failure;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.MissingFile;
import xlsim.libxl.api.layout.Overhead;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.util.schema.Field;

/**
 * The PV domain in which an HVM guest's QEMU runs, if not in dom0. It is made after its guest, is named after it, and goes with it. The two know each other through xenstore.
 */
public final class StubDomain {
    private static final String SUFFIX = "-dm";
    private static final long MINI_OS_KIB = 28 * 1024;
    private static final long LINUX_KIB = 128 * 1024;

    private StubDomain() {}

    /** Whether a domain serves another as its stub domain. */
    public static boolean is(Libxl libxl, Domain domain) {
        return libxl.xenstore().exists(targetPath(domain));
    }

    /** The old QEMU runs on Mini-OS, and the present one on Linux. */
    static DomainConfig withDefaults(Libxl libxl, DomainConfig config) {
        if (config.get(BuildInfo.DEVICE_MODEL_VERSION) == BuildInfo.DeviceModelVersion.QEMU_XEN_TRADITIONAL) {
            return config.withDefault(BuildInfo.STUBDOMAIN_MEMKB, MINI_OS_KIB)
                    .withDefault(BuildInfo.STUBDOMAIN_KERNEL, Firmware.path(libxl.release(), "ioemu-stubdom.gz"));
        }
        return config.withDefault(BuildInfo.STUBDOMAIN_MEMKB, LINUX_KIB)
                .withDefault(BuildInfo.STUBDOMAIN_KERNEL, Firmware.path(libxl.release(), "qemu-stubdom-linux-kernel"))
                .withDefault(BuildInfo.STUBDOMAIN_RAMDISK, Firmware.path(libxl.release(), "qemu-stubdom-linux-rootfs"));
    }

    /** It runs at once, even if its guest is to stay paused. */
    @Counterpart("libxl__spawn_stub_dm")
    static void start(Libxl libxl, Domain guest, DomainConfig config, CreateOptions options) {
        requireFile(libxl, guest, config, BuildInfo.STUBDOMAIN_KERNEL);
        requireFile(libxl, guest, config, BuildInfo.STUBDOMAIN_RAMDISK);
        long kib = Overhead.stubDomainKib(config);
        DomainConfig own = new DomainConfig()
                .with(CreateInfo.TYPE, DomainType.PV)
                .with(CreateInfo.NAME, nameFor(config.name()))
                .with(BuildInfo.MAX_VCPUS, 1)
                .with(BuildInfo.MAX_MEMKB, kib)
                .with(BuildInfo.TARGET_MEMKB, kib)
                .with(BuildInfo.SHADOW_MEMKB, 0);
        Domain stub = Creation.create(libxl, own, options.withPaused(true), BuildSource.BOOT)
                .domain();
        // The profiles are for guests.
        stub.setTraits(GuestTraits.INSTANT);
        stub.setTasks(List.of());
        libxl.guests().unpause(stub);
        link(libxl, guest, stub);
    }

    /** A capture lists a stub domain like any guest, after the one that it serves. */
    static void recognise(Libxl libxl, Domain domain, DomainConfig config) {
        String name = config.name();
        Domain guest =
                name.endsWith(SUFFIX) ? libxl.names().find(name.substring(0, name.length() - SUFFIX.length())) : null;
        if (guest != null && guest.id() != 0 && libxl.host().config(guest).get(BuildInfo.DEVICE_MODEL_STUBDOMAIN)) {
            link(libxl, guest, domain);
        }
    }

    private static void link(Libxl libxl, Domain guest, Domain stub) {
        libxl.xenstore().write(linkPath(guest), stub.id());
        libxl.xenstore().write(targetPath(stub), guest.id());
    }

    /** The stub domain of a guest, or null if it has none or has lost it. */
    @Counterpart("libxl_get_stubdom_id")
    public static @Nullable Domain of(Libxl libxl, Domain guest) {
        String link = libxl.xenstore().read(linkPath(guest));
        Domain stub =
                link == null || !link.matches("\\d{1,5}") ? null : libxl.xen().find(Integer.parseInt(link));
        return stub != null
                        && stub.id() != guest.id()
                        && Integer.toString(guest.id()).equals(libxl.xenstore().read(targetPath(stub)))
                ? stub
                : null;
    }

    static String nameFor(String guest) {
        return guest + SUFFIX;
    }

    /** Debian ships no stub domain. Where another host keeps its own is not known, so only a path from the config is looked for. */
    private static void requireFile(Libxl libxl, Domain guest, DomainConfig config, Field<DomainConfig, String> field) {
        if (!config.has(field)) {
            return;
        }
        String path = config.get(field);
        boolean usual = path.startsWith(Firmware.path(libxl.release(), ""));
        if (usual
                ? libxl.xen().platform().distribution().shipsOnlyUpstreamQemu()
                : !libxl.dom0().stat(path).exists()) {
            throw new LibxlException(
                    ErrorCode.INVAL,
                    new Dom0Failure.NoStubDomainFile(
                            guest.id(),
                            usual
                                    ? new MissingFile(path, Errno.ENOENT, List.of())
                                    : libxl.dom0().missing(path, Errno.ENOENT),
                            field == BuildInfo.STUBDOMAIN_KERNEL,
                            usual ? BuildInfo.DEVICE_MODEL_STUBDOMAIN : field));
        }
    }

    private static String linkPath(Domain guest) {
        return XenStore.domainPath(guest.id()) + "/image/device-model-domid";
    }

    private static String targetPath(Domain stub) {
        return XenStore.domainPath(stub.id()) + "/target";
    }
}
