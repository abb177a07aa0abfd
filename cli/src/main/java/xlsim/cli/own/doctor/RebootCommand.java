package xlsim.cli.own.doctor;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import xlsim.cfg.domain.XlConf;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Option;
import xlsim.cli.command.Syntax;
import xlsim.cli.command.Table;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.result.RebootEvent;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** {@code xl host-reboot}. */
public final class RebootCommand {
    private static final Option<Boolean> COLD =
            Option.flag("--cold", "Lose power, so that no guest is saved or shut down");

    private RebootCommand() {}

    public static Command hostReboot() {
        Syntax syntax = Syntax.of("Reboot the modelled host, with its guests")
                .describe(
                        "xendomains saves or shuts down the guests, and afterwards restores them and starts those of /etc/xen/auto, as the host's capture says; without one, as Xen is shipped. Pools, assignable devices and dom0's memory are as at boot again. The exit status is 1 if a guest does not come back or does not start.")
                .options(COLD)
                .json()
                .example("")
                .example("--cold");
        return new Command(syntax, call -> {
            SortedMap<String, Optional<String>> ownAuto = ConfigFiles.ownAuto(call);
            XlConf conf = call.host().conf();
            call.host()
                    .update(host -> report(
                            call,
                            host,
                            host.host()
                                    .reboot(ConfigFiles.of(host, conf, ownAuto)
                                            .request(host, call.args().has(COLD)))));
        });
    }

    private static void report(Call call, Toolstack host, List<RebootEvent> events) {
        var byGuest = new LinkedHashMap<String, List<String>>();
        for (RebootEvent event : events) {
            if (!(event instanceof RebootEvent.PassedOver passed && passed.reason() == RebootEvent.Reason.RESTORED)) {
                byGuest.computeIfAbsent(
                                event instanceof RebootEvent.Unreadable file ? file.path() : event.name(),
                                name -> new ArrayList<>())
                        .add(RebootWords.of(event));
            }
        }
        Set<String> running = RebootWords.runningAfter(events);
        Set<String> away = events.stream()
                .filter(RebootEvent.SentAway.class::isInstance)
                .map(RebootEvent::name)
                .collect(Collectors.toSet());
        if (call.wantsJson()) {
            call.out()
                    .json(new Dict()
                            .put("running", running.size())
                            .put(
                                    "guests",
                                    byGuest.entrySet().stream()
                                            .map(guest -> new Dict()
                                                    .put("name", guest.getKey())
                                                    .put("running", running.contains(guest.getKey()))
                                                    .put("events", Value.ofTexts(guest.getValue())))
                                            .toList()));
        } else {
            String but = host.domains().list().size() > 1 ? " but those that Xen starts" : "";
            call.out()
                    .line("The host has rebooted"
                            + (byGuest.isEmpty()
                                    ? ", and has no guests" + but
                                    : ", and runs " + running.size() + " of " + Text.count(byGuest.size(), "guest")));
            var table = new Table("Guest", "Runs", "What happened");
            byGuest.forEach(
                    (name, words) -> table.row(name, running.contains(name) ? "yes" : "no", String.join(", ", words)));
            if (!table.isEmpty()) {
                table.print(call.out(), "");
            }
        }
        throw Exit.with(
                byGuest.keySet().stream().allMatch(name -> running.contains(name) || away.contains(name)) ? 0 : 1);
    }
}
