package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static xlsim.libxl.api.Guests.failureOf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.hypervisor.value.DomainType;
import xlsim.hypervisor.value.GuestPhase;
import xlsim.libxl.api.failure.HostFailure;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.api.failure.StoreFailure;
import xlsim.libxl.api.view.DomainInfo;
import xlsim.libxl.api.view.MemoryMap;
import xlsim.libxl.api.view.UsbInfo;

/** What is done to a host as a whole: replacing and exporting it, and Xen's console and parameters. */
class WholeHostTest {
    private static final Path EXPORT = Path.of("export");
    private static final int COMMAND_REGISTER = 4;
    private static final int DECODE_MEMORY = 2;

    private StoredHostFixture host;

    @BeforeEach
    void boot(@TempDir Path directory) {
        host = StoredHostFixture.small(directory);
    }

    @Test
    void aHostWithGuestsIsReplacedOnlyByForce() {
        ScratchHost empty = host.directory.copy(host);
        host.create(Guests.pvh("g", 64));
        assertThat(failureOf(() -> host.directory.replace(host, empty, false)))
                .isEqualTo(new HostFailure.HasGuests(host.directory.path(), 1));
        host.directory.replace(host, empty, true);
        assertThat(host.guests()).isEmpty();
    }

    @Test
    void anExportHoldsTheHostAndItsConf() {
        int guest = host.create(Guests.pvh("g", 64));
        host.run(toolstack -> toolstack.xenstore().setPermissions("/tool", "b0"));
        byte[] bytes = host.read(toolstack -> toolstack.host().export("autoballoon=0"));
        ScratchHost.Export export = ScratchHost.readExport(host, EXPORT, bytes);
        assertThat(ScratchHost.isExport(bytes)).isTrue();
        assertThat(export.conf()).isEqualTo("autoballoon=0");
        assertThat(export.host().toolstack().domains().get(guest)).isEqualTo(host.domain(guest));
        assertThat(export.host().toolstack().xenstore().permissions("/tool")).isEqualTo("b0");
    }

    @Test
    void aGuestsPciFunctionAndItsBarsAreStored() {

        MemoryMap built = host.change(toolstack -> {
            toolstack.pci().makeAssignable(HostDevices.DRIVE, null);
            int guest = toolstack.domains().create(HostDevices.guestWithDrive(DomainType.HVM), Guests.RUNNING);
            toolstack.pci().writeConfig(HostDevices.DRIVE, COMMAND_REGISTER, 2, DECODE_MEMORY);
            return toolstack.memory().map(guest);
        });
        assertThat(built.bars()).isNotEmpty();
        assertThat(host.<MemoryMap>read(toolstack -> toolstack.memory().map(1))).isEqualTo(built);
        assertThat(host.<String>read(
                        toolstack -> toolstack.pci().use(HostDevices.DRIVE).guestName()))
                .isEqualTo("g");
    }

    @Test
    void aBuildThatHasStoppedGoesOnInAnotherProcess() {
        int guest =
                host.change(toolstack -> toolstack.domains().createUnpopulated(Guests.pvh("g", 64), Guests.RUNNING));
        host.run(toolstack -> toolstack.domains().populate(guest, Long.MAX_VALUE, -1));
        assertThat(host.domain(guest))
                .extracting(DomainInfo::built, DomainInfo::phase)
                .containsExactly(true, GuestPhase.RUNNING);
    }

    @Test
    void anEmulatedUsbControllerIsStillThereForTheNextProcess() {
        int guest = host.create(Guests.of(DomainType.HVM, "g", 64));
        host.run(toolstack -> toolstack.devices().attach(guest, HostDevices.KEYBOARD));
        host.run(toolstack -> toolstack.devices().attach(guest, HostDevices.CARD_READER));
        assertThat(host.<List<UsbInfo>>read(toolstack -> toolstack.host().usbDevices()))
                .filteredOn(usb -> usb.isWith(guest))
                .extracting(usb -> usb.device().busid())
                .containsExactly("1-1", "1-2");
    }

    @Test
    void aHostWhoseFileIsADirectoryCannotBeRead() throws IOException {
        Files.delete(host.directory.file());
        Files.createDirectory(host.directory.file());
        assertThat(catchThrowableOfType(StoreException.class, host::guests).failure())
                .isInstanceOfSatisfying(StoreFailure.NotAccessible.class, refusal -> assertThat(refusal)
                        .extracting(StoreFailure.NotAccessible::directory, StoreFailure.NotAccessible::access)
                        .containsExactly(host.directory.path(), StoreFailure.Access.READ));
    }

    @Test
    void aProcessKeepsAFleetOfHostsOpenAndNoMore() {
        var hosts = new Hosts();
        List<HostDirectory> opened = IntStream.range(0, 8 + 1024 + 1)
                .mapToObj(number -> hosts.at(host.directory.path().resolve("host" + number)))
                .toList();
        assertThat(hosts.at(opened.get(1).path())).isSameAs(opened.get(1));
        assertThat(hosts.at(opened.get(0).path())).isNotSameAs(opened.get(0));
        hosts.clear();
        assertThat(hosts.at(opened.get(1).path())).isNotSameAs(opened.get(1));
    }

    @Test
    void aSeedDrawsTheSameNumbersOnTheSameHostAndOthersAfterAChange() {
        long first = draw();
        assertThat(draw()).isEqualTo(first);
        host.create(Guests.pvh("g", 64));
        long second = draw();
        host.seed = "2";
        assertThat(List.of(first, second, draw())).doesNotHaveDuplicates();
    }

    @Test
    void theConsoleHasTheBootLogUntilItIsCleared() {
        assertThat(console()).startsWith("(XEN) Xen version 4.20.0").endsWith("(XEN) Brought up 8 CPUs\n");
        host.run(toolstack -> toolstack.host().clearConsole());
        assertThat(console()).isEmpty();
    }

    @Test
    void onlyARuntimeParameterCanBeSetWithHyphensOrUnderscores() {
        host.run(toolstack -> toolstack.host().setParameter("guest-loglvl=all"));
        assertThat(host.failureOf(toolstack -> toolstack.host().setParameter("dom0_mem=1G")))
                .isEqualTo(new HostFailure.UnknownParameter(
                        "dom0_mem",
                        List.of(
                                "loglvl",
                                "guest_loglvl",
                                "conswitch",
                                "console_timestamps",
                                "gnttab_max_frames",
                                "gnttab_max_maptrack_frames",
                                "ept",
                                "pcid")));
    }

    private long draw() {
        return host.read(toolstack -> toolstack.random().nextLong());
    }

    private String console() {
        return host.read(toolstack -> toolstack.host().readConsole());
    }
}
