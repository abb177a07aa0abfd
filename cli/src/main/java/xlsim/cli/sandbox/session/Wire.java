package xlsim.cli.sandbox.session;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Packer;
import xlsim.libxl.util.tree.Unpacker;
import xlsim.libxl.util.tree.Value;

/** One question or answer on a socket: its length, and a tree. */
final class Wire {
    static final String ERROR = "error";
    static final String RESULT = "result";
    private static final int MAX_BYTES = 64 << 20;

    /** Which method of {@link Supervision} is asked. */
    enum Question {
        BEGIN,
        FAILS_AT,
        CRASHES,
        END,
        USE,
        USED_HOSTS,
        ENTER
    }

    private Wire() {}

    static void send(SocketChannel channel, Dict tree) throws IOException {
        byte[] bytes = Packer.pack(tree);
        for (ByteBuffer frame = ByteBuffer.allocate(Integer.BYTES + bytes.length)
                        .putInt(bytes.length)
                        .put(bytes)
                        .flip();
                frame.hasRemaining(); ) {
            channel.write(frame);
        }
    }

    static Dict receive(SocketChannel channel) throws IOException {
        int length = read(channel, Integer.BYTES).getInt(0);
        if (length < 0 || length > MAX_BYTES) {
            throw new IOException("a message has a length of " + length);
        }
        return Unpacker.unpack(read(channel, length).array()).asDict();
    }

    static List<String> texts(Dict tree, String key) {
        return tree.list(key).stream().map(Value::asText).toList();
    }

    private static ByteBuffer read(SocketChannel channel, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(length);
        while (buffer.hasRemaining()) {
            if (channel.read(buffer) < 0) {
                throw new EOFException("`xl run` has ended");
            }
        }
        return buffer;
    }
}
