package xlsim.libxl;

import java.util.ArrayList;
import java.util.List;

/** Where the toolstack reports: the lines that the real one logs, and the reasons that it would not give. */
public interface Log {
    enum Level {
        DEBUG,
        DETAIL,
        INFO,
        NOTICE,
        WARNING,
        ERROR
    }

    /** A line of the library that the real one comes from: {@code libxl}, {@code xc}, or empty for xl itself. */
    void line(String library, Level level, String text);

    void explain(Reason reason);

    /** A log that keeps what it is told. */
    final class Recording implements Log {
        private final List<String> problems = new ArrayList<>();
        private final List<Reason> reasons = new ArrayList<>();

        @Override
        public void line(String library, Level level, String text) {
            if (level.compareTo(Level.NOTICE) >= 0) {
                problems.add(text);
            }
        }

        @Override
        public void explain(Reason reason) {
            reasons.add(reason);
        }

        /** The notices, warnings and errors. */
        public List<String> problems() {
            return problems;
        }

        public List<Reason> reasons() {
            return reasons;
        }
    }
}
