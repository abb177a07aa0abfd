package xlsim.cli.sandbox.session;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.util.io.Strerror;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/** The end of a session's socket in {@code xl run}. Each question has a thread, as the call that asks may hold a host's lock. */
public final class SupervisionServer implements Closeable {
    private final Supervision supervision;
    private final ServerSocketChannel listener;
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        var thread = new Thread(work, "supervision");
        thread.setDaemon(true);
        return thread;
    });

    public SupervisionServer(Session session, Supervision supervision) throws IOException {
        this.supervision = supervision;
        listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(session.supervisor()), 1024);
        threads.execute(this::accept);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }

    private void accept() {
        try {
            while (true) {
                SocketChannel channel = listener.accept();
                threads.execute(() -> serve(channel));
            }
        } catch (IOException | RejectedExecutionException closed) {
            // The run is over.
        }
    }

    private void serve(SocketChannel channel) {
        try (channel) {
            Dict question = Wire.receive(channel);
            Dict answer;
            try {
                answer = answer(question);
            } catch (IOException | RuntimeException e) {
                answer = new Dict()
                        .put(Wire.ERROR, e instanceof IOException failure ? Strerror.of(failure) : e.toString());
            }
            Wire.send(channel, answer);
        } catch (IOException callIsGone) {
            // Nobody is left to tell.
        }
    }

    private Dict answer(Dict fields) throws IOException {
        var answer = new Dict();
        return switch (Wire.Question.valueOf(fields.text("question"))) {
            case BEGIN -> {
                Supervision.Ticket ticket = supervision.begin(CallStart.of(fields));
                yield answer.put("number", ticket.number())
                        .put("fails", ticket.fails())
                        .put(
                                "anomaly",
                                ticket.anomaly() == null ? "" : ticket.anomaly().text());
            }
            case FAILS_AT ->
                answer.put(Wire.RESULT, supervision.failsAt(fields.number("call"), Step.valueOf(fields.text("step"))));
            case CRASHES ->
                answer.put(
                        Wire.RESULT, supervision.crashes(Path.of(fields.text("host")), (int) fields.number("domid")));
            case END -> {
                supervision.end(fields.number("call"), CallEnd.of(fields));
                yield answer;
            }
            case USE -> answer.put(Wire.RESULT, supervision.use(Path.of(fields.text("host"))));
            case USED_HOSTS ->
                answer.put(
                        Wire.RESULT,
                        Value.ofTexts(supervision.usedHosts().stream()
                                .map(Path::toString)
                                .toList()));
            case ENTER ->
                supervision
                        .enter(fields.text("name"))
                        .map(way -> answer.put("host", way.host().toString())
                                .put("name", way.hostName())
                                .put("command", Value.ofTexts(way.command())))
                        .orElse(answer);
        };
    }
}
