package xlsim.cli.sandbox.session;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import xlsim.hypervisor.value.GuestPhase;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.fault.GuestAct;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.api.profile.GuestProfile;
import xlsim.libxl.api.profile.NamePattern;
import xlsim.libxl.util.schema.Choice;

/** What goes wrong in one run of a sweep. Its text is what {@code --inject} takes. */
public sealed interface Anomaly {
    /** How long a slow guest takes to boot, and to shut down. */
    long SLOW_MILLIS = 30_000;

    /** What {@code --inject} takes for the first run, in which nothing goes wrong. */
    String NOTHING = "nothing";

    /** The kinds that {@code --kinds} picks from. */
    enum Kind {
        STEPS,
        XL,
        TOOLS,
        GUESTS,
        CRASH,
        SIGNAL
    }

    String text();

    Kind kind();

    /**
     * A step fails once.
     *
     * @param pass which time that it is reached, from 1
     */
    record FailingStep(Step step, long pass) implements Anomaly {
        @Override
        public String text() {
            return step.label() + ":" + pass;
        }

        @Override
        public Kind kind() {
            return Kind.STEPS;
        }
    }

    /**
     * A call fails, and does nothing.
     *
     * @param pass which call of that tool, from 1
     */
    record FailingCall(String tool, long pass) implements Anomaly {
        @Override
        public String text() {
            return tool + ":" + pass;
        }

        @Override
        public Kind kind() {
            return CallStart.isXens(tool) ? Kind.XL : Kind.TOOLS;
        }
    }

    /** Each call of a tool fails from one on, as xl's do while xenstored is down. */
    record Outage(String tool, long pass) implements Anomaly {
        @Override
        public String text() {
            return tool + ":" + pass + "+";
        }

        @Override
        public Kind kind() {
            return new FailingCall(tool, pass).kind();
        }

        public boolean hits(String otherTool, long otherPass) {
            return tool.equals(otherTool) && otherPass >= pass;
        }
    }

    /** The program gets SIGTERM as a call ends. */
    record Signal(String tool, long pass) implements Anomaly {
        @Override
        public String text() {
            return "signal:" + tool + ":" + pass;
        }

        @Override
        public Kind kind() {
            return Kind.SIGNAL;
        }
    }

    /**
     * A guest crashes once, after the first call that finds it running.
     *
     * @param life which of its domains, from 1
     */
    record Crash(String name, long life) implements Anomaly {
        @Override
        public String text() {
            return "crash:" + name + (life == 1 && !name.matches(".*:\\d+") ? "" : ":" + life);
        }

        @Override
        public Kind kind() {
            return Kind.CRASH;
        }
    }

    /** What can be wrong with a guest from start to end. */
    enum Trouble {
        SLOW,
        HUNG,
        NO_DRIVERS
    }

    record TroubledGuest(Trouble trouble, String name) implements Anomaly {
        @Override
        public String text() {
            return Choice.hyphenated(trouble) + ":" + name;
        }

        @Override
        public Kind kind() {
            return Kind.GUESTS;
        }

        /** Whether it is still to be made so on a host. */
        public boolean isDueOn(Toolstack host) {
            if (trouble == Trouble.HUNG) {
                return host.domains()
                        .named(name)
                        .filter(domain -> domain.isRunnable() && domain.phase() == GuestPhase.RUNNING)
                        .isPresent();
            }
            GuestProfile profile = profile();
            return host.power().profiles().stream()
                    .noneMatch(old -> old.pattern().equals(profile.pattern())
                            && profile.over(old).equals(old));
        }

        public void applyTo(Toolstack host) {
            if (trouble != Trouble.HUNG) {
                host.power().putProfile(profile());
            } else if (isDueOn(host)) {
                host.power().act(host.domains().named(name).orElseThrow().id(), GuestAct.HANG);
            }
        }

        private GuestProfile profile() {
            var pattern = new NamePattern(name.replaceAll("[*?\\[]", "[$0]"));
            return trouble == Trouble.SLOW
                    ? new GuestProfile(pattern, SLOW_MILLIS, SLOW_MILLIS, null, null, List.of())
                    : new GuestProfile(pattern, null, null, false, null, List.of());
        }
    }

    /** Any word that is no step is taken for the name of a tool. */
    static Optional<Anomaly> parse(String text) {
        String[] parts = text.split(":", 2);
        String rest = parts.length == 2 ? parts[1] : "";
        for (Trouble trouble : Trouble.values()) {
            if (Choice.hyphenated(trouble).equals(parts[0])) {
                return rest.isEmpty() ? Optional.empty() : Optional.of(new TroubledGuest(trouble, rest));
            }
        }
        if (parts[0].equals("crash")) {
            return counted(rest, Crash::new);
        }
        if (parts[0].equals("signal")) {
            return counted(rest.matches("\\d+") ? "xl:" + rest : rest, Signal::new);
        }
        if (!text.matches("[\\w.-]+(:[1-9]\\d*\\+?)?")) {
            return Optional.empty();
        }
        if (rest.endsWith("+")) {
            return counted(text.substring(0, text.length() - 1), Outage::new);
        }
        return counted(text, (name, pass) -> Stream.of(Step.values())
                .filter(step -> step.label().equals(name))
                .findFirst()
                .<Anomaly>map(step -> new FailingStep(step, pass))
                .orElse(new FailingCall(name, pass)));
    }

    /** A name, and after a colon a count that is 1 unless it is given. */
    private static Optional<Anomaly> counted(String text, BiFunction<String, Long, Anomaly> anomaly) {
        Matcher matcher = Pattern.compile("(?s)(.+?)(?::([1-9]\\d{0,8}))?").matcher(text);
        return matcher.matches()
                ? Optional.of(anomaly.apply(
                        matcher.group(1), matcher.group(2) == null ? 1 : Long.parseLong(matcher.group(2))))
                : Optional.empty();
    }
}
