package xlsim.cfg.capture.dom0;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import xlsim.hypervisor.inventory.Activity;
import xlsim.hypervisor.inventory.Dom0File;
import xlsim.hypervisor.inventory.Dom0Files;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.inventory.LogicalVolume;
import xlsim.hypervisor.inventory.Provisioning;
import xlsim.hypervisor.inventory.Startup;
import xlsim.hypervisor.inventory.VolumeGroup;
import xlsim.hypervisor.value.Bdf;

class Dom0DumpTest {
    private static final String SAMPLE = records(
            "time 1700000000",
            "xl 0",
            "hypervisor xen 4.20",
            "path qemu /usr/libexec/qemu",
            "lacks /usr/libexec/qemu libaio.so.1",
            "module xen_netback blacklisted",
            "mount /srv/my\\040disks /dev/sda1 8:1 ro 4096 10 100 5",
            "no-exec /var 8:2",
            "mount /var /dev/sda2 8:2 rw 4096 10 100 0",
            "disk sda1 8:1 0 /sys/devices/pci0000:00/0000:00:1c.0/0000:03:00.0/block/sda/sda1  /sys/block/sda",
            "listens [::]:5900 Xvnc",
            "listens 127.0.0.1:5901 qemu-system-i38",
            "directory /boot",
            "file /boot/k -rw-r--r-- 1000 0 0",
            "kernel /boot/k bzimage zstd whole 62 64 16777216 50331648 6,18",
            "file /dev/sda1 brw-rw---- 0 fe 10",
            "dangling /etc/xen/auto/a ../a.cfg",
            "xendomains debian yes",
            "xendomains-setting RESTORE false",
            "config /etc/xen/g.cfg",
            "|name='g'",
            "|memory=1",
            "no-last-newline",
            "dry-run /etc/xen/g.cfg 1");

    @Test
    void aVolumeGroupKeepsItsFreeRoomWhateverTakesTheRest() {
        Provisioning provisioning = Dom0Dump.parse(records(
                        "volume-group vg0 4194304 100 50",
                        "physical-volume vg0 /dev/sdb",
                        "volume vg0 web owi-aos--- 41943040   a,b",
                        "volume vg0 snap sri-a-s--- 4194304 web  ",
                        "all-volume-groups"))
                .inventory()
                .provisioning();
        VolumeGroup group = provisioning.groups().get("vg0");
        assertThat(provisioning.allGroups()).isTrue();
        assertThat(group.freeExtents()).isEqualTo(50);
        assertThat(group.devices()).containsExactly("/dev/sdb");
        assertThat(group.find("web").orElseThrow().tags()).containsExactly("a", "b");
        assertThat(group.snapshotsOf("web"))
                .singleElement()
                .extracting(LogicalVolume::writable)
                .isEqualTo(false);
    }

    @Test
    void filesAreReadWithWhatTheyHold() {
        Dom0Files files = Dom0Dump.parse(SAMPLE).inventory().files();
        assertThat(files.find("/boot/k").content())
                .isEqualTo(new FileContent.Kernel(
                        FileContent.Kernel.Format.BZIMAGE,
                        FileContent.Kernel.Packing.ZSTD,
                        true,
                        new FileContent.Elf(62, 64, 16 << 20, 48 << 20, Set.of(6, 18))));
        assertThat(files.find("/dev/sda1").device()).isEqualTo("254:16");
        assertThat(files.find("/etc/xen/auto/a")).isEqualTo(Dom0File.MISSING.withTarget("../a.cfg"));
        assertThat(files.find("/boot/other").exists()).isFalse();
        assertThat(files.find("/srv/other")).isNull();
    }

    @Test
    void aFileSystemWithoutInodesIsFullAndTheGuestsPortsAreLeftToTheModel() {
        Activity activity = Dom0Dump.parse(SAMPLE).inventory().survey().activity();
        assertThat(activity.mounts())
                .containsExactly(
                        new Activity.Mount("/srv/my disks", "/dev/sda1", "8:1", true, false, 40960),
                        new Activity.Mount("/var", "/dev/sda2", "8:2", false, true, 0));
        assertThat(activity.ports()).containsExactly(new Activity.Port("[::]", 5900, "Xvnc"));
        assertThat(activity.disks())
                .containsExactly(
                        new Activity.BlockDevice("sda1", "8:1", false, Bdf.of(0, 3, 0, 0), "", List.of("sda")));
    }

    @Test
    void configsKeepTheirTextToTheLastByte() {
        Dom0Dump dump = Dom0Dump.parse(SAMPLE);
        assertThat(dump.inventory().survey().startup().configs())
                .containsExactly(Map.entry("/etc/xen/g.cfg", "name='g'\nmemory=1"));
        assertThat(dump.dryRuns()).containsExactly(Map.entry("/etc/xen/g.cfg", new Dom0Dump.DryRun(1, "")));
    }

    @ParameterizedTest
    @CsvSource({"debian, true", "upstream, false"})
    void onlyDebiansXendomainsTakesFalseForYes(String script, boolean restores) {
        Startup startup = Dom0Dump.parse(SAMPLE.replace("debian", script))
                .inventory()
                .survey()
                .startup();
        assertThat(startup.xendomains().restores()).isEqualTo(restores);
    }

    @Test
    void windowsLineEndsChangeNothing() {
        assertThat(Dom0Dump.parse(SAMPLE.replace("\n", "\r\n"))).isEqualTo(Dom0Dump.parse(SAMPLE));
    }

    @Test
    void aFileThatOnlyAnUnknownRecordNamesIsNotMissing() {
        Dom0Dump dump = Dom0Dump.parse(records("directory /boot", "new-kind /boot/k"));
        assertThat(dump.unknownWords()).containsExactly("new-kind");
        assertThat(dump.inventory().files().find("/boot/k").exists()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "file /k|it lacks a field",
                "absent k|a path does not begin with a slash",
                "time -1|a number is none",
                "holds /k tea|it has an unknown word",
                "file /k rw 1 0 0|it is not what stat says",
                "<html>|it is no record"
            })
    void aDamagedRecordIsRefusedWithItsLine(String record, String reason) {
        assertThatThrownBy(() -> Dom0Dump.parse(records("xl 0", record)))
                .hasMessage("its line 3 is damaged, as " + reason + "; capture the host again");
    }

    @Test
    void aLaterVersionIsRefused() {
        assertThatThrownBy(() -> Dom0Dump.parse("xlsim-dom0\t2\nend\n")).hasMessageContaining("of a later xlsim");
    }

    @Test
    void aDumpThatIsCutAnywhereIsRefused() {
        for (int length = 0; length < SAMPLE.length() - 1; length++) {
            String start = SAMPLE.substring(0, length);
            assertThatThrownBy(() -> Dom0Dump.parse(start))
                    .as(start)
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("cut short");
        }
    }

    @Test
    void aChangedCharacterGivesAnotherDumpOrAReason() {
        for (int at = 0; at < SAMPLE.length(); at++) {
            for (char other : "\t\n|9/\0".toCharArray()) {
                String changed = SAMPLE.substring(0, at) + other + SAMPLE.substring(at + 1);
                Throwable refusal = catchThrowable(() -> Dom0Dump.parse(changed));
                if (refusal != null) {
                    assertThat(refusal)
                            .as(changed)
                            .isInstanceOf(IllegalArgumentException.class)
                            .hasMessageContaining("; capture the host");
                }
            }
        }
    }

    /** A whole dump of records whose fields have spaces between them. */
    private static String records(String... records) {
        return ("xlsim-dom0 1\n" + String.join("\n", records) + "\nend\n").replace(' ', '\t');
    }
}
