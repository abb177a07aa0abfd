package xlsim.cli.own.host;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import xlsim.cfg.capture.Capture;
import xlsim.cfg.capture.CaptureException;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Trait;
import xlsim.cli.command.XlConfFile;
import xlsim.cli.wording.FailureWording;
import xlsim.cli.wording.HostWording;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.hardware.Distribution;
import xlsim.hypervisor.hardware.PciTree;
import xlsim.libxl.api.HostApi;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.failure.Assumption;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.api.hostspec.DeviceCapture;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** {@code xl host-import}. */
public final class ImportCommand {
    private final Call call;
    private final ImportFiles files;
    private final Capture capture;
    private final List<Assumption> assumed = new ArrayList<>();

    /** A new host that has been stored. */
    record Imported(Toolstack host, ImportNotes notes) {}

    private ImportCommand(Call call, ImportFiles files) {
        this.call = call;
        this.files = files;
        capture = files.capture();
    }

    public static Command hostImport() {
        Syntax syntax = Syntax.of(
                        "Model a real host from its details, or load an export",
                        Operand.file("PATH").optional().repeated())
                .is(Trait.FEATURED, Trait.MAKES_HOST)
                .describe(
                        "A PATH is a capture directory, a file of `xl host-export`, a file with the output of one or more commands, or - for standard input. Dumps are recognised by their content, with any prompts or mail quoting. "
                                + "These make a new host: xl info or xm info (best with -n, and with xl list, list -l, vcpu-list and cpupool-list), xl dmesg, xenpm get-cpu-topology, lscpu, hwloc XML, and numactl --hardware. "
                                + "These alone are merged into the present one: xl list, lspci with any options, usb-devices, lsusb, reset methods, dom0's /proc/cmdline, the RMRRs in xl dmesg, ip -d link show, brctl show, and ls -lL of directories. "
                                + "For an Arm host, add the device tree that the boot loader gives Xen, as a .dtb or as dtc's text; alone, it is merged into the present Arm host. "
                                + "With --ssh and several hosts, each is stored beside this host in a directory of its name, as `xl fleet` wants them. "
                                + "A file named xl.conf becomes the host's. What had to be assumed is printed, and so is what was skipped. "
                                + "An import of the same host says what has changed, and what has become of your profiles and of what `xl host-dom0` was told.")
                .options(LiveCapture.SSH, HostCommands.FORCE)
                .json()
                .example("capture/")
                .example("--ssh root@xen1")
                .example("--force --ssh root@xen1 root@xen2 root@xen3");
        return new Command(syntax, call -> {
            List<String> operands = call.args().operands();
            List<String> destinations = call.args().all(LiveCapture.SSH);
            if (destinations.isEmpty()
                    ? operands.isEmpty()
                    : operands.stream().anyMatch(operand -> isPath(call, operand))) {
                throw Exit.unusable(
                        "name what to import, or hosts with --ssh, and not both; see `xl help host-import`");
            }
            if (!destinations.isEmpty() && destinations.size() + operands.size() > 1) {
                FleetImport.run(
                        call,
                        Stream.concat(destinations.stream(), operands.stream()).toList());
                return;
            }
            orRefuse(() -> {
                new ImportCommand(
                                call,
                                destinations.isEmpty()
                                        ? ImportFiles.read(call)
                                        : LiveCapture.over(call, destinations.get(0)))
                        .run();
                return call;
            });
        });
    }

    /** Stores the host of a whole capture, and prints nothing. */
    static Imported store(Call call, Map<String, String> captured) {
        return orRefuse(() -> new ImportCommand(call, ImportFiles.of(call, captured)).replace());
    }

    private static boolean isPath(Call call, String operand) {
        return operand.equals("-")
                || operand.contains("/")
                || (!operand.contains("@") && Files.exists(call.invocation().resolve(operand)));
    }

    private static <T> T orRefuse(Supplier<T> work) {
        try {
            return work.get();
        } catch (CaptureException e) {
            throw Exit.refused("nothing was imported: " + e.getMessage());
        } catch (LibxlException e) {
            throw Exit.refused(
                    "nothing was imported: " + FailureWording.of(e.failure()).advice());
        }
    }

    private void run() {
        ScratchHost.Export export = files.export();
        if (export != null) {
            if (files.hasDumps() || capture.boardDumps().tree().isPresent()) {
                throw new CaptureException("an export is a whole host; import it alone, and then the dumps");
            }
            HostCommands.replace(call, export.host(), export.conf());
            HostCommands.announce(call, export.host().toolstack(), notes());
        } else if (capture.hasTopology() && !addsToPresentHost()) {
            Imported imported = replace();
            HostCommands.announce(call, imported.host(), imported.notes());
        } else {
            merge();
        }
    }

    private Imported replace() {
        ScratchHost scratch = files.host(assumed::add);
        Toolstack fresh = scratch.toolstack();
        Optional<Toolstack> earlier = earlier(fresh.host().platform().hostName());
        assumed.addAll(fresh.host()
                .noteMovedDevices(earlier.map(old -> old.pci().tree()).orElse(PciTree.EMPTY)));
        Optional<Reimport> again = earlier.filter(old -> old.host().platform().distribution() != Distribution.BUILT_IN)
                .map(old -> new Reimport(old, fresh));
        HostCommands.replace(call, scratch, files.conf());
        ImportNotes notes = notes();
        return new Imported(
                fresh,
                new ImportNotes(
                        notes.assumptions(),
                        notes.skipped(),
                        again.map(Reimport::changes).orElse(List.of()),
                        again.map(Reimport::settings).orElse(List.of()),
                        DryRunComparison.differences(files, fresh)));
    }

    /** A host that was imported knows more than its own log, so that is merged into it. */
    private boolean addsToPresentHost() {
        try {
            return call.host().directory().exists()
                    && call.host()
                            .read(old -> old.host().platform().distribution() != Distribution.BUILT_IN
                                    && capture.addsTo(
                                            old.host().topology(), old.host().platform()));
        } catch (StoreException unreadable) {
            return false;
        }
    }

    /** A copy of the host that is about to be replaced, if that is the same machine and can be read. */
    private Optional<Toolstack> earlier(String hostName) {
        try {
            return !call.host().directory().exists()
                    ? Optional.empty()
                    : Optional.of(call.host()
                                    .directory()
                                    .copyWithFaults(call.host())
                                    .toolstack())
                            .filter(old -> old.host().platform().hostName().equals(hostName));
        } catch (StoreException unreadable) {
            return Optional.empty();
        }
    }

    private void merge() {
        var merged = new ArrayList<String>();
        capture.boardDumps().tree().ifPresent(tree -> merged.add(TreeImport.merge(call, tree, assumed::add)));
        if (files.hasDumps()) {
            merged.addAll(mergeDumps());
        }
        String conf = files.conf();
        if (conf != null) {
            // A directory that is new gets its host first, which also makes the directory.
            call.host().read(Toolstack::clock);
            HostCommands.writeConf(call, conf);
            merged.add(XlConfFile.NAME);
        }
        ImportNotes notes = notes();
        if (call.wantsJson()) {
            call.out()
                    .json(new Dict()
                            .put("merged", Value.ofTexts(merged))
                            .put("assumptions", Value.ofTexts(notes.assumptions()))
                            .put("skipped", Value.ofTexts(notes.skipped()))
                            .put("pciback_warnings", Value.ofTexts(call.host().read(DeviceListing::problems))));
            return;
        }
        call.out().line("Merged into the host: " + (merged.isEmpty() ? "nothing new" : Text.joined(merged)));
        notes.print(call.out());
        call.host().inspect(host -> DeviceListing.printProblems(call.out(), host));
    }

    /** Merges the dumps, and says what they held. Whatever refuses them does so before the host is changed. */
    private List<String> mergeDumps() {
        DeviceCapture devices = capture.devices();
        HostSettings settings = files.settings();
        List<HostCapture.Guest> guests = call.host()
                .read(toolstack -> capture.guests(
                        toolstack.host().topology(), toolstack.host().platform()));
        return call.host().change(toolstack -> {
            HostApi host = toolstack.host();
            int before = toolstack.domains().list().size();
            host.requireRoom(guests);
            assumed.addAll(host.importDevices(devices));
            assumed.addAll(host.importGuests(guests, settings.createOptions(host.platform())));
            host.importInventory(capture.inventory());
            return describe(devices, toolstack.domains().list().size() - before);
        });
    }

    /** What reading the dumps assumed, and then what making the host did. */
    private ImportNotes notes() {
        return new ImportNotes(
                Stream.concat(capture.assumptions().stream(), assumed.stream().map(HostWording::of))
                        .distinct()
                        .toList(),
                files.skipped());
    }

    private List<String> describe(DeviceCapture devices, int guests) {
        return Stream.of(
                        Map.entry("guest", guests),
                        Map.entry("PCI function", devices.functions().size()),
                        Map.entry("RMRR", devices.regions().size()),
                        Map.entry("USB device", devices.usb().size()),
                        Map.entry("reset method list", devices.resets().size()),
                        Map.entry("assignable device", devices.assignable().size()),
                        Map.entry("command line", devices.hide() == null ? 0 : 1),
                        Map.entry(
                                "directory listing",
                                capture.inventory().files().directories().size()),
                        Map.entry("file", capture.inventory().files().files().size()),
                        Map.entry(
                                "network interface",
                                capture.inventory().links().links().size()),
                        Map.entry("user", capture.inventory().users().size()))
                .filter(count -> count.getValue() > 0)
                .map(count -> Text.count(count.getValue(), count.getKey()))
                .toList();
    }
}
