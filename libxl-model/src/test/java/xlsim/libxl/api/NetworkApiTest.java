package xlsim.libxl.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.hypervisor.inventory.NetworkLink;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.api.failure.ProvisionFailure.Cause;

class NetworkApiTest {
    private StoredHostFixture host;

    @BeforeEach
    void boot(@TempDir Path directory) {
        host = StoredHostFixture.small(directory);
    }

    private void change(Consumer<NetworkApi> work) {
        host.run(toolstack -> work.accept(toolstack.network()));
    }

    private Cause refusalOf(Consumer<NetworkApi> work) {
        return catchThrowableOfType(ProvisionException.class, () -> change(work))
                .failure()
                .cause();
    }

    private List<String> links() {
        return host.read(toolstack -> toolstack.network().links().stream()
                .map(link -> link.name() + (link.master().isEmpty() ? "" : " in " + link.master()))
                .toList());
    }

    @Test
    void aHostThatWasNotToldHasACardInTheUsualBridge() {
        assertThat(links()).containsExactly("lo", "eth0 in xenbr0", "xenbr0");
        assertThat(refusalOf(network -> network.delete("eth0"))).isEqualTo(Cause.NOT_SUPPORTED);
        assertThat(refusalOf(network -> network.get("br9"))).isEqualTo(Cause.NO_LINK);
    }

    @Test
    void aBridgeTakesPortsButNoBridge() {
        change(network -> network.add("br9", NetworkLink.BRIDGE, ""));
        change(network -> network.add("eth0.9", "vlan", "eth0"));
        change(network -> network.update("eth0.9", link -> link.withMaster("br9")));
        assertThat(links()).endsWith("br9", "eth0.9 in br9");
        assertThat(refusalOf(network -> network.add("br9", NetworkLink.BRIDGE, "")))
                .isEqualTo(Cause.LINK_EXISTS);
        assertThat(refusalOf(network -> network.update("xenbr0", link -> link.withMaster("br9"))))
                .isEqualTo(Cause.BRIDGE_IN_BRIDGE);
        change(network -> network.delete("br9"));
        assertThat(links()).endsWith("xenbr0", "eth0.9");
    }
}
