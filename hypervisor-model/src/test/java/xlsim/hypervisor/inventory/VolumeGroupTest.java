package xlsim.hypervisor.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VolumeGroupTest {
    private static final VolumeGroup GROUP = VolumeGroup.of(
                    "vg-0", List.of("/dev/sdb"), VolumeGroup.USUAL_EXTENT_BYTES, 100, false)
            .with(LogicalVolume.of("web", LogicalVolume.Kind.LINEAR, 40, "ext4"))
            .with(LogicalVolume.of("snap", LogicalVolume.Kind.SNAPSHOT, 5, "ext4")
                    .withOriginAndPool("web", ""))
            .with(LogicalVolume.of("pool", LogicalVolume.Kind.THIN_POOL, 20, LogicalVolume.BLANK))
            .with(LogicalVolume.of("thin", LogicalVolume.Kind.THIN, 500, LogicalVolume.BLANK)
                    .withOriginAndPool("", "pool"));

    @Test
    void aThinVolumeTakesNoRoomOfTheGroup() {
        assertThat(GROUP.freeExtents()).isEqualTo(35);
        assertThat(GROUP.without("snap").withExtents(100, 2).freeExtents()).isEqualTo(38);
    }

    @Test
    void aSnapshotIsAsLargeAsItsOrigin() {
        assertThat(GROUP.snapshotsOf("web")).extracting(GROUP::bytesOf).containsExactly(160L << 20);
    }

    @Test
    void aSizeIsRoundedUpToExtents() {
        assertThat(GROUP.extentsFor(VolumeGroup.USUAL_EXTENT_BYTES + 1)).isEqualTo(2);
    }

    @Test
    void bothPathsOfAVolumeLeadToIt() {
        VolumeName name = GROUP.nameOf(GROUP.find("web").orElseThrow().withName("a-b"));
        assertThat(name.mapperPath()).isEqualTo("/dev/mapper/vg--0-a--b");
        assertThat(VolumeName.ofPath(name.mapperPath())).contains(name);
        assertThat(VolumeName.ofPath("/dev/vg-0/a-b")).contains(name);
        assertThat(Stream.of("/dev/sda", "/dev/disk/by-id", "/dev/mapper/control", "/srv/vg0/web")
                        .flatMap(path -> VolumeName.ofPath(path).stream()))
                .isEmpty();
    }
}
