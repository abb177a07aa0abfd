package xlsim.cli.sandbox.session;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import xlsim.libxl.api.fault.Step;
import xlsim.libxl.util.tree.Dict;

/** A call's end of a session's socket. */
public record SupervisionClient(Session session) implements Supervision {
    @Override
    public Ticket begin(CallStart call) throws IOException {
        Dict answer = ask(Wire.Question.BEGIN, call.toTree());
        return new Ticket(
                answer.number("number"),
                answer.get("fails").asFlag(),
                Anomaly.parse(answer.text("anomaly")).orElse(null));
    }

    @Override
    public boolean failsAt(long call, Step step) throws IOException {
        return ask(Wire.Question.FAILS_AT, new Dict().put("call", call).put("step", step.name()))
                .get(Wire.RESULT)
                .asFlag();
    }

    @Override
    public boolean crashes(Path host, int domid) throws IOException {
        return ask(
                        Wire.Question.CRASHES,
                        new Dict().put("host", host.toString()).put("domid", domid))
                .get(Wire.RESULT)
                .asFlag();
    }

    @Override
    public void end(long call, CallEnd end) throws IOException {
        ask(Wire.Question.END, end.toTree().put("call", call));
    }

    @Override
    public boolean use(Path host) throws IOException {
        return ask(Wire.Question.USE, new Dict().put("host", host.toString()))
                .get(Wire.RESULT)
                .asFlag();
    }

    @Override
    public List<Path> usedHosts() throws IOException {
        return Wire.texts(ask(Wire.Question.USED_HOSTS, new Dict()), Wire.RESULT).stream()
                .map(Path::of)
                .toList();
    }

    @Override
    public Optional<Entrance> enter(String name) throws IOException {
        Dict answer = ask(Wire.Question.ENTER, new Dict().put("name", name));
        return answer.find("host") == null
                ? Optional.empty()
                : Optional.of(
                        new Entrance(Path.of(answer.text("host")), answer.text("name"), Wire.texts(answer, "command")));
    }

    private Dict ask(Wire.Question question, Dict fields) throws IOException {
        try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(session.supervisor()))) {
            Wire.send(channel, fields.put("question", question.name()));
            Dict answer = Wire.receive(channel);
            if (answer.find(Wire.ERROR) != null) {
                throw new IOException(answer.text(Wire.ERROR));
            }
            return answer;
        }
    }
}
