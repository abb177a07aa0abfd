package xlsim.cli.resident;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.UserPrincipal;
import java.time.Clock;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;
import xlsim.cli.Main;
import xlsim.cli.Runner;
import xlsim.cli.command.ResidentControl;
import xlsim.libxl.api.Hosts;

/** Serves calls on a Unix socket until it is idle or stopped, or its build or its socket is gone. */
public final class Resident implements ResidentControl {
    private static final long DEFAULT_IDLE_SECONDS = 300;
    private static final long LOOK_MILLIS = 500;

    /** How long the calls under way may go on after {@code xl resident stop}. */
    private static final long GRACE_MILLIS = 1000;

    /** How long the calls get to notice that they are interrupted. One that waits for its client's streams never does. */
    private static final long INTERRUPT_MILLIS = 2000;

    /** After this long without a call, the loaded hosts are dropped and the heap that they took is given back. */
    private static final long REST_SECONDS = 20;

    /** Under {@code xl run} it ends with its namespace, and its files are mounted anew for each run of a sweep. */
    private static final boolean IS_IN_VIEW = System.getenv("XLSIM_VIEW") != null;

    private final Path socket;
    private final File jar;
    private final @Nullable Sources sources;
    private final long built;
    private final long idleSeconds;
    private final Hosts hosts = new Hosts();
    private final Runner runner = new Runner(Clock.systemUTC(), hosts, this);
    private final AtomicInteger active = new AtomicInteger();
    private final AtomicLong calls = new AtomicLong();
    private final Selector selector = Selector.open();
    private final ServerSocketChannel listener;
    private volatile long lastUsed = System.nanoTime();
    private volatile boolean leaving;
    private @Nullable Thread stopper;
    private boolean stopRequested;
    private long callsAtRest;

    private Resident(Path socket, File jar, @Nullable Sources sources, long idleSeconds) throws IOException {
        this.sources = sources;
        this.socket = socket;
        this.jar = jar;
        this.idleSeconds = idleSeconds;
        built = jar.lastModified();
        listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socket), 1024);
    }

    /**
     * Takes the socket to make, in a directory that the client has checked; the jar; and its checkout, or an empty string.
     */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Main.prepare();
        String idle = requireNonNullElse(System.getenv("XL_RESIDENT_IDLE"), "");
        var jar = new File(arguments[1]);
        Sources sources = arguments[2].isEmpty() || IS_IN_VIEW ? null : new Sources(Path.of(arguments[2]), jar);
        if (sources != null && sources.areNewer()) {
            return;
        }
        new Resident(
                        Path.of(arguments[0]),
                        jar,
                        sources,
                        idle.matches("\\d{1,9}") ? Long.parseLong(idle) : DEFAULT_IDLE_SECONDS)
                .serve();
        System.exit(0);
    }

    @Override
    public Status status() {
        return new Status(ProcessHandle.current().pid(), socket, calls.get(), idleSeconds);
    }

    @Override
    public synchronized void stop() throws IOException {
        stopRequested = true;
        closeSocket();
    }

    /** Takes no more calls. The socket goes first, so that it is never a successor's. */
    private synchronized void closeSocket() throws IOException {
        if (listener.isOpen()) {
            stopper = Thread.currentThread();
            Files.deleteIfExists(socket);
            listener.close();
            selector.wakeup();
        }
    }

    private void serve() throws IOException, InterruptedException {
        UserPrincipal owner = Files.getOwner(socket);
        Object identity = identity();
        ExecutorService threads = Executors.newCachedThreadPool();
        try (selector) {
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
            while (listener.isOpen()) {
                selector.select(LOOK_MILLIS);
                selector.selectedKeys().clear();
                if (!accept(threads, owner) && !IS_IN_VIEW) {
                    leaveIfDone(identity);
                    restIfIdle();
                }
            }
        } finally {
            threads.shutdown();
            leaving = isStopRequested() && !threads.awaitTermination(GRACE_MILLIS, TimeUnit.MILLISECONDS);
            threads.awaitTermination(leaving ? INTERRUPT_MILLIS : Long.MAX_VALUE, TimeUnit.MILLISECONDS);
        }
    }

    private void restIfIdle() {
        if (calls.get() != callsAtRest && isIdleFor(REST_SECONDS)) {
            callsAtRest = calls.get();
            hosts.clear();
            System.gc();
        }
    }

    private boolean isIdleFor(long seconds) {
        return active.get() == 0 && System.nanoTime() - lastUsed > TimeUnit.SECONDS.toNanos(seconds);
    }

    private synchronized boolean isStopRequested() {
        return stopRequested;
    }

    private synchronized boolean accept(ExecutorService threads, UserPrincipal owner) throws IOException {
        // A client that is not greeted goes back to the launcher, which builds.
        if (sources != null && sources.haveBecomeNewer()) {
            closeSocket();
        }
        SocketChannel channel = listener.isOpen() ? listener.accept() : null;
        if (channel != null) {
            active.incrementAndGet();
            threads.execute(() -> answer(channel, owner));
        }
        return channel != null;
    }

    private synchronized void leaveIfDone(@Nullable Object identity) throws IOException {
        if (!Objects.equals(identity, identity())) {
            listener.close();
        } else if (jar.lastModified() != built || isIdleFor(idleSeconds)) {
            closeSocket();
        }
    }

    private @Nullable Object identity() {
        try {
            BasicFileAttributes attributes = Files.readAttributes(socket, BasicFileAttributes.class);
            return attributes.fileKey() + " " + attributes.lastModifiedTime();
        } catch (IOException gone) {
            return null;
        }
    }

    private void answer(SocketChannel channel, UserPrincipal owner) {
        try (Closeable unused = () -> hangUp(channel)) {
            if (channel.getOption(ExtendedSocketOptions.SO_PEERCRED).user().equals(owner)) {
                calls.incrementAndGet();
                new Connection(channel, () -> leaving).serve(runner);
            }
        } catch (IOException clientIsGone) {
            // There is nobody left to tell.
        } finally {
            lastUsed = System.nanoTime();
            active.decrementAndGet();
        }
    }

    /**
     * The client that has stopped the resident learns of its end from the socket, which the end of the process closes.
     */
    private synchronized void hangUp(SocketChannel channel) throws IOException {
        if (!Thread.currentThread().equals(stopper)) {
            channel.close();
        }
    }
}
