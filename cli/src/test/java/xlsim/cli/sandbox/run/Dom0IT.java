package xlsim.cli.sandbox.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.cli.Processes;
import xlsim.cli.TestHost;

/** What a program sees of dom0, and what the host learns from it. */
class Dom0IT {
    private TestHost host;
    private Processes processes;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        assumeTrue(Processes.have("bwrap"), "bubblewrap is not installed");
        host = new TestHost(directory);
        processes = new Processes(host).withResident(true);
        host.write("g.cfg", TestHost.GUEST);
    }

    private String ok(String script) throws Exception {
        host.write("script", script);
        return processes.ok("xl run -- sh -e script");
    }

    @Test
    void aNewVolumeServesAGuestAndIsKept() throws Exception {
        host.ok("host-dom0 add volume-group vg0:20G");
        assertThat(host.create("disk=['/dev/vg0/g,raw,xvda,rw']").status()).isNotZero();
        ok("test ! -e /dev/vg0/g; lvcreate -L 8G -n g vg0; test -b /dev/vg0/g; test -b /dev/mapper/vg0-g");
        host.created("disk=['/dev/vg0/g,raw,xvda,rw']");
        assertThat(
                        ok(
                                "lvremove -f vg0/g 2>&1 || echo $?; vgs --noheadings -o vg_free vg0; blockdev --getsize64 /dev/vg0/g"))
                .containsSubsequence("in use", "5\n", "12.00g", "8589934592");
    }

    @Test
    void aMountedVolumeKeepsItsFiles() throws Exception {
        assertThat(ok("""
        lvcreate -q -L 1G -n g vg0 >/dev/null; mkdir -p /mnt/a /mnt/b
        mount /dev/vg0/g /mnt/a 2>/dev/null || echo $?
        mkfs.ext4 -q /dev/vg0/g; mount /dev/vg0/g /mnt/a; echo kept >/mnt/a/file
        mountpoint -q /mnt/a; umount /mnt/a; test ! -e /mnt/a/file
        lvcreate -q -s -L 1G -n snap vg0/g >/dev/null
        mount -o ro /dev/vg0/snap /mnt/b; cat /mnt/b/file; umount /mnt/b
        """)).isEqualTo("32\nkept\n");
    }

    @Test
    void aNewBridgeServesAGuestAndIsKept() throws Exception {
        host.ok("host-dom0 local");
        String create = "xl create -q /dev/null \"name='g'; type='hvm'; memory=512; vif=['bridge=br9,type=vif']\"";
        assertThat(ok(create + " 2>&1 || true")).contains("Could not find bridge device br9");
        ok("ip link add br9 type bridge; test -d /sys/class/net/br9/bridge; " + create + "; xl destroy g");
        assertThat(ok(create + "; ls /sys/class/net/br9/brif; brctl show br9; ip -o link show master br9"))
                .containsPattern("(?s)^vif(\\d\\.0)\n.*br9.*vif\\1.*vif\\1: .* master br9 ");
    }

    @Test
    void aCapturedHostsFilesAreThereToSee() throws Exception {
        host.ok("host-import " + TestHost.PROJECT.resolve("cli/src/test/resources/formats/3/export.xlsim"));
        assertThat(ok("stat -c %s /boot/guest-kernel; ip -br link show br-lan | cut -d' ' -f1; ls /boot/tiny-pvh"))
                .isEqualTo("57646496\nbr-lan\n/boot/tiny-pvh\n");
    }

    @Test
    void aWriteToSysfsTakesEffectAtOnceOrIsRefused() throws Exception {
        assumeTrue(Files.isWritable(Path.of("/dev/fuse")), "this machine has no FUSE");
        assertThat(ok("""
        cd /sys/bus/pci; modprobe xen-pciback; d=0000:3b:00.1
        echo $d >devices/$d/driver/unbind; echo $d >drivers/pciback/new_slot; echo $d >drivers/pciback/bind
        basename $(readlink devices/$d/driver); cat drivers/pciback/slots
        (echo $d >drivers/pciback/newslot) 2>/dev/null || echo no such file
        (echo 0000:af:00.0 >drivers/pciback/bind) 2>/dev/null || echo bound elsewhere
        d=devices/0000:5e:00.0; echo 0 >$d/sriov_numvfs; echo 2 >$d/sriov_numvfs; ls -d $d/virtfn* | wc -l
        (echo 3 >$d/sriov_numvfs) 2>/dev/null || echo busy
        """).lines())
                .containsExactly("pciback", "0000:3b:00.1", "no such file", "bound elsewhere", "2", "busy");
        host.created("type='pv'; pci=['3b:00.1']");
    }

    @Test
    void systemctlStartsTheGuestsOfXendomains() throws Exception {
        assertThat(ok("""
        cp g.cfg /etc/xen/auto/; systemctl restart xendomains; systemctl is-active xendomains; xl domid g
        systemctl stop xendomains; systemctl is-active xendomains || echo $?
        """)).isEqualTo("active\n1\ninactive\n3\n");
        assertThat(host.guests()).isEmpty();
    }

    @Test
    void qemusAndTheScriptsFailuresAreInTheirLogs() throws Exception {
        host.ok("host-dom0 local");
        host.ok("fault add device-model");
        assertThat(ok("""
        touch /k; xl create -q g.cfg "type='hvm'" 2>/dev/null || test -s /var/log/xen/qemu-dm-g.log
        xl create -q g.cfg "vif=['bridge=none']" 2>/dev/null || cat /var/log/xen/xen-hotplug.log
        """)).contains("none");
    }

    @Test
    void configsThatWereCopiedInFirstGetTheRestOfDom0() throws Exception {
        host.ok("list");
        host.write("hosts/default/dom0/etc/xen/g.cfg", TestHost.GUEST);
        assertThat(
                        ok(
                                "xl create -q /etc/xen/g.cfg; xl save g /var/lib/xen/save/g 2>/dev/null; ls /etc/xen/auto /var/lib/xen/save | tail -1"))
                .isEqualTo("g\n");
    }
}
