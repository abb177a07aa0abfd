package xlsim.cfg.domain;

import java.util.HashMap;
import java.util.Map;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Rule;
import xlsim.cfg.finding.Site;
import xlsim.cfg.finding.Spelling;
import xlsim.cfg.syntax.Node;
import xlsim.cfg.syntax.Setting;
import xlsim.cfg.syntax.Settings;
import xlsim.libxl.api.config.DomainConfig;

/** Finds the settings that xl never looks at. */
final class KeyUse {
    /** The keys that only xm knew, and what to do now. */
    private static final Map<String, String> XM = Map.ofEntries(
            Map.entry("dhcp", "put ip=dhcp in extra="),
            Map.entry("ip", "put ip=... in extra=, or ip= in the vif"),
            Map.entry("netmask", "put it in ip=... in extra="),
            Map.entry("gateway", "put it in ip=... in extra="),
            Map.entry("hostname", "put it in ip=... in extra="),
            Map.entry("interface", "put it in ip=... in extra="),
            Map.entry("nfs_server", "put nfsroot=... in extra="),
            Map.entry("nfs_root", "put nfsroot=... in extra="),
            Map.entry("restart", "use on_reboot= and on_crash="),
            Map.entry("on_xend_start", "have the xendomains service start the guest"),
            Map.entry("on_xend_stop", "have the xendomains service stop the guest"),
            Map.entry("bootargs", "use bootloader_args="),
            Map.entry("cpu_cap", "use cap="),
            Map.entry("vcpu_avail", "use vcpus= with maxvcpus="),
            Map.entry("vncconsole", "use xl create -V"),
            Map.entry("ne2000", "put model= in the vif"),
            Map.entry("cdrom", "add it to disk=, as PATH,,hdc,cdrom"),
            Map.entry("irq", "use irqs="),
            Map.entry("nics", "use vif="),
            Map.entry("audio", "use soundhw="),
            Map.entry("monitor", "use xl qemu-monitor-command"),
            Map.entry("isa", "remove it"),
            Map.entry("fda", "remove it"),
            Map.entry("fdb", "remove it"),
            Map.entry("vscsi", "remove it"),
            Map.entry("features", "remove it"),
            Map.entry("superpages", "remove it"),
            Map.entry("s3_integrity", "remove it"),
            Map.entry("cpuid_check", "remove it"),
            Map.entry("access_control", "use seclabel="));

    /** The beginnings of keys that others' builds of xl, or their tools, read; and whose they are. */
    private static final Map<String, String> VENDORS = Map.of(
            "ovm_", "Oracle VM",
            "ovs_", "Oracle VM",
            "expose_host_uuid", "Oracle VM",
            "guest_os_type", "Oracle VM",
            "disk_other_config", "Oracle VM",
            "vif_other_config", "Oracle VM",
            "dt_compatible", "Xen Troops",
            "dt_passthrough_nodes", "Xen Troops",
            "vgsx", "Xen Troops",
            "vcamera", "Xen Troops");

    /** Misspellings that are nearer to another key than to the one meant, or near to none. */
    private static final Map<String, String> MEANT = Map.of(
            "dtb",
            "device_tree",
            "cpu",
            "cpus",
            "vcpu",
            "vcpus",
            "maxcpus",
            "maxvcpus",
            "mem",
            "memory",
            "initrd",
            "ramdisk",
            "vifs",
            "vif",
            "disks",
            "disk",
            "vga_passthru",
            "gfx_passthru",
            "on_shutdown",
            "on_poweroff");

    private KeyUse() {}

    /** With {@code typeKnown} false, a line that could not be parsed may have given the guest's type. */
    static void review(Settings settings, DomainConfig config, boolean typeKnown) {
        Findings findings = settings.findings();
        var seen = new HashMap<String, Setting>();
        for (Setting setting : settings.all()) {
            Site site = findings.at(setting.keySpan());
            Key key = Keys.named(setting.key());
            Setting earlier = seen.put(setting.key(), setting);
            if (key == null) {
                unknown(site, setting.key());
            } else if (typeKnown && !key.guests().include(config.type())) {

                site.draft(
                                Rule.WRONG_GUEST_TYPE,
                                "xl reads " + key.name() + " only for "
                                        + key.guests().label() + " guests, and this one is " + config.type())
                        .advice(
                                settings.has("type") || settings.has("builder")
                                        ? "remove it"
                                        : "remove it, or say which type= the guest is")
                        .report();
            } else if (earlier != null
                    && !setting.appends()
                    && !findings.source().isArgument(setting.keySpan().start())) {
                int line = findings.source().line(earlier.keySpan().start());
                site.draft(
                                Rule.DUPLICATE_KEY,
                                key.name() + " is set again, so the setting on line " + line + " has no effect")
                        .advice(
                                setting.value() instanceof Node.Items
                                        ? "remove one, or write += to add to the list"
                                        : "remove one")
                        .report();
            } else if (!site.isReadFrom(key.since())) {
                site.draft(
                                Rule.NEWER_KEY,
                                "Xen " + findings.release() + " ignores " + key.name() + ", which came with "
                                        + key.since())
                        .report();
            }
        }
    }

    private static void unknown(Site site, String name) {
        String xm = XM.get(name);
        if (xm != null) {
            site.draft(Rule.XM_KEY, "only xm, the tool before xl, knew " + name + "; xl ignores it")
                    .advice(xm)
                    .report();
            return;
        }
        if (XlConf.isKey(name)) {
            site.draft(Rule.MISPLACED_KEY, name + " is a setting of xl itself, and has no effect in a guest's config")
                    .advice("move it to /etc/xen/xl.conf")
                    .report();
            return;
        }
        for (Map.Entry<String, String> vendor : VENDORS.entrySet()) {
            if (name.startsWith(vendor.getKey())) {
                site.draft(
                                Rule.VENDOR_KEY,
                                name + " is a key of " + vendor.getValue() + ", and Xen's own xl ignores it")
                        .report();
                return;
            }
        }
        String meant = MEANT.containsKey(name) ? MEANT.get(name) : Spelling.nearest(name, Keys.names());
        Site.Draft draft = site.draft(Rule.UNKNOWN_KEY, "xl does not know the key " + name + ", and ignores it");
        (meant == null
                        ? draft.advice("remove it, unless another program reads it")
                        : draft.advice("did you mean " + meant + "?").guess(meant))
                .report();
    }
}
