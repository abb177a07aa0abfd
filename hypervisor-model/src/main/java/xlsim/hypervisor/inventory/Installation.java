package xlsim.hypervisor.inventory;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is installed in dom0 of Xen and of all that it needs. What is not named here is not known to be missing.
 *
 * @param paths where this libxl was built to look for things
 * @param lacking the libraries or modules that each of Xen's programs cannot find, by its path
 * @param missingPrograms those that the hot-plug scripts call, and that are not installed
 * @param built the options that Xen was built with, without {@code CONFIG_}; empty if they are not known
 * @param listsAllUsers whether dom0 has no accounts but those that are listed
 * @param xlFault null if xl works
 */
public record Installation(
        Map<Part, String> paths,
        Map<String, List<String>> lacking,
        Set<String> missingPrograms,
        Map<KernelModule, ModuleState> modules,
        Set<Daemon> stopped,
        Qemu qemu,
        Set<String> built,
        boolean listsAllUsers,
        @Nullable XlFault xlFault) {
    public static final Installation UNKNOWN =
            new Installation(Map.of(), Map.of(), Set.of(), Map.of(), Set.of(), Qemu.UNKNOWN, Set.of(), false, null);

    public enum Part {
        XL,
        QEMU,
        /** The directory of Xen's own programs. */
        PROGRAMS,
        /** The directory of hvmloader and the PV shim. */
        FIRMWARE,
        SEABIOS,
        OVMF
    }

    public enum KernelModule {
        XEN_BLKBACK,
        XEN_NETBACK,
        XEN_PCIBACK,
        XEN_GNTDEV,
        XEN_EVTCHN,
        LOOP,
        TUN
    }

    public enum ModuleState {
        LOADED,
        LOADABLE,
        /** It is not loaded, and modprobe has been told not to load it when a device asks for it. */
        BLACKLISTED,
        MISSING
    }

    public enum Daemon {
        XENSTORED,
        XENCONSOLED,
        /** It runs once at boot, and counts as stopped if it has not. */
        XEN_INIT_DOM0
    }

    /**
     * What libxl's QEMU says of itself. An empty set is one that it did not give.
     *
     * @param directories where it looks for ROMs and keymaps
     */
    public record Qemu(
            String version, Set<String> options, Set<String> devices, Set<String> formats, List<String> directories) {
        public static final Qemu UNKNOWN = new Qemu("", Set.of(), Set.of(), Set.of(), List.of());

        public Qemu {
            options = Set.copyOf(options);
            devices = Set.copyOf(devices);
            formats = Set.copyOf(formats);
            directories = List.copyOf(directories);
        }
    }

    /**
     * How {@code xl list} failed on the host.
     *
     * @param status -1 if it did not end
     * @param lines what it said
     * @param xen the release of the hypervisor that runs; empty if dom0 was booted without Xen
     * @param tools the release of xl; empty if that is not known
     */
    public record XlFault(int status, List<String> lines, String xen, String tools) {
        public XlFault {
            lines = List.copyOf(lines);
        }
    }

    public Installation {
        paths = Map.copyOf(paths);
        lacking = Map.copyOf(lacking);
        missingPrograms = Set.copyOf(missingPrograms);
        modules = Map.copyOf(modules);
        stopped = Set.copyOf(stopped);
        built = Set.copyOf(built);
    }

    /** Whether the installation has been looked at. */
    public boolean isKnown() {
        return !paths.isEmpty();
    }

    /** Whether it is known that a module is not there when a device asks for it. */
    public boolean cannotLoad(KernelModule module) {
        ModuleState state = modules.get(module);
        return state == ModuleState.MISSING || state == ModuleState.BLACKLISTED;
    }

    public Installation withStopped(Set<Daemon> daemons) {
        return new Installation(paths, lacking, missingPrograms, modules, daemons, qemu, built, listsAllUsers, xlFault);
    }

    /** The same once dom0 has booted again, and has started its daemons. */
    public Installation afterBoot() {
        return withStopped(Set.of());
    }

    /** What is still known once Xen's packages have been replaced by those of another release. */
    public Installation withoutXen() {
        return new Installation(
                Map.of(), Map.of(), missingPrograms, modules, Set.of(), Qemu.UNKNOWN, Set.of(), listsAllUsers, null);
    }
}
