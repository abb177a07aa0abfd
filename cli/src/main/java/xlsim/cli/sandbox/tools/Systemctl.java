package xlsim.cli.sandbox.tools;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import xlsim.cfg.syntax.Tokens;
import xlsim.cli.command.Exit;
import xlsim.cli.command.files.Trees;
import xlsim.cli.sandbox.dom0.GuestFile;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.tools.call.ToolCall;
import xlsim.cli.sandbox.tools.call.ToolOptions;
import xlsim.hypervisor.inventory.Installation;
import xlsim.hypervisor.inventory.Startup;
import xlsim.libxl.api.view.DomainInfo;

/**
 * {@code systemctl} and {@code service}. xendomains and xenconsoled act on the host. Of any other unit, only whether it is active
 * and enabled is kept, for this run.
 */
final class Systemctl {
    private static final int INACTIVE = 3;
    private static final int NO_SUCH_UNIT = 5;
    private static final String XENDOMAINS = "xendomains";
    private static final String XENCONSOLED = "xenconsoled";

    /** Debian has only the first two. */
    private static final List<String> XENS = List.of(
            "xen",
            XENDOMAINS,
            "xencommons",
            "xenstored",
            XENCONSOLED,
            "xen-init-dom0",
            "xen-qemu-dom0-disk-backend",
            "xen-watchdog",
            "proc-xen.mount");

    private static final List<String> UNIT_DIRECTORIES = List.of(
            "/etc/systemd/system",
            "/run/systemd/system",
            "/usr/lib/systemd/system",
            "/lib/systemd/system",
            "/usr/local/lib/systemd/system");

    private final ToolCall call;
    private final boolean isQuiet;

    private Systemctl(ToolCall call, boolean isQuiet) {
        this.call = call;
        this.isQuiet = isQuiet;
    }

    static void service(ToolCall call) {
        if (call.arguments().size() != 2) {
            throw call.notModelled("anything but a service and an action", 1);
        }
        run(call.as(
                List.of("systemctl", call.arguments().get(1), call.arguments().get(0))));
    }

    static void run(ToolCall call) {
        ToolOptions options = call.options(
                "-q,--quiet --now --no-pager --no-block --no-ask-password --no-legend -l,--full --system -f,--force --value -p,--property= -n,--lines= --version");
        List<String> operands = options.operands();
        String verb = operands.isEmpty() ? "" : operands.get(0);
        if (!options.areValid()
                || !(verb.matches("daemon-re(load|exec)")
                        || (operands.size() > 1
                                && verb.matches(
                                        "start|stop|(try-|reload-or-)?restart|reload|enable|disable|status|is-(active|enabled|failed)|show")))) {
            throw call.notModelled(verb.isEmpty() ? "this call" : verb, 1);
        }
        var systemctl = new Systemctl(call, options.has("-q"));
        int status = 0;
        for (String operand : operands.subList(1, operands.size())) {
            String unit = operand.replaceFirst("\\.service$", "");
            status = Math.max(status, verb.equals("show") ? systemctl.show(unit, options) : systemctl.act(verb, unit));
            if (options.has("--now") && status == 0) {
                status = systemctl.act(verb.equals("enable") ? "start" : "stop", unit);
            }
        }
        throw Exit.with(status);
    }

    private int act(String verb, String unit) {
        boolean isActive = exists(unit) && isActive(unit);
        switch (verb) {
            case "is-active", "is-failed" -> {
                return answer(isActive ? "active" : "inactive", verb.equals("is-failed") ? 1 : activity(isActive));
            }
            case "is-enabled" -> {
                return exists(unit)
                        ? answer(isEnabled(unit) ? "enabled" : "disabled", isEnabled(unit) ? 0 : 1)
                        : answer("not-found", 4);
            }
            case "status" -> {
                return exists(unit)
                        ? answer(
                                "● " + unit + ".service\n     Loaded: loaded\n     Active: "
                                        + (isActive ? "active (running)" : "inactive (dead)"),
                                activity(isActive))
                        : complain("Unit " + unit + ".service could not be found.", 4);
            }
            default -> {
                call.mark(CallEnd.Mark.CHANGE);
                return exists(unit)
                        ? change(verb, unit, isActive)
                        : complain(
                                "Failed to " + verb + " " + unit + ".service: Unit " + unit + ".service not found.",
                                NO_SUCH_UNIT);
            }
        }
    }

    private int change(String verb, String unit, boolean isActive) {
        if (verb.equals("enable") || verb.equals("disable")) {
            keep(unit + ".enabled", verb.equals("enable"));
            if (unit.equals(XENDOMAINS)) {
                call.host().update(host -> host.host().setStartsGuests(verb.equals("enable")));
            }
            return 0;
        }
        if (unit.equals("xenstored") && !verb.equals("start")) {
            return complain(
                    "Failed to " + verb
                            + " xenstored.service: Operation refused, unit xenstored.service may be requested by dependency only (it is configured to refuse manual start/stop).",
                    4);
        }
        boolean succeeds = true;
        if (isActive && !verb.equals("start") && !verb.equals("reload")) {
            succeeds = setActive(unit, false);
        }
        if (!verb.equals("stop")
                && !verb.equals("reload")
                && (isActive ? !verb.equals("start") || isUntouched(unit) : !verb.equals("try-restart"))) {
            succeeds &= setActive(unit, true);
        }
        return succeeds
                ? 0
                : complain(
                        "Job for " + unit + ".service failed because the control process exited with error code.", 1);
    }

    private boolean setActive(String unit, boolean active) {
        keep(unit + ".active", active);
        if (!XENS.contains(unit)) {
            call.out()
                    .hint("xl run only notes that " + unit + " is " + (active ? "started" : "stopped")
                            + ", and runs none of its commands");
        }
        if (List.of(XENCONSOLED, "xen", "xencommons").contains(unit)) {
            call.host().update(host -> host.host().setRunning(Installation.Daemon.XENCONSOLED, active));
        }
        return !unit.equals(XENDOMAINS) || (active ? startGuests() : stopGuests());
    }

    private boolean stopGuests() {
        String directory = settings().saveDirectory();
        boolean succeeds = true;
        for (DomainInfo guest : call.host().read(host -> host.domains().list().stream()
                .filter(domain ->
                        domain.id() != 0 && !domain.dying() && !host.domains().isStub(domain.id()))
                .toList())) {
            String id = Integer.toString(guest.id());
            succeeds &= (!directory.isEmpty() && call.xl("save", id, directory + "/" + guest.displayName()) == 0)
                    || call.xl("shutdown", "-F", id) == 0;
        }
        return succeeds;
    }

    private boolean startGuests() {
        Startup.Xendomains settings = settings();
        boolean succeeds = true;
        for (Path image : settings.restores() ? entries(settings.saveDirectory()) : List.<Path>of()) {
            succeeds &=
                    call.xl("restore", image.toString()) == 0 && image.toFile().delete();
        }
        for (Path config : entries(settings.autoDirectory())) {
            String text = Files.isRegularFile(config) ? call.onFiles(() -> GuestFile.textOf(config.toRealPath())) : "";
            succeeds &= call.host().read(host -> host.domains()
                            .named(GuestFile.parse(host, config.toString(), text)
                                    .name())
                            .isPresent())
                    || call.xl("create", "--quiet", config.toString()) == 0;
        }
        return succeeds;
    }

    /** Without namespaces those directories would be this machine's. */
    private List<Path> entries(String directory) {
        return directory.isEmpty() || !call.isConfined()
                ? List.of()
                : Trees.names(Path.of(directory)).stream()
                        .filter(name -> !name.startsWith("."))
                        .map(Path.of(directory)::resolve)
                        .toList();
    }

    private Startup.Xendomains settings() {
        return call.host().read(host -> host.host().survey().startup().xendomains());
    }

    private int show(String unit, ToolOptions options) {
        boolean isActive = exists(unit) && isActive(unit);
        var properties = new TreeMap<>(Map.of(
                "Id",
                unit + ".service",
                "LoadState",
                exists(unit) ? "loaded" : "not-found",
                "ActiveState",
                isActive ? "active" : "inactive",
                "SubState",
                isActive ? "running" : "dead",
                "UnitFileState",
                isEnabled(unit) ? "enabled" : "disabled"));
        if (options.has("-p")) {
            properties.keySet().retainAll(Tokens.split(String.join(",", options.all("-p")), ","));
        }
        properties.forEach((name, value) -> call.out().line((options.has("--value") ? "" : name + "=") + value));
        return 0;
    }

    private boolean exists(String unit) {
        String file = unit.replaceFirst("@.*", "@")
                + (unit.matches(".*\\.(socket|timer|mount|target|path)") ? "" : ".service");
        return unit.matches("[\\w@:.\\\\-]+")
                && (XENS.contains(unit)
                        || Files.exists(Path.of("/etc/init.d", unit))
                        || UNIT_DIRECTORIES.stream().anyMatch(directory -> Files.exists(Path.of(directory, file))));
    }

    private boolean isActive(String unit) {
        if (unit.equals(XENCONSOLED) || unit.equals("xenstored")) {
            return call.host().read(host -> !host.host()
                    .survey()
                    .installation()
                    .stopped()
                    .contains(
                            unit.equals(XENCONSOLED)
                                    ? Installation.Daemon.XENCONSOLED
                                    : Installation.Daemon.XENSTORED));
        }
        return kept(unit + ".active").orElse(XENS.contains(unit));
    }

    /** A program that starts xendomains first of all means it to start the guests, as it would at boot. */
    private boolean isUntouched(String unit) {
        return kept(unit + ".active").isEmpty();
    }

    private boolean isEnabled(String unit) {
        return kept(unit + ".enabled")
                .orElse(unit.equals(XENDOMAINS) ? settings().enabled() : XENS.contains(unit));
    }

    private Optional<Boolean> kept(String name) {
        return Optional.of(call.onFiles(() -> Trees.read(call.files().resolve("units/" + name.replace('/', '_')))))
                .filter(text -> !text.isEmpty())
                .map(Boolean::parseBoolean);
    }

    private void keep(String name, boolean value) {
        call.onFiles(() -> {
            Trees.write(call.files().resolve("units/" + name), Boolean.toString(value));
            return value;
        });
    }

    private static int activity(boolean isActive) {
        return isActive ? 0 : INACTIVE;
    }

    private int answer(String text, int status) {
        if (!isQuiet) {
            call.out().line(text);
        }
        return status;
    }

    private int complain(String line, int status) {
        call.out().printToStderr(line);
        return status;
    }
}
