package xlsim.cli.own.time;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.cli.command.Call;
import xlsim.cli.command.Command;
import xlsim.cli.command.Domains;
import xlsim.cli.command.Exit;
import xlsim.cli.command.Operand;
import xlsim.cli.command.Operands;
import xlsim.cli.command.Option;
import xlsim.cli.command.OwnArguments;
import xlsim.cli.command.Suggestion;
import xlsim.cli.command.Syntax;
import xlsim.cli.wording.text.Durations;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.value.GuestTask;
import xlsim.hypervisor.value.ShutdownReason;
import xlsim.libxl.api.PowerApi;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.profile.GuestProfile;
import xlsim.libxl.api.profile.NamePattern;
import xlsim.libxl.util.schema.Choice;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** The profiles of {@code xl guest}, and its older name for them, {@code xl guest-profile}. */
public final class ProfileCommand {
    static final Option<Boolean> CLEAR = Option.flag("--clear", "Remove the profile of a pattern, or all profiles");
    static final List<String> KEYS = List.of(
            "boot",
            "shutdown",
            "teardown",
            "drivers",
            "acpi",
            "poweroff",
            "reboot",
            "crash",
            "watchdog",
            "hang",
            "print");

    private static final Operand<String> PATTERN =
            Operand.text("PATTERN").optional().completedBy(Domains.GUESTS);
    private static final Operand<String> SETTINGS =
            Operands.SETTINGS.completedBy((call, given) -> KEYS.stream().map(key -> Suggestion.of(key + "=")));
    private static final int MAX_ACTS = 100;

    /** A guest that restarts is to let some time pass before it ends again. */
    private static final long LEAST_LIFE_MILLIS = 1000;

    private final List<GuestTask> acts = new ArrayList<>();
    private @Nullable Long bootMillis;
    private @Nullable Long shutdownMillis;
    private @Nullable Long teardownMillis;
    private @Nullable Boolean drivers;
    private @Nullable Boolean acpi;

    private ProfileCommand() {}

    public static Command guestProfile() {
        Syntax syntax = Syntax.of("The older name of guest, for profiles", PATTERN, SETTINGS)
                .describe("See `xl help guest`.")
                .options(CLEAR)
                .json()
                .example("'web*' boot=20s shutdown=10s");
        return new Command(syntax, ProfileCommand::run);
    }

    /** The key that a profile gives a task with. */
    static String keyOf(GuestTask task) {
        return switch (task.kind()) {
            case FINISH_BOOT -> "boot";
            case FINISH_SHUTDOWN, SHUT_DOWN -> Choice.hyphenated(ShutdownReason.valueOf(task.detail()));
            case TEAR_DOWN -> "teardown";
            case HANG -> "hang";
            case PRINT -> "print";
        };
    }

    static void run(Call call) {
        String pattern = call.args().operands().stream().findFirst().orElse(null);
        List<String> settings = call.args().operands().stream().skip(1).toList();
        boolean sets = !settings.isEmpty();
        boolean clears = call.args().has(CLEAR);
        OwnArguments.onlyOneOperandWith(CLEAR, call);
        if (pattern != null && (pattern.isEmpty() || KEYS.stream().anyMatch(key -> pattern.startsWith(key + "=")))) {
            throw Exit.unusable("name the guests first, such as web or 'web*'");
        }
        GuestProfile profile = sets ? new ProfileCommand().parse(requireNonNull(pattern), settings) : null;
        call.host().run(sets || clears, host -> {
            if (profile != null) {
                put(host.power(), profile);
            } else if (clears) {
                clear(host.power(), pattern);
            }
            List<GuestProfile> shown = host.power().profiles().stream()
                    .filter(each -> sets
                            || clears
                            || pattern == null
                            || each.pattern().text().equals(pattern)
                            || each.pattern().matches(pattern))
                    .toList();
            if (call.wantsJson()) {
                call.out()
                        .json(new Dict()
                                .put(
                                        "profiles",
                                        shown.stream()
                                                .map(ProfileCommand::toJson)
                                                .toList()));
            } else if (!sets && !clears) {
                shown.forEach(each -> call.out()
                        .line(Text.escapeControls(
                                each.pattern().text() + " " + String.join(" ", settings(each)), false)));
            }
        });
    }

    private static void put(PowerApi power, GuestProfile profile) {
        try {
            power.putProfile(profile);
        } catch (LibxlException e) {
            throw Exit.refused(e);
        }
    }

    private static void clear(PowerApi power, @Nullable String pattern) {
        if (pattern == null) {
            power.profiles().forEach(each -> power.removeProfile(each.pattern().text()));
        } else if (!power.removeProfile(pattern)) {
            throw Exit.refused("no profile has the pattern \"" + pattern + "\"; `xl guest` lists them");
        }
    }

    private GuestProfile parse(String pattern, List<String> settings) {
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2 || !KEYS.contains(parts[0])) {
                throw Exit.unusable("\"" + setting + "\" is not KEY=VALUE with one of the keys " + Text.joined(KEYS));
            }
            set(parts[0], parts[1]);
        }
        if (acts.size() > MAX_ACTS) {
            throw Exit.unusable("a profile has at most " + MAX_ACTS + " timed acts");
        }
        return new GuestProfile(
                new NamePattern(pattern), bootMillis, shutdownMillis, drivers, acpi, teardownMillis, acts);
    }

    private void set(String key, String value) {
        switch (key) {
            case "boot" -> bootMillis = OwnArguments.millis(key, value);
            case "shutdown" -> shutdownMillis = OwnArguments.millis(key, value);
            case "teardown" -> teardownMillis = OwnArguments.millis(key, value);
            case "drivers" -> drivers = isYes(key, value);
            case "acpi" -> acpi = isYes(key, value);
            case "hang" -> acts.add(new GuestTask(OwnArguments.millis(key, value), GuestTask.Kind.HANG, ""));
            case "print" -> acts.add(print(value));
            default -> acts.add(shutDown(key, value));
        }
    }

    private static GuestTask print(String value) {
        String[] parts = value.split(":", 2);
        if (parts.length < 2) {
            throw Exit.unusable("print must be TIME:TEXT, such as print=30s:login:, not \"" + value + "\"");
        }
        return new GuestTask(OwnArguments.millis("the time of print", parts[0]), GuestTask.Kind.PRINT, parts[1]);
    }

    private static GuestTask shutDown(String key, String value) {
        long millis = OwnArguments.millis(key, value);
        if (millis < LEAST_LIFE_MILLIS) {
            throw Exit.unusable(key + " must be at least 1s; `xl guest` acts at once");
        }
        return new GuestTask(
                millis,
                GuestTask.Kind.SHUT_DOWN,
                OwnArguments.choice("the key", key, ShutdownReason.values()).name());
    }

    private static boolean isYes(String key, String value) {
        return switch (value) {
            case "yes", "1" -> true;
            case "no", "0" -> false;
            default -> throw Exit.unusable(key + " must be yes or no, not \"" + value + "\"");
        };
    }

    private static List<String> settings(GuestProfile profile) {
        var settings = new ArrayList<String>();
        Optional.ofNullable(profile.bootMillis()).ifPresent(millis -> settings.add("boot=" + Durations.format(millis)));
        Optional.ofNullable(profile.shutdownMillis())
                .ifPresent(millis -> settings.add("shutdown=" + Durations.format(millis)));
        Optional.ofNullable(profile.teardownMillis())
                .ifPresent(millis -> settings.add("teardown=" + Durations.format(millis)));
        Optional.ofNullable(profile.drivers()).ifPresent(has -> settings.add("drivers=" + (has ? "yes" : "no")));
        Optional.ofNullable(profile.acpi()).ifPresent(has -> settings.add("acpi=" + (has ? "yes" : "no")));
        profile.acts()
                .forEach(act -> settings.add(keyOf(act) + "=" + Durations.format(act.uptimeMillis())
                        + (act.kind() == GuestTask.Kind.PRINT ? ":" + act.detail() : "")));
        return settings;
    }

    private static Dict toJson(GuestProfile profile) {
        return new Dict()
                .put("pattern", profile.pattern().text())
                .put("boot_ms", number(profile.bootMillis()))
                .put("shutdown_ms", number(profile.shutdownMillis()))
                .put("teardown_ms", number(profile.teardownMillis()))
                .put("drivers", flag(profile.drivers()))
                .put("acpi", flag(profile.acpi()))
                .put(
                        "acts",
                        profile.acts().stream()
                                .map(act -> new Dict()
                                        .put("after_ms", act.uptimeMillis())
                                        .put("act", keyOf(act))
                                        .put("text", act.kind() == GuestTask.Kind.PRINT ? act.detail() : null))
                                .toList());
    }

    private static Value number(@Nullable Long number) {
        return number == null ? new Value.Null() : Value.of(number);
    }

    private static Value flag(@Nullable Boolean flag) {
        return flag == null ? new Value.Null() : new Value.Flag(flag);
    }
}
