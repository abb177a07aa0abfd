package xlsim.cfg.capture.dom0;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.Storage;

class StorageRecordsTest {
    private static final String PCI = "/sys/devices/pci0000:00/0000:00:01.0/";
    private static final String VIRTUAL = "/sys/devices/virtual/block/";
    private static final Storage STORAGE = read(
            "disk sda 8:0 0 " + PCI + "ata1/host0/target0:0:0/0:0:0:0/block/sda ",
            "disk sda2 8:2 0 " + PCI + "ata1/host0/target0:0:0/0:0:0:0/block/sda/sda2  /sys/block/sda",
            "disk dm-0 253:0 0 " + VIRTUAL + "dm-0  slaves/sda2",
            "disk drbd0 147:0 0 " + VIRTUAL + "drbd0  slaves/dm-0",
            "disk dm-1 253:1 0 " + VIRTUAL + "dm-1  slaves/drbd0",
            "disk-id sdb naa.6001",
            "disk sdb 8:16 0 /sys/devices/platform/host3/session1/target3:0:0/3:0:0:1/block/sdb ",
            "disk-id sdc naa.6001",
            "disk sdc 8:32 0 " + PCI + "host4/rport-4:0-1/target4:0:0/4:0:0:1/block/sdc ",
            "disk dm-2 253:2 0 " + VIRTUAL + "dm-2  slaves/sdb slaves/sdc",
            "disk dm-3 253:3 0 " + VIRTUAL + "dm-3  slaves/dm-2 slaves/sda2",
            "disk-id sdd naa.6002",
            "disk sdd 8:48 0 " + PCI + "host5/target5:2:0/5:2:0:0/block/sdd ",
            "disk vda 254:0 0 " + PCI + "virtio0/block/vda ",
            "disk dm-4 253:4 0 " + VIRTUAL + "dm-4  slaves/dm-4",
            "file-system 253:2 ocfs2",
            "mount /cluster /dev/dm-2 253:2 rw",
            "file-system 8:16 xfs",
            "mount /lun /dev/sdb 8:16 rw",
            "file-system 0:40 nfs4",
            "mount /srv nas:/export/xen 0:40 rw",
            "file-system 0:41 fuse",
            "mount /other something 0:41 rw",
            "mount /old /dev/vda 254:0 rw",
            "mount /old-lun /dev/sdc 8:32 rw");

    @Test
    void aVolumeIsWhatItsDisksAre() {
        assertThat(STORAGE.devices())
                .containsEntry("253:0", Backing.LOCAL)
                .containsEntry("253:2", networked("naa.6001"))
                .containsEntry("253:3", Backing.LOCAL);
    }

    @Test
    void drbdIsNetworkedOverALocalDisk() {
        assertThat(STORAGE.devices()).containsEntry("147:0", networked("")).containsEntry("253:1", networked(""));
    }

    @Test
    void aDiskBehindAControllerThatMayBeEitherHasOnlyItsIdentity() {
        assertThat(STORAGE.devices())
                .containsEntry("8:48", new Backing(Backing.Sharing.UNKNOWN, "naa.6002"))
                .doesNotContainKeys("254:0", "253:4");
    }

    @Test
    void aFileSystemIsSharedOnlyIfItsKindCanBe() {
        assertThat(STORAGE.mounts())
                .isEqualTo(Map.of(
                        "/cluster",
                        networked("naa.6001"),
                        "/lun",
                        Backing.LOCAL,
                        "/srv",
                        networked("nas:/export/xen"),
                        "/old",
                        Backing.LOCAL));
    }

    private static Backing networked(String identity) {
        return new Backing(Backing.Sharing.NETWORKED, identity);
    }

    private static Storage read(String... records) {
        Dom0Dump dump = Dom0Dump.parse(("xlsim-dom0 1\n" + String.join("\n", records) + "\nend\n").replace(' ', '\t'));
        assertThat(dump.unknownWords()).isEmpty();
        return dump.inventory().storage();
    }
}
