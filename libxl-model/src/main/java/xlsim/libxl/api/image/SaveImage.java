package xlsim.libxl.api.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.Counterpart;
import xlsim.hypervisor.value.GuestEvent;
import xlsim.hypervisor.value.GuestTask;
import xlsim.hypervisor.value.GuestTraits;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.ErrorCode;
import xlsim.libxl.api.failure.ImageFailure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Json;
import xlsim.libxl.util.tree.MalformedException;
import xlsim.libxl.util.tree.Packer;
import xlsim.libxl.util.tree.Unpacker;
import xlsim.libxl.util.tree.Utf8;

/**
 * A saved guest. The file begins as xl's does, with a header and the config in JSON. xl lets more follow the config
 * within the header's optional data, and that is where xlsim's own record is. Zeros then stand for the guest's memory, so
 * that a file which is cut short ends in them, as a real one ends in its pages.
 *
 * @param config the config's text, which is empty if the image has none
 * @param guest the state of the guest's software, or null in an image that a real xl wrote
 * @param origin the release of Xen that saved it
 * @param cpu the processor that the guest has booted on, which is unknown in an image of format 1 to 3
 */
public record SaveImage(
        int flags,
        int optionalBytes,
        String config,
        @Nullable GuestState guest,
        Release origin,
        GuestCpu cpu) {

    /** How much of the guest's memory an image has. */
    public enum Extent {
        WHOLE,
        PART,
        /** It ends after the config, as what a failed save leaves does. */
        NONE
    }

    /**
     * How far a guest's software had come when it was saved, and on what machine.
     *
     * @param booted whether it had begun to run
     * @param uptimeMillis its own clock, on which its tasks are due
     * @param machine null in an image of format 1 or 2
     */
    public record GuestState(
            boolean booted,
            List<GuestEvent> events,
            GuestTraits traits,
            List<GuestTask> tasks,
            long uptimeMillis,
            @Nullable SavedMachine machine,
            Extent extent) {
        public GuestState {
            events = List.copyOf(events);
            tasks = List.copyOf(tasks);
        }

        private GuestState with(long otherUptimeMillis, Extent otherExtent) {
            return new GuestState(booted, events, traits, tasks, otherUptimeMillis, machine, otherExtent);
        }
    }

    public static final int VERSION = 4;

    /** How many zeros stand for the memory: as many bytes as a real record of 1,024 absent pages has. */
    public static final int MEMORY_BYTES = 8200;

    private static final int FIRST_VERSION_WITH_MEMORY = 3;
    private static final int MAX_OPTIONAL_BYTES = 16 << 20;
    private static final byte[] MAGIC = "Xen saved domain, xl format\n \0 \r".getBytes(UTF_8);
    private static final byte[] OWN_MAGIC = "xlsim guest\0".getBytes(UTF_8);
    private static final byte[] REAL_STREAM = "LibxlFmt".getBytes(UTF_8);
    private static final int HEADER_BYTES = MAGIC.length + 16;

    private static final int BYTE_ORDER = 0x01020304;
    private static final int FLAG_JSON = 1;
    private static final int FLAG_STREAM_V2 = 2;

    public static SaveImage of(DomainConfig config, GuestState guest, Release origin, GuestCpu cpu) {
        String json = Json.asLibxl(config.toTree());
        return new SaveImage(
                FLAG_JSON | FLAG_STREAM_V2,
                4 + Utf8.encode(json).length + 1 + OWN_MAGIC.length + 4 + pack(guest, origin, cpu).length + 4,
                json,
                guest,
                origin,
                cpu);
    }

    /** The file of an image that {@link #of} made. */
    @Counterpart("save_domain_core_writeconfig")
    public byte[] toBytes() {
        byte[] json = Utf8.encode(config + "\0");
        int memoryBytes = requireNonNull(guest).extent() == Extent.WHOLE ? MEMORY_BYTES : 0;
        ByteBuffer bytes =
                ByteBuffer.allocate(HEADER_BYTES + optionalBytes + memoryBytes).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(MAGIC).putInt(BYTE_ORDER).putInt(flags).putInt(0).putInt(optionalBytes);
        bytes.putInt(json.length)
                .put(json)
                .put(OWN_MAGIC)
                .putInt(VERSION)
                .put(pack(requireNonNull(guest), origin, cpu));
        return bytes.putInt(checksum(bytes.array(), bytes.position())).array();
    }

    /** Reads an image of xlsim's to its end, and a real one up to its memory, which is not needed. */
    public static SaveImage read(InputStream in, String name) throws IOException {
        byte[] header = in.readNBytes(HEADER_BYTES);
        if (header.length < HEADER_BYTES) {
            throw damaged(name, ImageFailure.Defect.HEADER_TRUNCATED);
        }
        ByteBuffer fields =
                ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).position(MAGIC.length);
        if (!Arrays.equals(header, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw damaged(name, ImageFailure.Defect.WRONG_MAGIC);
        }
        if (fields.getInt() != BYTE_ORDER) {
            throw damaged(name, ImageFailure.Defect.WRONG_BYTE_ORDER);
        }
        int flags = fields.getInt();
        if ((flags & ~(FLAG_JSON | FLAG_STREAM_V2)) != 0) {
            throw new LibxlException(
                    ErrorCode.FAIL, new ImageFailure.UnknownFlags(name, flags & ~(FLAG_JSON | FLAG_STREAM_V2)));
        }
        int length = fields.getInt(HEADER_BYTES - 4);
        if (length < 0 || length > MAX_OPTIONAL_BYTES) {
            throw damaged(name, ImageFailure.Defect.OPTIONAL_DATA_TOO_LARGE);
        }
        byte[] optional = in.readNBytes(length);
        if (optional.length < length) {
            throw damaged(name, ImageFailure.Defect.OPTIONAL_DATA_TRUNCATED);
        }
        int configLength = length < 4
                ? 0
                : ByteBuffer.wrap(optional).order(ByteOrder.LITTLE_ENDIAN).getInt();
        if (length > 0 && (length < 4 || configLength < 0 || configLength > length - 4)) {
            throw damaged(name, ImageFailure.Defect.CONFIG_PAST_END);
        }
        int configEnd = Math.min(length, 4 + configLength);
        String config = Utf8.decode(Arrays.copyOfRange(optional, Math.min(length, 4), configEnd))
                .replace("\0", "");
        if (configEnd < length) {
            byte[] all = ByteBuffer.allocate(HEADER_BYTES + length)
                    .put(header)
                    .put(optional)
                    .array();
            OwnRecord own = ownRecord(all, HEADER_BYTES + configEnd, name);
            GuestState state = own.guest();
            if (own.version() >= FIRST_VERSION_WITH_MEMORY && state.extent() == Extent.WHOLE) {
                state = state.with(state.uptimeMillis(), readMemory(in, name));
            }
            return new SaveImage(flags, length, config, state, own.origin(), own.cpu());
        }
        byte[] stream = in.readNBytes(REAL_STREAM.length);
        if ((flags & FLAG_STREAM_V2) != 0 && stream.length > 0 && !Arrays.equals(stream, REAL_STREAM)) {
            throw damaged(name, ImageFailure.Defect.NO_MEMORY_STREAM);
        }
        RealStream real = RealStream.read(in);
        return new SaveImage(flags, length, config, null, real.origin(), real.cpu());
    }

    private static Extent readMemory(InputStream in, String name) throws IOException {
        byte[] memory = in.readNBytes(MEMORY_BYTES);
        if (!Arrays.equals(memory, new byte[memory.length])) {
            throw damaged(name, ImageFailure.Defect.MEMORY_ALTERED);
        }
        if (memory.length == MEMORY_BYTES) {
            return Extent.WHOLE;
        }
        return memory.length == 0 ? Extent.NONE : Extent.PART;
    }

    /** Whether some bytes are the first of an image. */
    public static boolean beginsLikeOne(byte[] start) {
        return start.length >= MAGIC.length && Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    /** What a save that fails has written by then: the header and the config, which is no image to restore. */
    public SaveImage cutShort() {
        GuestState state = requireNonNull(guest);
        return of(
                jsonConfig(),
                new GuestState(state.booted(), List.of(), GuestTraits.INSTANT, List.of(), 0, null, Extent.NONE),
                origin,
                cpu);
    }

    /** Whether another image of the same guest differs in nothing but the time that has passed. */
    public boolean isSameAs(SaveImage other) {
        GuestState one = requireNonNull(guest);
        GuestState two = requireNonNull(other.guest);
        return config.equals(other.config)
                && Arrays.equals(
                        pack(one, origin, cpu),
                        pack(two.with(one.uptimeMillis(), two.extent()), other.origin, other.cpu));
    }

    /** Whether the guest's software has run. That of a real image is taken to have. */
    public boolean hasBooted() {
        return guest == null || guest.booted();
    }

    /** What the guest had, or null if the image does not say. */
    public @Nullable SavedMachine machine() {
        return guest == null ? null : guest.machine();
    }

    public boolean hasJsonConfig() {
        return (flags & FLAG_JSON) != 0;
    }

    /** The config, if it is in JSON. */
    public DomainConfig jsonConfig() {
        try {
            DomainConfig read = new DomainConfig().fromTree(Json.parse(config).asDict());
            if (!read.has(CreateInfo.NAME) || !read.has(CreateInfo.TYPE)) {
                throw new MalformedException("it has no name or no type");
            }
            return read;
        } catch (MalformedException e) {
            throw new LibxlException(ErrorCode.FAIL, new ImageFailure.MalformedConfig(requireNonNull(e.getMessage())));
        }
    }

    private record OwnRecord(int version, GuestState guest, Release origin, GuestCpu cpu) {}

    private static OwnRecord ownRecord(byte[] all, int start, String name) {
        int payload = start + OWN_MAGIC.length + 4;
        if (all.length < payload + 4
                || !Arrays.equals(all, start, start + OWN_MAGIC.length, OWN_MAGIC, 0, OWN_MAGIC.length)) {
            throw damaged(name, ImageFailure.Defect.FOREIGN_RECORD);
        }
        ByteBuffer bytes = ByteBuffer.wrap(all).order(ByteOrder.LITTLE_ENDIAN);
        int version = bytes.getInt(payload - 4);
        if (version > VERSION) {
            throw new LibxlException(ErrorCode.FAIL, new ImageFailure.Newer(name, version, VERSION));
        }
        if (bytes.getInt(all.length - 4) != checksum(all, all.length - 4)) {
            throw damaged(name, ImageFailure.Defect.WRONG_CHECKSUM);
        }
        try {
            Dict guest = Unpacker.unpack(Arrays.copyOfRange(all, payload, all.length - 4))
                    .asDict();
            var state = new GuestState(
                    guest.flag("booted"),
                    GuestCodec.decodeEvents(guest.get("events").asBytes()),
                    GuestCodec.traitsOf(guest),
                    GuestCodec.tasksOf(guest),
                    guest.find("uptime") == null ? 0 : guest.number("uptime"),
                    guest.find("machine") instanceof Dict machine ? SavedMachine.fromTree(machine) : null,
                    guest.find("failed") == null ? Extent.WHOLE : Extent.NONE);
            return new OwnRecord(
                    version,
                    state,
                    guest.find("xen") instanceof Dict xen
                            ? new Release(xen.integer("major"), xen.integer("minor"))
                            : Release.DEFAULT,
                    requireNonNullElse(GuestCodec.cpuOf(guest), GuestCpu.UNKNOWN));
        } catch (MalformedException e) {
            throw new LibxlException(
                    ErrorCode.FAIL, new ImageFailure.MalformedRecord(name, requireNonNull(e.getMessage())));
        }
    }

    private static int checksum(byte[] bytes, int length) {
        var crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    private static byte[] pack(GuestState guest, Release origin, GuestCpu cpu) {
        Dict tree = new Dict().put("booted", guest.booted()).put("events", GuestCodec.encodeEvents(guest.events()));
        if (!guest.tasks().isEmpty()) {
            GuestCodec.putTasks(tree, guest.tasks()).put("uptime", guest.uptimeMillis());
        }
        if (origin.isBefore(Release.DEFAULT) || Release.DEFAULT.isBefore(origin)) {
            tree.put("xen", new Dict().put("major", origin.major()).put("minor", origin.minor()));
        }
        SavedMachine machine = guest.machine();
        if (machine != null) {
            tree.put("machine", machine.toTree());
        }
        if (guest.extent() != Extent.WHOLE) {
            tree.put("failed", true);
        }
        return Packer.pack(GuestCodec.putCpu(GuestCodec.putTraits(tree, guest.traits()), cpu));
    }

    private static LibxlException damaged(String name, ImageFailure.Defect defect) {
        return new LibxlException(ErrorCode.FAIL, new ImageFailure.Damaged(name, defect));
    }
}
