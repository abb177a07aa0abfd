package xlsim.fuzz;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import xlsim.cfg.capture.Capture;
import xlsim.cfg.capture.CaptureException;
import xlsim.cfg.capture.Dump;
import xlsim.cfg.check.Checker;
import xlsim.cfg.check.Fixer;
import xlsim.cfg.devicetree.DtsWriter;
import xlsim.cfg.devicetree.TreeFile;
import xlsim.cfg.domain.Binder;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Finding;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Source;
import xlsim.cli.TestHost;
import xlsim.cli.command.FindingPrinter;
import xlsim.cli.own.check.CreateChecks;
import xlsim.cli.own.host.HostShowCommand;
import xlsim.cli.wording.FailureWording;
import xlsim.cli.wording.HostWording;
import xlsim.hypervisor.Xen;
import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.board.BoardFacts;
import xlsim.hypervisor.board.Chosen;
import xlsim.hypervisor.board.Dom0less;
import xlsim.hypervisor.devicetree.DeviceTree;
import xlsim.hypervisor.devicetree.TreeException;
import xlsim.hypervisor.devicetree.TreeNode;
import xlsim.hypervisor.hardware.Architecture;
import xlsim.hypervisor.hardware.BootOptions;
import xlsim.hypervisor.hardware.Distribution;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.vpci.Vpci;
import xlsim.hypervisor.vpci.VpciState;
import xlsim.hypervisor.vpci.VpciView;
import xlsim.libxl.api.Caller;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.config.CreateOptions;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.HostSettings;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.api.hostspec.Preset;
import xlsim.libxl.api.image.SaveImage;
import xlsim.libxl.api.result.CreateResult;
import xlsim.libxl.store.HostExport;
import xlsim.libxl.store.Unframed;
import xlsim.libxl.util.tree.Json;
import xlsim.libxl.util.tree.Utf8;

/** What fuzz/run gives Jazzer. Each target may refuse its input in its own way, and must not fail in any other. */
public final class Targets {
    private static final Caller CALLER = new QuietCaller();
    private static final Path INPUT = Path.of("input");
    private static final ScratchHost HOST = ScratchHost.boot(CALLER, Preset.SERVER.size(), Release.DEFAULT);
    private static final Checker CHECKER = CreateChecks.onAnyHost(CALLER, Release.DEFAULT);
    private static final List<String> SPECS = List.of(
            "disk=['%s']",
            "vif=['%s']",
            "pci=['%s']",
            "cpus='%s'",
            "cpus_soft=['%s']",
            "vnuma=[['%s']]",
            "usbctrl=['%s']",
            "usbdev=['%s']",
            "rdm='%s'",
            "cpuid='%s'",
            "cpuid=['%s']",
            "vsnd=[['%s']]",
            "vdispl=['%s']",
            "vkb=['%s']",
            "vfb=['%s']",
            "channel=['%s']",
            "p9=['%s']",
            "virtio=['%s']",
            "vtpm=['%s']",
            "iomem=['%s']",
            "ioports=['%s']");

    private Targets() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        run(System.getProperty("target"), input);
    }

    /** Writes the first input of the state target. */
    public static void main(String[] arguments) throws IOException {
        Files.write(
                Path.of(arguments[1]),
                Unframed.of(HostExport.read(INPUT, Files.readAllBytes(Path.of(arguments[0])))
                        .host()));
    }

    static void run(String target, byte[] input) throws IOException {
        switch (target) {
            case "config" -> config(Utf8.decode(input));
            case "spec" ->
                config(TestHost.GUEST + "type='hvm'\n"
                        + SPECS.get(input.length == 0 ? 0 : (input[0] & 0xff) % SPECS.size())
                                .replace(
                                        "%s",
                                        Utf8.decode(input)
                                                .replaceFirst("(?s).", "")
                                                .replace("|", "','"))
                        + "\n");
            case "capture" -> capture(input);
            case "dom0" -> dom0(input);
            case "image" -> image(input);
            case "state" -> state(input);
            case "tree" -> tree(input);
            default -> throw new IllegalArgumentException(target);
        }
    }

    private static void config(String text) {
        Source source = Source.of("g.cfg", text);
        Fixer.fix(source, each -> CHECKER.check(each, false));
        for (Finding finding : CHECKER.check(source, false)) {
            if (!finding.span().isNowhere()) {
                FindingPrinter.excerpt(source, finding.span());
            }
        }
        Binder.Result result = Binder.bind(
                source,
                new Binder.Context(
                        new XlConf(),
                        HOST.toolstack().host().topology(),
                        Release.DEFAULT,
                        Architecture.X86,
                        Distribution.BUILT_IN,
                        new SplittableRandom(1),
                        false));
        XlConf.parse(new Findings(source));
        if (result.settings().findings().status() == 0) {
            createAndStore(result.config());
        }
    }

    private static void tree(byte[] input) {
        try {
            if (TreeFile.recognises(input)) {
                DeviceTree tree = TreeFile.read(input).tree();
                Board.UNKNOWN.withTree(tree).read(new BootOptions("")).passableFrames(Release.DEFAULT);
                Dom0less.problemsOf(
                        tree,
                        BoardFacts.UNKNOWN,
                        Chosen.guests(tree).stream().collect(Collectors.toMap(TreeNode::path, any -> tree)));
                DtsWriter.write(tree);
            }
        } catch (TreeException refused) {
            // This is how a tree is refused.
        }
    }

    private static void capture(byte[] input) {
        try {
            var capture = new Capture();
            capture.add(Dump.of("dump", input));
            ScratchHost host = capture.hasTopology()
                    ? ScratchHost.adopt(CALLER, capture.host(0), HostSettings.DEFAULT, HostWording::of)
                    : HOST.copy();
            if (!capture.hasTopology()) {
                host.toolstack().host().importDevices(capture.devices()).forEach(HostWording::of);
            }
            use(host);
            Xen xen = HostExport.read(INPUT, host.toolstack().host().export(""))
                    .host()
                    .xen();
            xen.pci().functions().forEach(function -> new Vpci(function, new VpciState(), VpciView.DOM0)
                    .write(4, 2, 2));
        } catch (CaptureException refused) { // This is how a dump is refused.
        } catch (LibxlException refused) {
            FailureWording.of(refused.failure());
        }
    }

    private static void dom0(byte[] input) {
        try {
            var capture = new Capture();
            capture.addDom0("dom0.txt", Utf8.decode(input));
            ScratchHost host = capture.hasTopology()
                    ? ScratchHost.adopt(CALLER, capture.host(0), HostSettings.DEFAULT, HostWording::of)
                    : HOST.copy();
            host.toolstack().host().importInventory(capture.inventory());
            use(ScratchHost.readExport(CALLER, INPUT, host.toolstack().host().export(""))
                    .host());
        } catch (CaptureException refused) { // This is how a dump is refused.
        } catch (LibxlException refused) {
            FailureWording.of(refused.failure());
        }
    }

    private static void image(byte[] input) throws IOException {
        try {
            createAndStore(
                    SaveImage.read(new ByteArrayInputStream(input), "image").jsonConfig());
        } catch (LibxlException refused) {
            FailureWording.of(refused.failure());
        }
    }

    private static void state(byte[] input) {
        try {
            use(ScratchHost.readExport(CALLER, INPUT, Unframed.framed(input)).host());
        } catch (StoreException refused) {
            HostWording.of(refused.failure(), false);
        }
    }

    private static void createAndStore(DomainConfig config) {
        ScratchHost host = HOST.copy();
        CreateResult result = host.create(config, CreateOptions.PAUSED.withPaused(false));
        if (result.failure() != null) {
            FailureWording.of(result.failure());
            return;
        }
        int domid = result.started().domid();
        Json.asLibxl(host.copy().toolstack().domains().config(domid).toTree());
        host.toolstack().domains().destroy(domid);
    }

    private static void use(ScratchHost host) {
        HostShowCommand.toJson(host.copy().toolstack());
    }
}
