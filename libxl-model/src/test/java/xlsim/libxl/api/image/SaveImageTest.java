package xlsim.libxl.api.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static xlsim.libxl.api.Guests.failureOf;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.hypervisor.hardware.GuestCpu;
import xlsim.hypervisor.hardware.Release;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.GuestEvent;
import xlsim.hypervisor.value.GuestTask;
import xlsim.hypervisor.value.GuestTraits;
import xlsim.hypervisor.value.IdSet;
import xlsim.libxl.api.Guests;
import xlsim.libxl.api.config.BuildInfo;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.failure.ImageFailure;

class SaveImageTest {
    private static final String NAME = "g.img";
    private static final int BYTE_ORDER_AT = 32;
    private static final int FLAGS_AT = 36;
    private static final int OPTIONAL_LENGTH_AT = 44;
    private static final int CONFIG_LENGTH_AT = 48;
    private static final int OWN_MAGIC_BYTES = 12;
    private static final int STREAM_V2 = 2;
    private static final String XL_CONFIG = "name = 'g'";

    private static final SaveImage IMAGE = SaveImage.of(
            Guests.pvh("g", 64),
            new SaveImage.GuestState(
                    true,
                    List.of(new GuestEvent(GuestEvent.Kind.PRINTED, "hello")),
                    new GuestTraits(1, 2, false, true),
                    List.of(
                            new GuestTask(900, GuestTask.Kind.SHUT_DOWN, "CRASH"),
                            new GuestTask(950, GuestTask.Kind.PRINT, "bye")),
                    300,
                    new SavedMachine(
                            DomainType.HVM,
                            16384,
                            IdSet.of(0, 1),
                            List.of(new SavedMachine.Part("VGA", "00:03.0", false))),
                    SaveImage.Extent.WHOLE),
            new Release(4, 17),
            new GuestCpu(Cpu.Vendor.AMD, new Cpu(List.of(0, 0x96d82201))));
    private static final int OWN_RECORD_AT =
            CONFIG_LENGTH_AT + Integer.BYTES + IMAGE.config().length() + 1;
    private static final int MEMORY_AT = CONFIG_LENGTH_AT + IMAGE.optionalBytes();

    @Test
    void anImageIsReadAsItWasWritten() {
        assertThat(read(IMAGE.toBytes())).isEqualTo(IMAGE);
        assertThat(read(IMAGE.cutShort().toBytes()).guest().extent()).isEqualTo(SaveImage.Extent.NONE);
    }

    @Test
    void anImageThatLosesHalfItsBytesEndsInItsMemory() {
        byte[] whole = IMAGE.toBytes();
        assertThat(read(Arrays.copyOf(whole, whole.length / 2)).guest().extent())
                .isEqualTo(SaveImage.Extent.PART);
        assertThat(read(Arrays.copyOf(whole, whole.length - 1)).guest().extent())
                .isEqualTo(SaveImage.Extent.PART);
        assertThat(read(Arrays.copyOf(whole, MEMORY_AT)).guest().extent()).isEqualTo(SaveImage.Extent.NONE);
    }

    @Test
    void itBeginsAsXlsDoesAndHasTheConfigInJson() {
        assertThat(IMAGE.toBytes()).startsWith("Xen saved domain, xl format\n \0 \r\4\3\2\1\3\0\0\0".getBytes(UTF_8));
        assertThat(IMAGE.hasJsonConfig()).isTrue();
        assertThat(IMAGE.jsonConfig().get(BuildInfo.TARGET_MEMKB)).isEqualTo(64 << 10);
    }

    static Stream<Arguments> damage() {
        byte[] whole = IMAGE.toBytes();
        return Stream.of(
                arguments(ImageFailure.Defect.HEADER_TRUNCATED, Arrays.copyOf(whole, CONFIG_LENGTH_AT - 1)),
                arguments(ImageFailure.Defect.OPTIONAL_DATA_TRUNCATED, Arrays.copyOf(whole, MEMORY_AT - 1)),
                arguments(ImageFailure.Defect.MEMORY_ALTERED, patched(MEMORY_AT, 1)),
                arguments(ImageFailure.Defect.WRONG_MAGIC, patched(0, 0)),
                arguments(ImageFailure.Defect.WRONG_BYTE_ORDER, patched(BYTE_ORDER_AT, 0x04030201)),
                arguments(ImageFailure.Defect.OPTIONAL_DATA_TOO_LARGE, patched(OPTIONAL_LENGTH_AT, (16 << 20) + 1)),
                arguments(ImageFailure.Defect.CONFIG_PAST_END, patched(CONFIG_LENGTH_AT, IMAGE.optionalBytes())),
                arguments(ImageFailure.Defect.FOREIGN_RECORD, patched(OWN_RECORD_AT, 0)),
                arguments(ImageFailure.Defect.WRONG_CHECKSUM, patched(CONFIG_LENGTH_AT + Integer.BYTES, 0)),
                arguments(ImageFailure.Defect.NO_MEMORY_STREAM, ofRealXl("garbage!".getBytes(UTF_8))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("damage")
    void eachKindOfDamageIsToldApart(ImageFailure.Defect defect, byte[] bytes) {
        assertThat(failureOf(() -> read(bytes))).isEqualTo(new ImageFailure.Damaged(NAME, defect));
    }

    @Test
    void mandatoryFlagsThatAreNotKnownAreRefused() {
        assertThat(failureOf(() -> read(patched(FLAGS_AT, 0x13)))).isEqualTo(new ImageFailure.UnknownFlags(NAME, 0x10));
    }

    @Test
    void aNewerRecordIsRefusedAsSuchWhateverItsChecksum() {
        assertThat(failureOf(() -> read(patched(OWN_RECORD_AT + OWN_MAGIC_BYTES, 99))))
                .isEqualTo(new ImageFailure.Newer(NAME, 99, SaveImage.VERSION));
    }

    @Test
    void aRecordWhoseChecksumHoldsMustStillDecode() {
        byte[] bytes = patched(OWN_RECORD_AT + OWN_MAGIC_BYTES + Integer.BYTES, 1);
        var checksum = new CRC32();
        checksum.update(bytes, 0, MEMORY_AT - Integer.BYTES);
        littleEndian(bytes).putInt(MEMORY_AT - Integer.BYTES, (int) checksum.getValue());
        assertThat(failureOf(() -> read(bytes))).isEqualTo(new ImageFailure.MalformedRecord(NAME, "unknown tag 1"));
    }

    @Test
    void aConfigWithoutANameIsOfNoUse() {
        SaveImage nameless = SaveImage.of(
                Guests.pvh("g", 64).without(CreateInfo.NAME), IMAGE.guest(), Release.DEFAULT, GuestCpu.UNKNOWN);
        assertThat(failureOf(nameless::jsonConfig))
                .isEqualTo(new ImageFailure.MalformedConfig("it has no name or no type"));
    }

    @Test
    void anImageOfARealXlHasItsReleaseInTheHeaderOfLibxc() {
        byte[] stream = littleEndian(new byte[64])
                .put("LibxlFmt".getBytes(UTF_8))
                .putInt(56, 4)
                .putInt(60, 18)
                .array();
        SaveImage image = read(ofRealXl(stream));
        assertThat(image)
                .isEqualTo(new SaveImage(
                        STREAM_V2,
                        Integer.BYTES + XL_CONFIG.length(),
                        XL_CONFIG,
                        null,
                        new Release(4, 18),
                        GuestCpu.UNKNOWN));
        assertThat(image.hasJsonConfig()).isFalse();
        assertThat(read(ofRealXl(Arrays.copyOf(stream, 63))).origin()).isEqualTo(Release.OLDEST);
    }

    private static byte[] ofRealXl(byte[] stream) {
        int optional = Integer.BYTES + XL_CONFIG.length();
        return littleEndian(new byte[CONFIG_LENGTH_AT + optional + stream.length])
                .put(IMAGE.toBytes(), 0, FLAGS_AT)
                .putInt(STREAM_V2)
                .putInt(0)
                .putInt(optional)
                .putInt(XL_CONFIG.length())
                .put(XL_CONFIG.getBytes(UTF_8))
                .put(stream)
                .array();
    }

    private static byte[] patched(int offset, int value) {
        return littleEndian(IMAGE.toBytes()).putInt(offset, value).array();
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static SaveImage read(byte[] bytes) {
        try {
            return SaveImage.read(new ByteArrayInputStream(bytes), NAME);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
