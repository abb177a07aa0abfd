package xlsim.cli.sandbox.sysfs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import xlsim.libxl.api.failure.ExpectedException;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.util.tree.Utf8;

/**
 * Serves a {@link Sysfs} to the kernel's FUSE, so that a write is done or refused before it returns. The layouts are those of
 * linux/fuse.h, version 7.31.
 */
public final class FuseServer {
    private static final int LOOKUP = 1;
    private static final int GETATTR = 3;
    private static final int SETATTR = 4;
    private static final int READLINK = 5;
    private static final int OPEN = 14;
    private static final int READ = 15;
    private static final int WRITE = 16;
    private static final int STATFS = 17;
    private static final int INIT = 26;
    private static final int OPENDIR = 27;
    private static final int READDIR = 28;
    private static final int CREATE = 35;

    /** FORGET, INTERRUPT and BATCH_FORGET. */
    private static final Set<Integer> UNANSWERED = Set.of(2, 36, 42);

    /** RELEASE, FSYNC and RELEASEDIR. */
    private static final Set<Integer> WITHOUT_EFFECT = Set.of(18, 20, 29);

    /** SYMLINK, MKNOD, MKDIR, UNLINK, RMDIR, RENAME and LINK. */
    private static final Set<Integer> CHANGING_NAMES = Set.of(6, 8, 9, 10, 11, 12, 13);

    private static final int EPERM = 1;
    private static final int EIO = 5;
    private static final int EACCES = 13;
    private static final int ENOSYS = 38;

    private static final int REQUEST_HEADER_BYTES = 40;
    private static final int REPLY_HEADER_BYTES = 16;
    private static final int WRITE_HEADER_BYTES = 40;
    private static final int PAGE_BYTES = 4096;
    private static final int DIRECT_IO = 1;

    /** Takes one whole reply to the kernel. */
    public interface Replies {
        void send(byte[] reply) throws IOException;
    }

    /** An errno to answer with. */
    private static final class Refused extends Exception {
        private static final long serialVersionUID = 1;

        private final int errno;

        Refused(int errno) {
            super(null, null, false, false);
            this.errno = errno;
        }
    }

    private final Sysfs sysfs;

    /** The path of each inode, from 1. */
    private final List<String> paths = new ArrayList<>(List.of("", ""));

    private final Map<String, Integer> inodes = new HashMap<>();

    public FuseServer(Sysfs sysfs) {
        this.sysfs = sysfs;
    }

    /** Answers requests until there are no more. */
    public void serve(InputStream requests, Replies replies) throws IOException {
        for (byte[] start = requests.readNBytes(REQUEST_HEADER_BYTES);
                start.length == REQUEST_HEADER_BYTES;
                start = requests.readNBytes(REQUEST_HEADER_BYTES)) {
            ByteBuffer header = ByteBuffer.wrap(start).order(ByteOrder.nativeOrder());
            ByteBuffer body = ByteBuffer.wrap(requests.readNBytes(header.getInt(0) - REQUEST_HEADER_BYTES))
                    .order(ByteOrder.nativeOrder());
            if (UNANSWERED.contains(header.getInt(4))) {
                continue;
            }
            ByteBuffer reply = ByteBuffer.allocate(REPLY_HEADER_BYTES + 2 * PAGE_BYTES)
                    .order(ByteOrder.nativeOrder())
                    .position(REPLY_HEADER_BYTES);
            try {
                answer(header.getInt(4), paths.get((int) header.getLong(16)), body, reply);
            } catch (Refused e) {
                reply.position(REPLY_HEADER_BYTES).putInt(4, -e.errno);
            } catch (IOException | ExpectedException | StoreException e) {
                reply.position(REPLY_HEADER_BYTES).putInt(4, -EIO);
            }
            replies.send(Arrays.copyOf(
                    reply.putInt(0, reply.position())
                            .putLong(8, header.getLong(8))
                            .array(),
                    reply.position()));
        }
    }

    private static String textOf(ByteBuffer request, int offset, int length) {
        return Utf8.decode(request.array(), request.arrayOffset() + offset, length);
    }

    private void answer(int operation, String path, ByteBuffer request, ByteBuffer reply) throws IOException, Refused {
        switch (operation) {
            case INIT ->
                reply.putInt(7)
                        .putInt(31)
                        .putInt(0)
                        .putInt(0)
                        .putInt(0)
                        .putInt(PAGE_BYTES)
                        .put(new byte[40]);
            case LOOKUP -> lookUp((path.isEmpty() ? "" : path + "/") + textOf(request, 0, request.limit() - 1), reply);
            case GETATTR, SETATTR ->
                putAttributes(
                        path,
                        reply.putLong(isFixed(path) ? Integer.MAX_VALUE : 0).putLong(0));
            case READLINK -> reply.put(Utf8.encode(find(path) instanceof Node.Link link ? link.target() : "."));
            case OPEN -> open(path, request.getInt(0) & 3, reply);
            case OPENDIR -> reply.put(new byte[16]);
            case READ -> read(path, request.getLong(8), request.getInt(16), reply);
            case READDIR -> list(path, (int) request.getLong(8), Math.min(PAGE_BYTES, request.getInt(16)), reply);
            case WRITE -> {
                write(path, textOf(request, WRITE_HEADER_BYTES, request.getInt(16)));
                reply.putInt(request.getInt(16)).putInt(0);
            }
            case STATFS ->
                reply.put(new byte[40]).putInt(PAGE_BYTES).putInt(255).put(new byte[32]);
            case CREATE -> throw new Refused(EACCES);
            default -> {
                if (!WITHOUT_EFFECT.contains(operation)) {
                    throw new Refused(CHANGING_NAMES.contains(operation) ? EPERM : ENOSYS);
                }
            }
        }
    }

    private void lookUp(String path, ByteBuffer reply) throws IOException, Refused {
        long seconds = isFixed(path) ? Integer.MAX_VALUE : 0;
        putAttributes(
                path,
                reply.putLong(inodeOf(path))
                        .putLong(0)
                        .putLong(seconds)
                        .putLong(seconds)
                        .putLong(0));
    }

    /** What leads to the machine's own directories never changes, so the kernel need not ask again, nor a host be read. */
    private static boolean isFixed(String path) {
        return path.isEmpty() || Sysfs.MACHINES.stream().anyMatch(own -> (own + "/").startsWith(path + "/"));
    }

    private void putAttributes(String path, ByteBuffer reply) throws IOException, Refused {
        Node node = isFixed(path) ? new Node.Directory() : find(path);
        int mode = node instanceof Node.Link ? 0xa1ff : 0x41ed;
        if (node instanceof Node.Attribute file) {
            mode = 0x8000 | (file.content() == null ? 0 : 0x124) | (file.store() == null ? 0 : 0x80);
        }
        reply.putLong(inodeOf(path))
                .putLong(node instanceof Node.Attribute ? PAGE_BYTES : 0)
                .put(new byte[44])
                .putInt(mode)
                .putInt(1)
                .put(new byte[12])
                .putInt(PAGE_BYTES)
                .putInt(0);
    }

    /** Not even root may open a file of sysfs in a way that it has no code for. */
    private void open(String path, int access, ByteBuffer reply) throws IOException, Refused {
        Node.Attribute file = attribute(path);
        if ((access != 1 && file.content() == null) || (access != 0 && file.store() == null)) {
            throw new Refused(EACCES);
        }
        reply.putLong(0).putInt(DIRECT_IO).putInt(0);
    }

    private void read(String path, long offset, int size, ByteBuffer reply) throws IOException, Refused {
        ByteBuffer content = attribute(path).content();
        if (content != null && offset < content.limit()) {
            reply.put(
                    content.slice((int) offset, Math.min(Math.min(size, PAGE_BYTES), content.limit() - (int) offset)));
        }
    }

    private void write(String path, String text) throws IOException, Refused {
        Node.Store store = attribute(path).store();
        Optional<Node.Refusal> refusal =
                store == null ? Node.Refusal.of(EIO, "it cannot be written") : sysfs.write(store, text);
        if (refusal.isPresent()) {
            sysfs.explain(path, text, refusal.get(), true);
            throw new Refused(refusal.get().errno());
        }
    }

    private void list(String path, int from, int size, ByteBuffer reply) throws IOException {
        List<String> names = sysfs.tree().names(path);
        for (int index = from; index < names.size(); index++) {
            byte[] name = Utf8.encode(names.get(index));
            int padding = -name.length & 7;
            if (reply.position() - REPLY_HEADER_BYTES + 24 + name.length + padding > size) {
                break;
            }
            reply.putLong(inodeOf((path.isEmpty() ? "" : path + "/") + names.get(index)))
                    .putLong(index + 1L)
                    .putInt(name.length)
                    .putInt(0)
                    .put(name)
                    .put(new byte[padding]);
        }
    }

    private Node.Attribute attribute(String path) throws IOException, Refused {
        if (find(path) instanceof Node.Attribute file) {
            return file;
        }
        throw new Refused(Node.Refusal.ENODEV);
    }

    private Node find(String path) throws IOException, Refused {
        Node node = sysfs.tree().find(path);
        if (node == null) {
            throw new Refused(Node.Refusal.ENOENT);
        }
        return node;
    }

    private int inodeOf(String path) {
        return path.isEmpty()
                ? 1
                : inodes.computeIfAbsent(path, added -> {
                    paths.add(added);
                    return paths.size() - 1;
                });
    }
}
