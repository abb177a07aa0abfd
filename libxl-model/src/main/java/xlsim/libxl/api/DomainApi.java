package xlsim.libxl.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.ExclusiveResource;
import xlsim.libxl.api.failure.DomainFailure;
import xlsim.libxl.api.failure.MemoryFailure;
import xlsim.libxl.api.failure.QemuFailure;
import xlsim.libxl.api.failure.Shortage;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.result.QmpMessage;
import xlsim.libxl.api.view.BuildProgress;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.ops.create.BuildSource;
import xlsim.libxl.ops.create.Creation;
import xlsim.libxl.ops.create.DomainControl;
import xlsim.libxl.ops.create.SavedConfigs;
import xlsim.libxl.ops.create.StubDomain;
import xlsim.libxl.ops.dm.Cdroms;
import xlsim.libxl.ops.dm.DeviceModel;
import xlsim.libxl.ops.plan.NextStart;
import xlsim.libxl.ops.qmp.Qmp;
import xlsim.libxl.ops.state.DomainState;
import xlsim.libxl.ops.state.Libxl;
import xlsim.libxl.ops.state.PackedConfig;
import xlsim.libxl.util.tree.Dict;

/** Finding, creating and ending domains. */
public final class DomainApi {
    private final Libxl libxl;

    DomainApi(Libxl libxl) {
        this.libxl = libxl;
    }

    /** The domains, by rising id. */
    @Counterpart("libxl_list_domain")
    public List<DomainInfo> list() {
        var domains = new ArrayList<DomainInfo>();
        for (Domain domain : libxl.xen().domains()) {
            domains.add(DomainState.info(libxl, domain));
        }
        return List.copyOf(domains);
    }

    @Counterpart("libxl_domain_info")
    public Optional<DomainInfo> find(int domid) {
        return info(libxl.xen().find(domid));
    }

    /** Whether a domain is the one in which another's QEMU runs. */
    @Counterpart("libxl_is_stubdom")
    public boolean isStub(int domid) {
        return StubDomain.is(libxl, libxl.domain(domid));
    }

    /** The lowest domain of a name. */
    @Counterpart("libxl_name_to_domid")
    public Optional<DomainInfo> named(String name) {
        return info(libxl.names().find(name));
    }

    @Counterpart("libxl_domain_info")
    public DomainInfo get(int domid) {
        return get(domid, DomainFailure.Lookup.DOMAIN_INFO);
    }

    @Counterpart("libxl_domain_info")
    public DomainInfo get(int domid, DomainFailure.Lookup lookup) {
        return DomainState.info(libxl, libxl.domain(domid, lookup));
    }

    /** The id that a number or a name stands for. A number need not be that of a domain. */
    @Counterpart("libxl_domain_qualifier_to_domid")
    public OptionalInt resolve(String qualifier) {
        return libxl.resolve(qualifier);
    }

    /** The name that xenstore has for an id. */
    @Counterpart("libxl_domid_to_name")
    public Optional<String> nameOf(int domid) {
        return Optional.ofNullable(libxl.names().of(domid));
    }

    /** A domain that has something which no two should share. */
    @OnlyInXlsim
    public Optional<DomainInfo> holderOf(ExclusiveResource resource) {
        return info(libxl.host().holder(resource));
    }

    /** The config as it is now: what a reboot or a migration would use. */
    @Counterpart("libxl_retrieve_domain_configuration")
    public DomainConfig config(int domid) {
        return SavedConfigs.current(libxl, libxl.domain(domid));
    }

    @Counterpart("libxl_is_stubdom")
    public boolean isStubDomain(int domid) {
        return StubDomain.is(libxl, libxl.domain(domid));
    }

    /** The config that libxl keeps in the domain's user data. */
    @Counterpart("libxl_userdata_retrieve")
    public DomainConfig storedConfig(int domid) {
        return libxl.host().config(libxl.domain(domid));
    }

    /** A number that is another when the {@link #storedConfig} is, and that is quicker to get. */
    @OnlyInXlsim
    public int storedConfigVersion(int domid) {
        PackedConfig config = libxl.host().userData(libxl.domain(domid)).config();
        return config == null ? 0 : Arrays.hashCode(config.pack().bytes());
    }

    /** When a domain was started, in seconds since the epoch; empty if it has not been. */
    @Counterpart("libxl_vm_get_start_time")
    public OptionalLong startSeconds(int domid) {
        return DomainControl.startSeconds(libxl, domid);
    }

    @Counterpart("libxl__dm_vnc")
    public boolean hasVncServer(int domid) {
        return DeviceModel.servesVnc(libxl.host().config(libxl.domain(domid)));
    }

    /** How the host's settings have guests created, and left running. */
    @Counterpart("parse_global_config")
    public CreateOptions createOptions() {
        return libxl.createOptions();
    }

    /**
     * Creates a guest, and returns its id. If a step fails, the domain is destroyed with all that it had been given.
     */
    @Counterpart("libxl_domain_create_new")
    public int create(DomainConfig config, CreateOptions options) {
        return Creation.create(libxl, config, options, BuildSource.BOOT)
                .domain()
                .id();
    }

    /** Creates a guest up to its claim, and returns its id. {@link #populate} goes on. */
    @OnlyInXlsim
    public int createUnpopulated(DomainConfig config, CreateOptions options) {
        Creation creation = Creation.begin(libxl, config, options, BuildSource.BOOT);
        creation.postpone();
        return creation.domain().id();
    }

    /**
     * Allocates up to some more pages for a guest that is not built yet, and with the last finishes its build.
     *
     * @param node the only node to take them from, or -1
     * @return empty if the guest is built already
     */
    @OnlyInXlsim
    public Optional<BuildProgress> populate(int domid, long pages, int node) {
        Creation creation = Creation.resume(libxl, libxl.domain(domid));
        if (creation == null) {
            return Optional.empty();
        }
        long before = creation.missingPages();
        Optional<MemoryFailure.OutOfMemory> failure = creation.populate(pages, node);
        failure.flatMap(Shortage::behind).ifPresent(shortage -> libxl.warn(new Warning.MemoryRanOut(shortage)));
        long missing = creation.missingPages();
        if (missing == 0) {
            creation.finish();
        }
        return Optional.of(new BuildProgress(
                before - missing, missing, creation.domain().memory().claims().total(), failure.isPresent()));
    }

    @Counterpart("libxl_domain_destroy")
    public void destroy(int domid) {
        Domain domain = libxl.domain(domid, DomainFailure.Lookup.DESTROY);
        DomainState.warnIfWithoutState(libxl, domain);
        DomainControl.destroy(libxl, domain);
    }

    /** Whether libxl has saved a config of a domain, as it has not of a stub domain or of a guest that Xen has started by itself. */
    @OnlyInXlsim
    public boolean hasConfig(int domid) {
        return !isStub(domid) && !DomainState.lacksToolstackState(libxl, libxl.domain(domid));
    }

    /** On a scratch host, takes the guest of a config's name away so that it can start again, and returns its id. */
    @OnlyInXlsim
    public OptionalInt makeWayFor(DomainConfig config) {
        return config.has(CreateInfo.NAME) ? NextStart.makeWay(libxl, config.name()) : OptionalInt.empty();
    }

    /** Pauses a domain. Pauses add up: each needs its own unpause. */
    @Counterpart("libxl_domain_pause")
    public void pause(int domid) {
        DomainControl.pause(libxl, domid);
    }

    @Counterpart("libxl_domain_unpause")
    public void unpause(int domid) {
        DomainControl.unpause(libxl, domid);
    }

    @Counterpart("libxl_domain_rename")
    public void rename(int domid, String name) {
        DomainControl.rename(libxl, domid, name);
    }

    /** Sets the config that a guest's next restart uses. */
    @Counterpart("libxl_userdata_store")
    public void setNextConfig(int domid, DomainConfig config) {
        Domain domain = libxl.domain(domid);
        libxl.host().setUserData(domain, libxl.host().userData(domain).withNextConfig(config));
    }

    /** Runs a command in the human monitor of a guest's QEMU, and returns the answer. */
    @Counterpart("libxl_qemu_monitor_command")
    public String qemuMonitorCommand(int domid, String commandLine) {
        try (var qmp = new Qmp(libxl, libxl.domain(domid), QemuFailure.Operation.MONITOR)) {
            return qmp.call("human-monitor-command", new Dict().put("command-line", commandLine))
                    .asText();
        }
    }

    /**
     * Sends texts to a guest's QEMU without waiting between them, and returns all that comes back.
     *
     * @param texts each a command's name, or a command in JSON
     * @param path the file in dom0 that goes with {@code add-fd}, or null
     */
    @OnlyInXlsim
    public List<QmpMessage> qmp(int domid, List<String> texts, @Nullable String path) {
        Domain domain = libxl.domain(domid);
        DomainState.requireAlive(domain);
        DomainState.requireBuilt(libxl, domain);
        try (var qmp = new Qmp(libxl, domain, QemuFailure.Operation.MONITOR)) {
            return qmp.exchange(texts, path == null ? null : Cdroms.open(libxl, domain, path));
        }
    }

    private Optional<DomainInfo> info(@Nullable Domain domain) {
        return domain == null ? Optional.empty() : Optional.of(DomainState.info(libxl, domain));
    }
}
