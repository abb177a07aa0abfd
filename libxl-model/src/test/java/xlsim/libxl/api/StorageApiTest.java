package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.inventory.VolumeName;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure.Cause;

class StorageApiTest {
    private static final VolumeName WEB = new VolumeName("vg0", "web");
    private StoredHostFixture host;

    @BeforeEach
    void boot(@TempDir Path directory) {
        host = StoredHostFixture.small(directory);
    }

    private void change(Consumer<StorageApi> work) {
        host.run(toolstack -> work.accept(toolstack.storage()));
    }

    private Cause refusalOf(Consumer<StorageApi> work) {
        return catchThrowableOfType(ProvisionException.class, () -> change(work))
                .failure()
                .cause();
    }

    private VolumeGroup group() {
        return host.change(toolstack -> toolstack.storage().group("vg0"));
    }

    private static LogicalVolume linear(String name, long extents) {
        return LogicalVolume.of(name, LogicalVolume.Kind.LINEAR, extents, LogicalVolume.BLANK);
    }

    private static LogicalVolume snapshot(String name, String origin) {
        return LogicalVolume.of(name, LogicalVolume.Kind.SNAPSHOT, 10, LogicalVolume.BLANK)
                .withOriginAndPool(origin, "");
    }

    /** A group of 100 extents, of which web has 40. */
    private void makeWeb() {
        change(storage -> storage.declareGroup("vg0", 100 * VolumeGroup.USUAL_EXTENT_BYTES));
        change(storage -> storage.create("vg0", linear("web", 40)));
    }

    private int startWeb() {
        return host.create(Guests.pvh("web", 64).with(DomainConfig.DISKS, List.of(Guests.disk(WEB.path(), "xvda"))));
    }

    @Test
    void aHostThatWasNotToldFindsTheGroupWithItsGuestsVolumes() {
        startWeb();
        assertThat(group().assumed()).isTrue();
        assertThat(group().volumes()).extracting(LogicalVolume::name).containsExactly("web");
        assertThat(refusalOf(storage -> storage.create("vg0", linear("web", 1))))
                .isEqualTo(Cause.VOLUME_EXISTS);
    }

    @Test
    void aHostThatWasToldOfAGroupAssumesNoOther() {
        makeWeb();
        assertThat(refusalOf(storage -> storage.group("vg1"))).isEqualTo(Cause.NO_GROUP);
    }

    @Test
    void aGroupHasOnlyItsRoom() {
        makeWeb();
        assertThat(refusalOf(storage -> storage.create("vg0", linear("db", 61))))
                .isEqualTo(Cause.NO_ROOM);
        assertThat(refusalOf(storage -> storage.resize(WEB, 101))).isEqualTo(Cause.NO_ROOM);
        change(storage -> storage.resize(WEB, 100));
        assertThat(group().freeExtents()).isZero();
        change(storage -> storage.remove(WEB));
        assertThat(group().freeExtents()).isEqualTo(100);
    }

    @Test
    void aGuestHoldsItsVolumeAlsoUnderANewName() {
        makeWeb();
        startWeb();
        assertThat(refusalOf(storage -> storage.setActive(WEB, false))).isEqualTo(Cause.HELD_BY_GUEST);
        assertThat(refusalOf(storage -> storage.removeGroup("vg0"))).isEqualTo(Cause.HELD_BY_GUEST);
        change(storage -> storage.rename(WEB, "old"));
        assertThat(refusalOf(storage -> storage.remove(new VolumeName("vg0", "old"))))
                .isEqualTo(Cause.HELD_BY_GUEST);
    }

    @Test
    void anInactiveVolumeServesNoGuest() {
        makeWeb();
        change(storage -> storage.setActive(WEB, false));
        assertThatThrownBy(this::startWeb).isInstanceOf(LibxlException.class);
        change(storage -> storage.setActive(WEB, true));
        startWeb();
        assertThat(host.guests()).singleElement().asString().endsWith(" web");
    }

    @Test
    void aSnapshotDependsOnItsOrigin() {
        makeWeb();
        change(storage -> storage.create("vg0", snapshot("a", "web")));
        change(storage -> storage.create("vg0", snapshot("b", "web")));
        assertThat(refusalOf(storage -> storage.create("vg0", snapshot("c", "a"))))
                .isEqualTo(Cause.SNAPSHOT_OF_SNAPSHOT);
        assertThat(refusalOf(storage -> storage.resize(WEB, 50))).isEqualTo(Cause.ORIGIN_IS_ACTIVE);
        assertThat(refusalOf(storage -> storage.merge(WEB))).isEqualTo(Cause.NOT_A_SNAPSHOT);
        change(storage -> assertThat(storage.merge(new VolumeName("vg0", "a"))).isEqualTo(WEB));
        change(storage -> assertThat(storage.remove(WEB)).containsExactly("b", "web"));
    }

    @Test
    void aDeviceIsInOneGroup() {
        change(storage -> storage.createGroup("vg0", Map.of("/dev/sdb", 1L << 30), VolumeGroup.USUAL_EXTENT_BYTES));
        assertThat(group().extents()).isEqualTo(255);
        assertThat(refusalOf(storage -> storage.requireFreeDevice("/dev/sdb"))).isEqualTo(Cause.DEVICE_IN_GROUP);
        change(storage -> storage.removeGroup("vg0"));
        change(storage -> storage.createGroup("vg1", Map.of("/dev/sdb", 1L << 30), VolumeGroup.USUAL_EXTENT_BYTES));
        change(storage ->
                assertThat(storage.groups()).extracting(VolumeGroup::name).containsExactly("vg1"));
    }

    @Test
    void aMountNeedsAFileSystemAndHoldsItsVolume() {
        makeWeb();
        assertThat(refusalOf(storage -> storage.mount(WEB.path(), LogicalVolume.BLANK, "/mnt", false)))
                .isEqualTo(Cause.NO_FILE_SYSTEM);
        assertThat(refusalOf(storage -> storage.mount("/dev/vg0/db", "ext4", "/mnt", false)))
                .isEqualTo(Cause.NO_DEVICE);
        change(storage -> storage.mount(WEB.path(), "ext4", "/mnt", false));
        change(storage -> storage.mount("proc", "proc", "/mnt/proc", false));
        assertThat(refusalOf(storage -> storage.remove(WEB))).isEqualTo(Cause.MOUNTED);
        assertThat(refusalOf(storage -> storage.requireFormattable(WEB.mapperPath())))
                .isEqualTo(Cause.MOUNTED);
        assertThat(refusalOf(storage -> storage.unmount(storage.mountOf("/mnt"), false)))
                .isEqualTo(Cause.MOUNT_IS_BUSY);
        change(storage -> storage.unmount(storage.mountOf(WEB.path()), true));
        assertThat(refusalOf(storage -> storage.mountOf("/mnt/proc"))).isEqualTo(Cause.NOT_MOUNTED);
    }

    @Test
    void aLoopDeviceHasOneFile() {
        change(storage -> storage.attachLoop(storage.firstFreeLoop(), "/srv/a.img", false));
        change(storage -> assertThat(storage.loops()).containsExactly(Map.entry("/dev/loop0", "/srv/a.img")));
        assertThat(refusalOf(storage -> storage.attachLoop("/dev/loop0", "/srv/b.img", false)))
                .isEqualTo(Cause.LOOP_IS_BUSY);
        change(storage -> storage.detachLoop("/dev/loop0"));
        assertThat(refusalOf(storage -> storage.detachLoop("/dev/loop0"))).isEqualTo(Cause.LOOP_IS_FREE);
    }
}
