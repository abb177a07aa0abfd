package xlsim.cli.sandbox.session;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.concurrent.CancellationException;
import xlsim.cli.command.CallObserver;
import xlsim.cli.command.Invocation;

/** A sweep's time as one call sees it. */
public record TimekeeperClient(Session session, Invocation invocation) implements CallObserver.SweepClock {
    private static final long LOOK_MILLIS = 20;

    @Override
    public Clock now() {
        try {
            ByteBuffer shared =
                    ByteBuffer.wrap(Files.readAllBytes(session.skipped())).order(ByteOrder.nativeOrder());
            return Clock.fixed(Instant.ofEpochMilli(shared.getLong() + shared.getLong()), ZoneOffset.UTC);
        } catch (IOException runIsOver) {
            throw new CancellationException();
        }
    }

    @Override
    public void await(long millis, boolean untilChange) {
        try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(session.timekeeper()));
                Selector selector = Selector.open()) {
            channel.write(ByteBuffer.wrap(
                    (millis + (untilChange ? " -" : " ") + invocation.pid() + "\n").getBytes(US_ASCII)));
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
            while (selector.select(LOOK_MILLIS) == 0
                    && !invocation.interrupted().getAsBoolean()) {
                // Only the client's end can cut the wait short.
            }
        } catch (IOException runIsOver) {
            throw new CancellationException();
        }
        if (invocation.interrupted().getAsBoolean()) {
            throw new CancellationException();
        }
    }
}
