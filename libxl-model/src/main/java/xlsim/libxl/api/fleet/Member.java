package xlsim.libxl.api.fleet;

import java.util.List;
import xlsim.hypervisor.hardware.Platform;
import xlsim.libxl.api.MigrationRequest;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.view.Occupancy;
import xlsim.libxl.api.view.WrittenDisk;

/**
 * A host of a fleet. Its scratch host is never changed: work is done on a copy, which makes a new member.
 *
 * @param arrival how its xl.conf has it start a guest that comes from elsewhere
 */
public record Member(
        String name, ScratchHost host, MigrationRequest.Arrival arrival, Occupancy occupancy, List<WrittenDisk> disks) {
    public static Member of(String name, ScratchHost host, MigrationRequest.Arrival arrival) {
        return new Member(
                name,
                host.shared(),
                arrival,
                host.toolstack().memory().occupancy(),
                host.toolstack().storage().written());
    }

    public Platform platform() {
        return host.toolstack().host().platform();
    }

    public long roomPages() {
        return occupancy.roomPages();
    }

    public List<Occupancy.Tenant> guests() {
        return occupancy.guests();
    }

    public long heldPages() {
        return guests().stream().mapToLong(Occupancy.Tenant::heldPages).sum();
    }

    Member with(ScratchHost changed) {
        return of(name, changed, arrival);
    }
}
