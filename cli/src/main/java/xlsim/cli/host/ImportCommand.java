package xlsim.cli.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.capture.Capture;
import xlsim.cfg.capture.CaptureException;
import xlsim.cfg.capture.Dump;
import xlsim.cfg.domain.XlConf;
import xlsim.cfg.finding.Findings;
import xlsim.cfg.finding.Source;
import xlsim.cfg.syntax.Encodings;
import xlsim.cli.Call;
import xlsim.cli.Command;
import xlsim.cli.ConfigFiles;
import xlsim.cli.Exit;
import xlsim.cli.Syntax;
import xlsim.libxl.Host;
import xlsim.libxl.Strerror;

/** {@code xl host-import}. */
public final class ImportCommand {
    private final Call call;
    private final Capture capture = new Capture();
    private @Nullable String conf;

    private ImportCommand(Call call) {
        this.call = call;
    }

    public static Command hostImport() {
        Syntax syntax = Syntax.of("PATH...", 1)
                .describe(
                        "A PATH is a capture folder or a single dump, or - for standard input. Dumps are recognised by their content: xl info -n, xl dmesg, xl list and xl vcpu-list. A file named xl.conf becomes the host's. What had to be assumed is printed.")
                .flag("--force", HostCommands.FORCE_HELP)
                .json()
                .example("capture/");
        return new Command(syntax, call -> {
            try {
                new ImportCommand(call).run();
            } catch (CaptureException e) {
                throw Exit.refused("nothing was imported: " + e.getMessage());
            }
        });
    }

    private void run() {
        for (String operand : call.args().operands()) {
            try {
                read(operand);
            } catch (IOException e) {
                throw Exit.unusable("cannot read " + operand + ": " + Strerror.of(e));
            }
        }
        if (!capture.hasTopology()) {
            throw new CaptureException("the dumps lack the host's CPUs and nodes; add what `xl info -n` prints");
        }
        Host host = capture.newHost(call.runner().clock());
        HostCommands.replace(call, host, conf);
        HostCommands.announce(call, host, capture.assumptions());
    }

    private void read(String operand) throws IOException {
        Path path = call.invocation().resolve(operand);
        if (!operand.equals("-") && Files.isDirectory(path)) {
            try (Stream<Path> files = Files.list(path)) {
                for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                    byte[] bytes = ConfigFiles.readBytes(file, Dump.MAX_BYTES);
                    if (bytes.length > 0 || file.endsWith(ConfigFiles.CONF_NAME)) {
                        add(file.getFileName().toString(), bytes);
                    }
                }
            }
            return;
        }
        byte[] bytes = operand.equals("-")
                ? ConfigFiles.readBytes(call.invocation().in(), Dump.MAX_BYTES)
                : ConfigFiles.readBytes(path, Dump.MAX_BYTES);
        if (!add(operand, bytes)) {
            throw new CaptureException(operand + " is none of the dumps that `xl help host-import` lists");
        }
    }

    private boolean add(String name, byte[] bytes) {
        if (!("/" + name).endsWith("/" + ConfigFiles.CONF_NAME)) {
            return capture.add(Dump.of(name, bytes));
        }
        String text = Encodings.decode(bytes);
        var findings = new Findings(Source.of(name, text));
        XlConf.parse(findings);
        if (findings.status() != 0) {
            ConfigFiles.report(call, findings);
        }
        conf = text;
        return true;
    }
}
