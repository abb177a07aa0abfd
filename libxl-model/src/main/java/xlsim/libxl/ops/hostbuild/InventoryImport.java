package xlsim.libxl.ops.hostbuild;

import java.util.TreeMap;
import java.util.regex.Pattern;
import xlsim.hypervisor.domain.Domain;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.inventory.Survey;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Nic;
import xlsim.libxl.ops.state.Libxl;

/** Adds listings of dom0's files and network interfaces to a host. */
public final class InventoryImport {
    private static final Pattern GUEST_INTERFACE = Pattern.compile("vif\\d+\\.\\d+(-emu)?");

    private InventoryImport() {}

    /** The interfaces of guests come and go with them, so they are not kept as dom0's. */
    public static void merge(Libxl libxl, Dom0Inventory listed) {
        Dom0Links links = listed.links();
        var own = new TreeMap<>(links.links());
        own.keySet().removeIf(name -> GUEST_INTERFACE.matcher(name).matches());
        for (Domain domain : libxl.xen().domains()) {
            for (Nic nic : libxl.host().config(domain).get(DomainConfig.NICS)) {
                if (nic.has(Nic.IFNAME)) {
                    own.remove(nic.get(Nic.IFNAME));
                    own.remove(nic.get(Nic.IFNAME) + "-emu");
                }
            }
        }
        Dom0Inventory known = libxl.xen().dom0().inventory();
        libxl.xen()
                .dom0()
                .setInventory(known.withUsers(listed.users().isEmpty() ? known.users() : listed.users())
                        .withSurvey(survey(known.survey(), listed.survey()))
                        .withFiles(known.files().plus(listed.files()))
                        .withStorage(
                                listed.survey().exists()
                                        ? listed.storage()
                                                .withDeclared(known.storage().declared())
                                        : known.storage())
                        .withProvisioning(
                                listed.provisioning().allGroups() ? listed.provisioning() : known.provisioning())
                        .withLinks(known.links().plus(new Dom0Links(links.coverage(), own))));
        Installation.ModuleState pciback =
                listed.survey().installation().modules().get(Installation.KernelModule.XEN_PCIBACK);
        if (pciback != null) {
            libxl.xen().dom0().setPciback(libxl.xen().dom0().hide(), pciback == Installation.ModuleState.LOADED);
        }
    }

    /** A listing of interfaces may say which functions they hang on, and nothing else of a survey. */
    private static Survey survey(Survey known, Survey listed) {
        if (listed.exists()) {
            return listed;
        }
        return known.exists() || listed.activity().interfaces().isEmpty()
                ? known
                : known.withActivity(
                        known.activity().withInterfaces(listed.activity().interfaces()));
    }
}
