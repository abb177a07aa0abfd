package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.hypervisor.inventory.Backing;
import xlsim.hypervisor.inventory.FileContent;
import xlsim.hypervisor.inventory.Storage;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.device.Disk;
import xlsim.libxl.api.failure.Warning;

class SharedDisksTest {
    private static final Backing SAN = new Backing(Backing.Sharing.NETWORKED, "naa.1");
    private static final Backing NAS = new Backing(Backing.Sharing.NETWORKED, "nas:/xen");

    private final HostFixture host = HostFixture.builtIn();

    @BeforeEach
    void capture() {
        var dom0 = new SurveyedDom0(host);
        dom0.addDisk("san/web", "253:1", null);
        dom0.mount("/nas", "nas:/xen", false, -1);
        dom0.put("/nas/a.img", FileContent.Plain.UNKNOWN);
        dom0.link("/srv/link.img", "/nas/a.img");
        host.changeDom0(known -> known.withStorage(
                new Storage(Map.of("253:1", SAN), Map.of("/", Backing.LOCAL, "/nas", NAS), new TreeMap<>())));
    }

    @Test
    void aDiskIsOnItsDeviceOrOnTheFileSystemThatItsPathLeadsTo() {
        assertThat(Stream.of("/dev/san/web", "/dev/san/new", "/dev/other/x", SurveyedDom0.IMAGE, "/srv/link.img")
                        .map(this::backingOf))
                .containsExactly(SAN, SAN, Backing.UNKNOWN, Backing.LOCAL, NAS);
    }

    @Test
    void theUsersWordCountsForMoreThanTheCapture() {
        host.changeDom0(known -> known.withStorage(known.storage().declaring("/nas", Backing.Sharing.LOCAL)));
        assertThat(backingOf("/srv/link.img")).isEqualTo(Backing.LOCAL);
    }

    @Test
    void aDiskThatIsOnlyReadNeedNotBeTheSame() {
        int domid = host.create(HostFixture.pvh("g")
                .plus(
                        DomainConfig.DISKS,
                        Guests.disk(SurveyedDom0.IMAGE, "xvda").with(Disk.READWRITE, 0)));
        assertThat(host.toolstack().storage().writtenBy(domid)).isEmpty();
    }

    @Test
    void aMigrationBetweenStoredHostsWarnsOfADiskThatStaysBehind(@TempDir Path directory) {
        int domid = host.create(FleetFixture.onDisk(HostFixture.pvh("g"), SurveyedDom0.IMAGE));
        StoredHostFixture source = StoredHostFixture.of(directory.resolve("source"), host.scratch());
        StoredHostFixture target = StoredHostFixture.small(directory.resolve("target"));
        source.directory.migrate(
                source,
                target.directory,
                new MigrationRequest(domid, null, false, FleetFixture.PLAIN, MigrationRequest.Listener.NONE));
        assertThat(source.warnings())
                .containsExactly(new Warning.DiskNotShared(SurveyedDom0.IMAGE, Backing.LOCAL, Backing.UNKNOWN));
        assertThat(target.guests()).containsExactly("1 g");
    }

    private Backing backingOf(String path) {
        int domid = host.create(FleetFixture.onDisk(HostFixture.pvh("g"), path));
        Backing backing = host.toolstack().storage().writtenBy(domid).get(0).backing();
        host.domains().destroy(domid);
        return backing;
    }
}
