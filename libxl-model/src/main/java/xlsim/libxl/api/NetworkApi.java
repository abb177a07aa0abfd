package xlsim.libxl.api;

import java.util.List;
import java.util.function.UnaryOperator;
import xlsim.hypervisor.inventory.NetworkLink;
import xlsim.hypervisor.value.OnlyInXlsim;
import xlsim.libxl.api.failure.ProvisionException;
import xlsim.libxl.ops.provision.Network;
import xlsim.libxl.ops.state.Libxl;

/** Dom0's network interfaces. What is refused throws a {@link ProvisionException}. */
@OnlyInXlsim
public final class NetworkApi {
    private final Network network;

    NetworkApi(Libxl libxl) {
        network = new Network(libxl);
    }

    /** Dom0's own and its guests', in the order of their numbers. */
    public List<NetworkLink> links() {
        return network.links();
    }

    public NetworkLink get(String name) {
        return network.get(name);
    }

    /** Makes an interface, on a parent unless that is the empty string. */
    public void add(String name, String type, String parent) {
        network.add(name, type, parent);
    }

    public void delete(String name) {
        network.delete(name);
    }

    public void update(String name, UnaryOperator<NetworkLink> change) {
        network.update(name, change);
    }
}
