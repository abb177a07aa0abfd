package xlsim.cli.sandbox.session;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;

/**
 * The time of one run of a sweep, which passes only when it is told to. A wait is a connection to its socket, with a line that
 * has the milliseconds and a process id, and it ends when that is shut down. One of xl's waits has the id of its client, which is
 * negative if the wait is also to end when a host may have changed.
 */
public final class Timekeeper implements Closeable {
    /** The program's own waits have no id. */
    private record Wait(long due, long pid) {}

    private final Selector selector = Selector.open();
    private final ServerSocketChannel listener;
    private final MappedByteBuffer shared;
    private final Map<SocketChannel, Wait> waits = new HashMap<>();
    private final long start;
    private volatile long elapsed;

    /**
     * Begins to listen.
     *
     * @param start the instant at which each run begins
     */
    public Timekeeper(Session session, long start) throws IOException {
        this.start = start;
        try (var file = new RandomAccessFile(session.skipped().toFile(), "rw")) {
            shared = file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, 2 * Long.BYTES);
        }
        shared.order(ByteOrder.nativeOrder()).putLong(Long.BYTES, start);
        listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(session.timekeeper()), 1024);
        listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    }

    /** The milliseconds that have passed in this run. */
    public long elapsed() {
        return elapsed;
    }

    public Clock clock() {
        return Clock.fixed(Instant.ofEpochMilli(start + elapsed), ZoneOffset.UTC);
    }

    /** Lets time pass up to some milliseconds of the run. Any thread may; the waits that are over end in the next {@link #listen}. */
    public synchronized void passUntil(long millis) {
        elapsed = Math.max(elapsed, millis);
        shared.putLong(0, elapsed);
    }

    /** Makes {@link #listen} return. Any thread may. */
    public void interrupt() {
        selector.wakeup();
    }

    /**
     * Ends the waits that are over, and takes up those that have begun or been given up. The result is whether there were any.
     *
     * @param patienceMillis how much real time to wait for one
     */
    public boolean listen(long patienceMillis) throws IOException {
        boolean news = end(wait -> wait.due() <= elapsed);
        news |= (patienceMillis == 0 || news ? selector.selectNow() : selector.select(patienceMillis)) > 0;
        for (SelectionKey key : selector.selectedKeys()) {
            if (key.channel() instanceof SocketChannel channel) {
                read(channel);
            } else {
                for (SocketChannel channel = listener.accept(); channel != null; channel = listener.accept()) {
                    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
                    read(channel);
                }
            }
        }
        selector.selectedKeys().clear();
        return news;
    }

    /** Has xl's waits look at their hosts again, and returns whether there were any. */
    public boolean tellOfChange() throws IOException {
        return end(wait -> wait.pid() < 0);
    }

    public boolean hasWaits() {
        return !waits.isEmpty();
    }

    /** Whether the call of a client is waiting. */
    public boolean isWaiting(long pid) {
        return waits.values().stream().anyMatch(wait -> Math.abs(wait.pid()) == pid);
    }

    /** When the next wait is over, in the run's milliseconds. */
    public OptionalLong nextDue() {
        return waits.values().stream()
                .mapToLong(Wait::due)
                .filter(due -> due < Long.MAX_VALUE)
                .min();
    }

    /** Goes back to the start, for another run. */
    public synchronized void reset() throws IOException {
        end(wait -> true);
        elapsed = 0;
        shared.putLong(0, 0);
    }

    @Override
    public void close() throws IOException {
        for (SelectionKey key : selector.keys()) {
            key.channel().close();
        }
        selector.close();
    }

    /** The line is written at once, and is all that comes before the end. */
    private void read(SocketChannel channel) throws IOException {
        ByteBuffer line = ByteBuffer.allocate(64);
        int count;
        try {
            count = channel.read(line);
        } catch (IOException broken) {
            count = -1;
        }
        String text = new String(line.array(), 0, Math.max(0, count), US_ASCII);
        if (text.matches("\\d{1,19} -?\\d{1,18}\\n")) {
            String[] fields = text.strip().split(" ", -1);
            waits.put(
                    channel,
                    new Wait(
                            fields[0].length() > 15 ? Long.MAX_VALUE : elapsed + Long.parseLong(fields[0]),
                            Long.parseLong(fields[1])));
        } else if (count != 0) {
            waits.remove(channel);
            channel.close();
        }
    }

    /** Only the other end closes a channel, as each change to it would be another signal for an alarm. */
    private boolean end(Predicate<Wait> isOver) throws IOException {
        List<SocketChannel> over = waits.keySet().stream()
                .filter(channel -> isOver.test(requireNonNull(waits.get(channel))))
                .toList();
        for (SocketChannel channel : over) {
            waits.remove(channel);
            try {
                channel.shutdownOutput();
            } catch (IOException gone) {
                channel.close();
            }
        }
        return !over.isEmpty();
    }
}
