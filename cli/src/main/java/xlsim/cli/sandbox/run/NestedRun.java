package xlsim.cli.sandbox.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import xlsim.cli.command.Call;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.Dom0Directories;
import xlsim.cli.sandbox.enclosure.Environment;
import xlsim.cli.sandbox.session.Session;
import xlsim.cli.sandbox.session.Supervision;
import xlsim.cli.sandbox.session.SupervisionClient;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.inventory.Dom0Inventory;

/** An {@code xl run} under another, whose view it shares. On a host of that one's, it is like ssh. */
final class NestedRun {
    private NestedRun() {}

    /** Runs a program on a host, and returns its status. */
    static int run(Call call, Session session, Path host, List<String> program) throws IOException {
        var wrappers = new ArrayList<String>();
        boolean isHere = Trees.read(session.here().resolve("path")).equals(host + "\n");
        Optional<Supervision.Entrance> way = isHere
                ? Optional.empty()
                : new SupervisionClient(session)
                        .enter(String.valueOf(host.getFileName()))
                        .filter(found -> found.host().equals(host));
        if (way.isPresent()) {
            wrappers.addAll(way.get().command());
            wrappers.addAll(List.of(
                    "/bin/sh",
                    "-c",
                    "cd \"$0\" && exec \"$@\"",
                    call.invocation().directory().toString()));
        } else if (!isHere && call.invocation().variable(Session.VIEW_VARIABLE) != null) {
            var directories = new Dom0Directories(host);
            directories.make(Dom0Inventory.UNKNOWN);
            wrappers.addAll(List.of(
                    "unshare",
                    "-m",
                    "/bin/sh",
                    "-c",
                    Dom0Directories.NAMES.stream()
                                    .map(name -> Text.shellWords(List.of(
                                                    session.directory()
                                                            .resolve("real/mount")
                                                            .toString(),
                                                    "--bind",
                                                    directories.resolve(name).toString(),
                                                    "/" + name))
                                            + " && ")
                                    .collect(Collectors.joining())
                            + "exec \"$@\"",
                    "sh"));
        }
        ProcessBuilder builder = Environment.byShell(wrappers, program).inheritIO();
        Environment.settle(builder.environment(), session);
        builder.environment().put("XL_STATE_DIR", host.toString());
        call.out().flushWithHints();
        return builder.start().onExit().join().exitValue();
    }
}
