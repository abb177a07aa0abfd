package xlsim.cfg.catalogue.lines;

import static xlsim.cfg.catalogue.Clue.errno;
import static xlsim.cfg.catalogue.Clue.setting;
import static xlsim.cfg.catalogue.Clue.value;
import static xlsim.cfg.catalogue.Definition.libxl;
import static xlsim.cfg.catalogue.Definition.xc;
import static xlsim.cfg.catalogue.Definition.xl;

import xlsim.cfg.catalogue.Definition;
import xlsim.cfg.catalogue.Entry;
import xlsim.cfg.catalogue.Level;
import xlsim.cfg.catalogue.Speaker;
import xlsim.hypervisor.value.Errno;

/** What libxl says when Xen refuses a domain, or a domain is not there. */
public enum DomainLine implements Entry {
    NO_CONFIG_PART(libxl("Fail to get {part:domain name|domain info|memory target|scheduler parameters}")
            .consequence()
            .means("the guest was being created or destroyed while its config was read", "run the command again")
            .means(Causes.NO_SUCH_DOMAIN)),
    NO_CPU_MAP(libxl("Fail to update available cpu map").consequence().means(QemuCauses.HANGS)),
    CREATION_FAILED(libxl("domain creation fail: {errno}")
            .means(
                    "Xen's Flask policy does not let dom0 make a domain with the label in seclabel=",
                    "read the avc lines in `xl dmesg`, and correct the label or the policy")
            .when(setting("seclabel"))
            .means(Causes.OTHER_RELEASE)
            .when(errno(Errno.EACCES))
            .means(Causes.NO_MEMORY)
            .when(errno(Errno.ENOMEM))
            .means(Causes.DOMID_IN_USE)
            .when(errno(Errno.EEXIST))
            .means(Causes.EMPTY_POOL)
            .when(errno(Errno.ENODEV, Errno.ENOENT, Errno.ESRCH))
            .means(
                    "Xen makes no guests on this CPU, as an erratum (AMD's 121) lets one hang the host; or xl does not run in dom0",
                    "read `xl dmesg`; allow_unsafe on Xen's command line takes that risk")
            .when(errno(Errno.EPERM))
            .means(Causes.UNSUPPORTED)
            .means(Causes.NO_HVM)
            .needs(errno(Errno.EINVAL, Errno.EOPNOTSUPP))
            .means(
                    "the guest is PV, as it is without type=, and this Xen is built or booted without PV support",
                    "set type=\"pvh\" or type=\"hvm\"")
            .needs(errno(Errno.EINVAL))
            .means(Causes.MIXED_LIBRARIES)
            .when(errno(Errno.EACCES))
            .means(
                    "on Arm, Xen found no page for the new domain's page tables, a bug of the first fix for XSA-409 on hosts with GICv2",
                    "update Xen")
            .when(errno(Errno.ENOENT))),
    CANNOT_MAKE_DOMAIN(libxl("cannot make domain: {code:d}")
            .consequence()
            .means(Causes.NO_HVM)
            .means(Causes.OTHER_RELEASE)
            .means(Causes.NO_MEMORY)
            .means(Causes.UNSUPPORTED)
            .next(Speaker.XEN, "read the line before this one, and the last lines of `xl dmesg`")),
    MOVE_FAILED(libxl("domain move fail: {errno}").means(Causes.EMPTY_POOL)),
    NAME_TAKEN(libxl("Domain with name \"{name}\" already exists.")
            .means(
                    "a domain with the name {name} exists already: the guest is running, or was left behind",
                    "use that one, destroy it, or choose another name=")),
    DOMAIN_ID_RECENTLY_USED(libxl("domain id recently used: {errno}")
            .means(
                    "the guest is to keep its id, which was in use less than a minute ago",
                    "wait a minute, as each try starts it anew")),
    DOMAIN_IS_DYING(libxl("domain is dying")
            .means(
                    "the domain is being destroyed, and a backend still holds its pages",
                    "wait, or end the process in dom0 that has them")),
    DOMAIN_IS_NOT_BUILT_YET(
            libxl("domain is not built yet").means("the domain has no memory yet", "finish building it")),
    REBUILD_FAILED(libxl("cannot (re-)build domain: {code:d}")
            .consequence()
            .means(Causes.NO_MEMORY)
            .means(KernelCauses.NOT_A_KERNEL)
            .means(KernelCauses.NO_MENU)
            .needs(setting("bootloader"))
            .next(Speaker.XEN, "read the lines before this one, and the last lines of `xl dmesg`")),
    GETTING_INFO(libxl("Getting domain info: {errno}")
            .consequence()
            .means(Causes.OTHER_RELEASE)
            .when(errno(Errno.EACCES))
            .means(Causes.NO_SUCH_DOMAIN)),
    GETTING_INFO_LIST(libxl("Getting domain info list: {errno}")
            .consequence()
            .means(Causes.OTHER_RELEASE)
            .when(errno(Errno.EACCES))
            .means(Causes.NOT_IN_DOM0)
            .when(errno(Errno.EPERM))
            .means(Causes.NO_SUCH_DOMAIN)
            .needs(errno(Errno.ENOENT, Errno.ESRCH))),
    UNABLE_TO_GET_DOMINFO(libxl("unable to get dominfo: {errno}").consequence().means(Causes.NO_SUCH_DOMAIN)),
    GETTING_DOMINFO(libxl("Getting dominfo: {errno}").consequence().means(Causes.NO_SUCH_DOMAIN)),
    GETTING_INFOLIST(libxl("Getting infolist: {errno}").consequence().means(Causes.NO_SUCH_DOMAIN)),
    GET_DOMAININFO_FAILED(libxl("get domaininfo failed: {errno}").consequence().means(Causes.NO_SUCH_DOMAIN)),
    GETINFOLIST_FAILED_0(libxl("getinfolist failed 0: {errno}").consequence().means(Causes.NO_SUCH_DOMAIN)),
    UNABLE_TO_FIND_DOMAIN_INFO(
            libxl("unable to find domain info for domain {id:d}").consequence().means(Causes.NO_SUCH_DOMAIN)),
    UNABLE_TO_GET_DOMAIN_TYPE(
            libxl("unable to get domain type for domid={id:d}").consequence().means(Causes.NO_SUCH_DOMAIN)),
    ASSUMING_HVM(libxl(Level.WARNING, "unable to get domain type for domid={id:d}, assuming HVM")
            .consequence()),
    NON_EXISTENT(libxl("Non-existant domain").consequence().means(Causes.NO_SUCH_DOMAIN)),
    OLD_NON_EXISTENT(libxl("non-existant domain {id:d}").consequence().retired()),
    UNABLE_TO_DESTROY_GUEST(libxl("Unable to destroy guest").consequence()),
    OLD_UNABLE_TO_DESTROY(
            libxl("unable to destroy guest with domid {id:d}").consequence().retired()),
    DESTRUCTION_OF_DOMAIN_FAILED(libxl("Destruction of domain failed").consequence()),
    OLD_DESTRUCTION_FAILED(
            libxl("destruction of domain {id:d} failed").consequence().retired()),
    UNABLE_TO_DESTROY_DOMAIN_FOLLOWING_FAILED(
            libxl("unable to destroy domain{id} following failed creation").consequence()),
    XC_DOMAIN_DESTROY_FAILED(libxl("xc_domain_destroy failed{rest}").consequence()),
    DEVICES_DESTROY_FAILED(libxl("libxl__devices_destroy failed{rest}").consequence()),
    XC_DOMAIN_PAUSE_FAILED(libxl("xc_domain_pause failed")
            .consequence()
            .means(Causes.NO_SUCH_DOMAIN)
            .means("the domain that runs the toolstack cannot be destroyed", "name a guest")),
    DESTROY_FAILED(xl("destroy failed (rc={code:d})").consequence().means(Causes.NO_SUCH_DOMAIN)),
    XENSTORE_READ_FAILED(libxl("xenstore read failed: `{path}': {errno}")
            .consequence()
            .means(
                    "the guest has no such device",
                    "list its devices with the command for their kind, such as `xl network-list`")
            .when(value("path", "/device/"))
            .means(
                    "the domain is not set up in xenstore, or no longer: it has been destroyed, or for dom0 xen-init-dom0 did not run",
                    "look for an earlier error; for dom0, run xen-init-dom0")
            .when(value("path", "/libxl/"))),
    CANNOT_RENAME_DOMAIN(xl("Can't rename domain '{name}'.").consequence().means(Causes.NO_SUCH_DOMAIN)),
    FAILED_TO_UPDATE_CONFIGURATION(
            xl("failed to update configuration").consequence().means(Causes.NO_SUCH_DOMAIN)),
    FAIL_TO_GET_DOMAIN_CONFIGURATION(
            libxl("Fail to get domain configuration").consequence().means(Causes.NO_SUCH_DOMAIN)),
    CANNOT_GET_START_TIME_OF_DOMAIN(
            libxl("Can't get start time of domain").consequence().means(Causes.NO_SUCH_DOMAIN)),
    UNABLE_TO_RETRIEVE_DOMAIN_CONFIGURATION(libxl("unable to retrieve domain configuration: {errno}")
            .consequence()
            .means(Causes.NO_SUCH_DOMAIN)
            .means(
                    "Xen has started the guest from the device tree, so libxl has no config of it",
                    "give its node xen,enhanced, and run init-dom0less")),
    NO_CONFIG_TO_SAVE(
            xl("unable to retrieve domain configuration").consequence().means(Causes.NO_SUCH_DOMAIN)),
    SHUTTING_DOWN_HOST_IS_NOT_MODELLED(libxl("shutting down the host is not modelled")
            .means("xlsim's own dom0 was asked to shut down", "`xl host-reboot` reboots a modelled host")),
    DOM0_CANNOT_BE_SUSPENDED(libxl("dom0 cannot be suspended").means("domain 0 is the host itself", "name a guest")),
    PAUSING_DOMAIN(libxl("Pausing domain: {errno}")
            .means(Causes.NO_SUCH_DOMAIN)
            .needs(errno(Errno.ESRCH))
            .means("the domain is dom0, or has been paused too many times", "name a guest, or unpause it")),
    UNPAUSING_DOMAIN(libxl("Unpausing domain: {errno}")
            .means(Causes.NO_SUCH_DOMAIN)
            .when(errno(Errno.ESRCH))
            .means("the domain is not paused", "nothing needs doing")),
    NO_EVENT_CHANNEL(xc("do_evtchn_op: HYPERVISOR_event_channel_op failed: -1: Internal error")
            .means(QemuCauses.CHANNELS)),
    NO_PV_CONTROL(
            xl("PV control interface not available: external graceful {verb:w} not possible.\nUse \"-F\" to fallback to ACPI {button:w} event.")
                    .means(
                            "the HVM guest has loaded no PV drivers, so xl cannot ask it for a {verb}",
                            "add -F to press its ACPI button, or install the drivers in it")),
    REQUEST_FAILED(xl("{verb:shutdown|reboot} failed (rc={code:d})")
            .consequence()
            .means(Causes.NO_ANSWER)
            .means(Causes.NO_SUCH_DOMAIN)),
    NO_ACKNOWLEDGEMENT(
            libxl("guest didn't acknowledge control request: {code:d}").means(Causes.NO_ANSWER)),
    SEND_TRIGGER_FAILED(libxl("Send trigger '{trigger}' failed: {errno}")
            .means(
                    "Xen has no such trigger for this guest; most are only for HVM guests",
                    "use `xl shutdown`, `xl reboot` or `xl sysrq`")),
    WAKE_NEEDS_HVM(libxl("Send trigger 's3resume' failed, rc=-6").means("only an HVM guest sleeps", "name one")),
    CRASHED(xl("Domain {domid:d} has shut down, reason code {reason:3|4} 0x{hex:x}")
            .means(
                    "the guest has crashed, or its watchdog has run out, as when its kernel panics for want of its root disk or of memory",
                    "set on_crash=\"preserve\", start it with `xl create -c`, and read its console and `xl dmesg`")
            .means(
                    "the guest's kernel does not run as this type of guest or on this Xen, as with one that lacks PV or PVH support or has a bug at early boot",
                    "boot it with earlyprintk=xen, and try the kernel that worked or another type=")
            .means(Causes.POD_EXHAUSTED)
            .needs(setting("maxmem"))),
    UNABLE_TO_ATTACH_CONSOLE(xl("Unable to attach console")
            .consequence()
            .means(Causes.ENDED_AT_ONCE)
            .means(
                    "the guest has gone or has no console, as an HVM guest has none without serial=\"pty\"",
                    "see that `xl list` shows it, and add that setting")
            .means(Causes.NO_XENCONSOLED)
            .means(Causes.NOT_ROOT)),
    CANNOT_GET_VNC_PORT(libxl("Cannot get vnc-port")
            .means("the guest has no VNC server", "give it vnc=1, or for a PV guest vfb=[\"vnc=1\"]")),
    NO_CORE_FILE(xc("Could not open corefile {path} ({problem}): Internal error")
            .means("the file {path} cannot be made", "name one in a directory that exists and has room")),
    NO_DOMAIN_TO_DUMP(xc("Could not get info for dom{id:d} ({number:d} = {problem}): Internal error")
            .means(Causes.NO_SUCH_DOMAIN)),
    CORE_DUMPING_DOMAIN(libxl("Core dumping domain to {path}: {errno}").consequence()),
    CORE_DUMP_FAILED(xl("core dump failed (rc={code:d})").consequence()),
    SEGMENTATION_FAULT(xl("Segmentation fault")
            .means(
                    "xl itself has crashed, which is a bug in Xen's tools or a mix of libraries from several releases",
                    "reinstall the tools, and report what was asked of them if it stays")),
    NO_STORED_CONFIG(libxl("failed to retrieve domain configuration{domain}").means(Causes.NO_RECORD)),
    REUSING_CONFIG(xl("failed to retrieve guest configuration (rc={code:d}). reusing old configuration")
            .consequence()),
    VCPU_COUNT_REFUSED(libxl("Couldn't set max vcpu count")
            .means(
                    "Xen does not give this guest so many vCPUs: an HVM guest has at most 128, and one on Arm with GICv2 has 8",
                    "lower vcpus= and maxvcpus=")
            .means(Causes.NO_MEMORY)),
    INVALID_LABEL(libxl("Invalid {key:seclabel|init_seclabel|device_model_stubdomain_seclabel}: {label}")
            .means(
                    "the loaded Flask policy has no label {label}",
                    "write it as USER:ROLE:TYPE, such as system_u:system_r:domU_t, or load the policy that has it")),
    NO_CREATE_DEFAULTS(libxl("Unable to set domain create info defaults").consequence()),
    PCI_SHUTDOWN_FAILED(libxl("Pci shutdown failed{rest}").consequence()),
    MODEL_NOT_DESTROYED(libxl("libxl__destroy_device_model failed{rest}").consequence()),
    STUBDOMAIN_NOT_DESTROYED(
            libxl("Unable to destroy stubdom with domid {id:d}").consequence()),
    NO_VCPU_INFO(
            libxl("Getting vcpu {what:info|affinity}: {errno}").consequence().means(Causes.NO_SUCH_DOMAIN)),
    CPUID_NOT_APPLIED(
            libxl("Failed to apply CPUID policy: {errno}").consequence().means(Causes.BAD_CPUID)),
    CPUID_LEAF_MISSING(xc("Missing leaf {leaf:w}, subleaf {subleaf:w}: Internal error")
            .means(
                    "cpuid= names the leaf {leaf}, which Xen does not offer a guest on this CPU",
                    "take that entry out")),
    CPUID_REFUSED(
            xc("Failed to set d{id:d}'s policy (err leaf {leaf:w}, subleaf {subleaf:w}, msr {register:w}) ({number:d} = {problem}): Internal error")
                    .means(
                            "libxl sets the CPU policy again on a domain that has already run, which is a bug that a soft reset (kexec or kdump in the guest) meets from Xen 4.14 on",
                            "update Xen's tools")
                    .when(value("problem", "File exists"))
                    .means(
                            "the guest has done a soft reset, as for kexec or kdump, and a bug in libxl sets its CPU policy again, which Xen allows only once",
                            "update Xen's tools")
                    .when(errno(Errno.EEXIST))
                    .means(Causes.BAD_CPUID)),
    CPUID_CHARACTER(xc("Bad character '{character}' in policy[{index:d}] string '{bits}': Internal error")
            .means(
                    "a register in cpuid= has a character that xl does not know",
                    "write each of its 32 bits as 0, 1, x, k or s")),
    NON_EXISTENT_RESPELT(libxl("Non-existent domain").consequence().means(Causes.NO_SUCH_DOMAIN));

    @SuppressWarnings("ImmutableEnumChecker") // a record of immutable values
    private final Definition definition;

    DomainLine(Definition definition) {
        this.definition = definition;
    }

    @Override
    public Definition definition() {
        return definition;
    }
}
