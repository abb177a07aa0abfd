package xlsim.cli.command;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** A line on a terminal that says how far the work has come. It changes ten times a second at most, and closing clears it. */
public final class Progress implements AutoCloseable {
    private static final long INTERVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Output out;
    private final LongSupplier nanos;
    private long shownAt;

    public Progress(Output out) {
        this(out, System::nanoTime);
    }

    Progress(Output out, LongSupplier nanos) {
        this.out = out;
        this.nanos = nanos;
        shownAt = nanos.getAsLong() - INTERVAL_NANOS;
    }

    public void show(Supplier<String> text) {
        long now = nanos.getAsLong();
        if (now - shownAt >= INTERVAL_NANOS) {
            shownAt = now;
            out.progress(text.get());
        }
    }

    @Override
    public void close() {
        out.progress("");
    }
}
