package xlsim.libxl.ops.create;

import java.util.List;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.InstallationFailure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.MissingFile;
import xlsim.libxl.ops.state.Dom0;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.Programs;
import xlsim.libxl.ops.state.TimeLimit;
import xlsim.libxl.ops.state.XenPaths;

/** What every guest needs of dom0's installation. Nothing is refused on a host whose installation has not been looked at. */
public final class Installed {
    private static final String USER_DATA = "/var/lib/xen";

    private Installed() {}

    /** Fails if xl did on the host, whatever it was asked. */
    public static void requireXl(Libxl libxl) {
        Installation installation = libxl.dom0().installation();
        Installation.XlFault fault = installation.xlFault();
        if (fault == null || libxl.isImporting()) {
            return;
        }
        String xl = installation.paths().getOrDefault(Installation.Part.XL, "");
        List<String> libraries = installation.lacking().get(xl);
        InstallationFailure.XlFails failure;
        if (fault.xen().isEmpty()) {
            failure = new InstallationFailure.XlFails(InstallationFailure.XlFails.Cause.NO_HYPERVISOR, fault, "");
        } else if (libxl.dom0().lacks(xl)
                || xl.isEmpty()
                || (!fault.tools().isEmpty() && !fault.tools().equals(fault.xen()))) {
            failure = new InstallationFailure.XlFails(
                    InstallationFailure.XlFails.Cause.OTHER_RELEASE,
                    fault,
                    fault.tools().equals(fault.xen()) ? "" : fault.tools());
        } else if (libraries != null) {
            failure = new InstallationFailure.XlFails(
                    InstallationFailure.XlFails.Cause.NO_LIBRARY, fault, libraries.get(0));
        } else {
            failure = new InstallationFailure.XlFails(
                    installation.stopped().contains(Installation.Daemon.XENSTORED)
                            ? InstallationFailure.XlFails.Cause.NO_XENSTORED
                            : InstallationFailure.XlFails.Cause.UNKNOWN,
                    fault,
                    "");
        }
        throw new LibxlException(ErrorCode.FAIL, failure);
    }

    /** Refuses a guest whose config cannot be stored. */
    @Counterpart({"libxl__lock_domain_userdata", "libxl__userdata_store"})
    static void requireUserData(Libxl libxl, Domain domain) {
        if (!applies(libxl)) {
            return;
        }
        MissingFile unusable = libxl.dom0().unusable(USER_DATA);
        MissingFile problem = unusable != null ? unusable : libxl.dom0().full(USER_DATA);
        if (problem != null) {
            throw new LibxlException(
                    ErrorCode.FAIL, new InstallationFailure.NoUserData(domain.id(), domain.uuid(), problem));
        }
    }

    /** Refuses a guest for which libxl must know the domain that it runs in, as it must for any but an HVM one without devices. */
    @Counterpart("libxl__get_domid")
    static void requireOwnDomid(Libxl libxl, DomainConfig config) {
        boolean asks =
                config.type() != DomainType.HVM || config.has(DomainConfig.DISKS) || config.has(DomainConfig.NICS);
        if (asks
                && applies(libxl)
                && libxl.dom0().installation().stopped().contains(Installation.Daemon.XEN_INIT_DOM0)) {
            throw new LibxlException(ErrorCode.FAIL, new InstallationFailure.NoOwnDomid());
        }
    }

    /** Waits for xenconsoled to give a new guest its terminal. */
    @Counterpart("console_xswait_callback")
    static void awaitConsole(Libxl libxl, Domain domain) {
        // A program may have stopped the daemon on a host of which no more is known.
        boolean isStopped =
                !libxl.isImporting() && libxl.dom0().installation().stopped().contains(Installation.Daemon.XENCONSOLED);
        InstallationFailure.NoConsole.Lack lack = applies(libxl) || isStopped ? lackOfConsoles(libxl.dom0()) : null;
        if (lack != null) {
            libxl.waitOut(TimeLimit.DEVICE);
            throw new LibxlException(ErrorCode.FAIL, new InstallationFailure.NoConsole(domain.id(), lack));
        }
    }

    /** Refuses a save, a restore or a migration without the program that does it. */
    @Counterpart("libxl__xc_domain_save")
    public static void requireSaveHelper(Libxl libxl, Domain domain) {
        String path = applies(libxl)
                ? new XenPaths(libxl).program("libxl-save-helper").orElse(null)
                : null;
        if (path == null) {
            return;
        }
        MissingFile unrunnable =
                Programs.cannotExecute(libxl.dom0(), path, libxl.dom0().find(path));
        MissingFile problem =
                unrunnable != null ? unrunnable.ofInstallation() : Programs.cannotLoad(libxl.dom0(), path);
        if (problem != null) {
            throw new LibxlException(ErrorCode.FAIL, new InstallationFailure.NoSaveHelper(domain.id(), problem));
        }
    }

    private static InstallationFailure.NoConsole.@Nullable Lack lackOfConsoles(Dom0 dom0) {
        if (dom0.installation().stopped().contains(Installation.Daemon.XENCONSOLED)) {
            return InstallationFailure.NoConsole.Lack.DAEMON;
        }
        if (dom0.lacks("/dev/xen/evtchn")) {
            return InstallationFailure.NoConsole.Lack.EVENT_CHANNELS;
        }
        return dom0.hasTerminals() ? null : InstallationFailure.NoConsole.Lack.TERMINALS;
    }

    private static boolean applies(Libxl libxl) {
        return !libxl.isImporting() && libxl.dom0().installation().isKnown();
    }
}
