package xlsim.cli.resident;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.function.BooleanSupplier;
import xlsim.cli.Runner;
import xlsim.cli.command.Invocation;
import xlsim.libxl.util.tree.Utf8;

/**
 * One call. The resident greets, and only then does the client send its request: a length, then strings that each end in
 * NUL (the working directory, the number of arguments, the arguments, the environment). From there the resident sends
 * frames of a letter and a number, and the client speaks only to answer one.
 */
final class Connection {
    private static final int MAX_REQUEST_BYTES = 16 << 20;
    private static final int CHUNK_BYTES = 1 << 16;

    private final SocketChannel channel;
    private final BooleanSupplier residentLeaving;
    private boolean gone;
    private boolean cutShort;

    /**
     * A call on a channel.
     *
     * @param residentLeaving whether the resident was stopped, and can wait for its calls no longer
     */
    Connection(SocketChannel channel, BooleanSupplier residentLeaving) {
        this.residentLeaving = residentLeaving;
        this.channel = channel;
    }

    void serve(Runner runner) throws IOException {
        send('H', 0, ByteBuffer.allocate(0));
        var fields = new ArrayDeque<>(List.of(Utf8.decode(receive(number())).split("\0", -1)));
        fields.removeLast();
        Path directory = Path.of(fields.removeFirst());
        var arguments = new ArrayList<String>();
        for (int left = Integer.parseInt(fields.removeFirst()); left > 0; left--) {
            arguments.add(fields.removeFirst());
        }
        var environment = new HashMap<String, String>();
        for (String variable : fields) {
            int equals = variable.indexOf('=');
            if (equals > 0) {
                environment.putIfAbsent(variable.substring(0, equals), variable.substring(equals + 1));
            }
        }
        var errors = new Sink('E');
        int status = runner.run(
                arguments,
                new Invocation(environment, directory, new Input(), new Sink('O'), errors, this::isInterrupted));
        if (cutShort) {
            errors.write(Utf8.encode("xl: the command was interrupted by `xl resident stop`\n"));
        }
        send('X', status, ByteBuffer.allocate(0));
    }

    /** A command may ask from several threads. One must not make the channel block again while another reads from it. */
    private synchronized boolean isInterrupted() {
        cutShort |= residentLeaving.getAsBoolean();
        return cutShort || isGone();
    }

    /** An interrupt ends the client, and its socket closes before anyone can learn of that. */
    private boolean isGone() {
        try {
            channel.configureBlocking(false);
            gone |= channel.read(ByteBuffer.allocate(1)) != 0;
            channel.configureBlocking(true);
        } catch (IOException e) {
            gone = true;
        }
        return gone;
    }

    private synchronized void send(char letter, int number, ByteBuffer bytes) throws IOException {
        ByteBuffer frame = ByteBuffer.allocate(5 + bytes.remaining())
                .put((byte) letter)
                .putInt(number)
                .put(bytes)
                .flip();
        while (frame.hasRemaining()) {
            channel.write(frame);
        }
    }

    private int number() throws IOException {
        return ByteBuffer.wrap(receive(4)).getInt();
    }

    private byte[] receive(int length) throws IOException {
        if (length < 0 || length > MAX_REQUEST_BYTES) {
            throw new IOException("the client sent a length of " + length);
        }
        var bytes = new byte[length];
        for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) {
            if (channel.read(buffer) < 0) {
                throw new EOFException("the client is gone");
            }
        }
        return bytes;
    }

    /** The client reads its standard input only when it is asked to, and no more than it is asked for. */
    private final class Input extends InputStream {
        @Override
        public int read() throws IOException {
            var one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            if (length == 0) {
                return 0;
            }
            send('R', Math.min(length, CHUNK_BYTES), ByteBuffer.allocate(0));
            byte[] bytes = receive(number());
            System.arraycopy(bytes, 0, buffer, offset, bytes.length);
            return bytes.length == 0 ? -1 : bytes.length;
        }
    }

    /** The client answers each write with the text of its error, which is empty if there was none. */
    private final class Sink extends OutputStream {
        private final char letter;

        Sink(char letter) {
            this.letter = letter;
        }

        @Override
        public void write(int one) throws IOException {
            write(new byte[] {(byte) one}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; done += CHUNK_BYTES) {
                int count = Math.min(CHUNK_BYTES, length - done);
                send(letter, count, ByteBuffer.wrap(bytes, offset + done, count));
                byte[] error = receive(number());
                if (error.length > 0) {
                    throw new IOException(Utf8.decode(error));
                }
            }
        }
    }
}
