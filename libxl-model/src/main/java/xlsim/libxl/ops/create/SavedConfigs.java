package xlsim.libxl.ops.create;

import java.util.ArrayList;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.XenLimits;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HvmInfo;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.ops.memory.MemoryTargets;
import xlsim.libxl.ops.sched.SchedParams;
import xlsim.libxl.ops.sched.VcpuControl;
import xlsim.libxl.ops.state.Libxl;

/** The config that is kept with each domain: as it was given, plus the few defaults that must not change later. */
public final class SavedConfigs {

    // What c_info.domid holds for each domid_policy.
    public static final long ANY_DOMID = 0xffffffffL;
    private static final long RANDOM_DOMID = 0xfffffffeL;

    private SavedConfigs() {}

    /** The config brought up to date with what has been changed since: what a reboot or a migration would use. */
    @Counterpart("libxl_retrieve_domain_configuration")
    public static DomainConfig current(Libxl libxl, Domain domain) {
        DomainConfig saved = libxl.host().config(domain);
        for (int i = 0;
                i < libxl.host().userData(domain).staleDevices().detached().size();
                i++) {
            libxl.warn(new Warning.DetachedDeviceInConfig(domain.id()));
        }
        DomainConfig config = saved.with(CreateInfo.NAME, libxl.names().display(domain.id()))
                .with(CreateInfo.UUID, domain.uuid())
                .with(BuildInfo.AVAIL_VCPUS, VcpuControl.available(libxl, domain, saved.getInt(BuildInfo.MAX_VCPUS)))
                .with(BuildInfo.MAX_MEMKB, MemoryTargets.staticMaxKib(libxl, domain))
                // Dom0's video memory is unset, which libxl adds as -1.
                .with(BuildInfo.TARGET_MEMKB, MemoryTargets.targetKib(libxl, domain) + MemoryTargets.marginKib(saved));
        return SchedParams.current(libxl, domain, config);
    }

    /**
     * libxl says of each disk that a guest is created with that it is no copy for COLO. It says nothing of one that is
     * hot-plugged.
     */
    static DomainConfig withoutColoRestore(DomainConfig config) {
        var disks = new ArrayList<Disk>();
        for (Disk disk : config.get(DomainConfig.DISKS)) {
            disks.add(disk.with(Disk.COLO_RESTORE_ENABLE, false));
        }
        return config.with(DomainConfig.DISKS, disks);
    }

    /** What is kept at first. The devices join it as they are attached. */
    @Counterpart("libxl__update_domain_configuration")
    static DomainConfig initial(DomainConfig given, DomainConfig complete, CreateOptions options) {

        // To learn how much room dom0 must make, xl has the defaults filled into the very config that is then kept.
        DomainConfig config = DeviceTable.withoutDevices(options.autoballoon() ? complete : given)
                .with(CreateInfo.DOMID, domidSetting(given, options))
                .with(BuildInfo.VIDEO_MEMKB, complete.get(BuildInfo.VIDEO_MEMKB));
        config = complete.has(BuildInfo.MSR_RELAXED)
                ? config.with(BuildInfo.MSR_RELAXED, complete.get(BuildInfo.MSR_RELAXED))
                : config;
        // The keyboards and the channel that an old libxl does not attach stay in the config all the same.
        if (losesFirstChannel(given, complete)) {
            config = config.plus(
                    DomainConfig.CHANNELS, given.get(DomainConfig.CHANNELS).get(0));
        }
        if (given.has(DomainConfig.VKBS) && !complete.has(DomainConfig.VKBS)) {
            config = config.with(DomainConfig.VKBS, given.get(DomainConfig.VKBS));
        }
        return given.type() == DomainType.HVM ? config.with(HvmInfo.PIRQ, complete.get(HvmInfo.PIRQ)) : config;
    }

    static boolean losesFirstChannel(DomainConfig given, DomainConfig complete) {
        return complete.get(DomainConfig.CHANNELS).size()
                < given.get(DomainConfig.CHANNELS).size();
    }

    /** An id that was asked for stays in the config, so the guest asks for it again when it reboots. */
    private static long domidSetting(DomainConfig given, CreateOptions options) {
        long wanted = given.get(CreateInfo.DOMID);
        if (wanted > 0 && wanted < XenLimits.FIRST_RESERVED_DOMID) {
            return wanted;
        }
        return options.randomDomid() ? RANDOM_DOMID : ANY_DOMID;
    }
}
