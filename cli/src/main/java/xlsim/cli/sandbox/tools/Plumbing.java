package xlsim.cli.sandbox.tools;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import xlsim.cli.command.Exit;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.session.CallStart;
import xlsim.cli.sandbox.session.Supervision;
import xlsim.cli.sandbox.session.SupervisionClient;
import xlsim.cli.sandbox.sysfs.Sysfs;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.api.HostDirectory;

/** What tools.sh asks of the model and of {@code xl run}. No program calls these. */
final class Plumbing {
    private static final int SSH_FAILED = 255;

    private Plumbing() {}

    /** Begins a call of one of this machine's own programs. The arguments are its process id, its name and its own. */
    static void announce(ToolCall call) {
        List<String> words = call.arguments();
        String tool = words.get(1);
        Supervision.Ticket ticket = call.onFiles(() -> supervision(call)
                .begin(new CallStart(
                        tool,
                        words.subList(2, words.size()),
                        call.host().directory().path(),
                        Long.parseLong(words.get(0)),
                        false)));
        if (ticket.fails()) {
            int status = tool.equals("ssh") ? SSH_FAILED : 1;
            end(call, ticket.number(), new CallEnd(status, Set.of(CallEnd.Mark.CHANGE)));
            throw Dom0Tools.injectedFailure(call.as(List.of(tool)), status);
        }
        call.out().line(Long.toString(ticket.number()));
    }

    /** Ends such a call. The arguments are its number, its status, its name, and a word if it was not modelled. */
    static void report(ToolCall call) {
        List<String> words = call.arguments();
        int status = Integer.parseInt(words.get(1));
        var marks = EnumSet.noneOf(CallEnd.Mark.class);
        // Any other status of ssh's is that of its command. Of the others, it is not known why they failed.
        if (!words.get(2).equals("ssh") || status == 0 || status == SSH_FAILED) {
            marks.addAll(
                    words.get(2).equals("ssh")
                            ? Set.of(CallEnd.Mark.CHANGE)
                            : Set.of(CallEnd.Mark.CHANGE, CallEnd.Mark.NEEDLESS));
        }
        if (words.size() > 3) {
            marks.add(CallEnd.Mark.NOT_MODELLED);
        }
        end(call, Long.parseLong(words.get(0)), new CallEnd(status, marks));
    }

    /** Prints the words that run a program on a host. */
    static void enter(ToolCall call) {
        String name = call.arguments().get(0);
        Supervision.Entrance way = call.onFiles(() -> supervision(call).enter(name))
                .or(() -> madeByProgram(call, name))
                .orElseThrow(() -> {
                    call.out()
                            .hint("the hosts that ssh reaches are those of `xl host-list`; `xl --on "
                                    + Text.shellWords(List.of(name)) + " host-init` makes this one");
                    return call.fail(
                            SSH_FAILED, "ssh: Could not resolve hostname " + name + ": Name or service not known");
                });
        call.out()
                .line(Text.shellWords(
                        Stream.concat(Stream.of("env", "XL_STATE_DIR=" + way.host()), way.command().stream())
                                .toList()));
    }

    /** Prints the directory in which lspci finds the host's PCI bus. Without namespaces that is written first. */
    static void pciBus(ToolCall call) {
        if (call.isConfined()) {
            call.out().line("/sys/bus/pci");
            return;
        }
        Path directory = call.files().resolve("pci");
        Map<String, byte[]> files = call.host().read(Sysfs::pciDevices);
        call.onFiles(() -> {
            Trees.delete(directory);
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                Trees.write(directory.resolve(file.getKey()), file.getValue());
            }
            return directory;
        });
        call.out().line(directory.resolve("bus/pci").toString());
    }

    static void loadPciback(ToolCall call) {
        if (!call.host().read(host -> host.pci().isPcibackLoaded())) {
            throw Exit.with(call.xl("host-dom0", "load-pciback"));
        }
    }

    /** A host that the program has made itself has no dom0 of its own. */
    private static Optional<Supervision.Entrance> madeByProgram(ToolCall call, String name) {
        return Optional.of(name)
                .filter(each -> each.matches("[\\w-][\\w.-]*"))
                .map(call.host().directory()::sibling)
                .filter(HostDirectory::exists)
                .map(host -> new Supervision.Entrance(host.path(), name, List.of()));
    }

    private static void end(ToolCall call, long number, CallEnd end) {
        call.onFiles(() -> {
            supervision(call).end(number, end);
            return end;
        });
    }

    private static Supervision supervision(ToolCall call) {
        return new SupervisionClient(call.session().orElseThrow());
    }
}
