package xlsim.libxl.api.fleet;

import java.util.List;

/**
 * Where new guests start.
 *
 * @param unsurvivedBefore the hosts whose loss the fleet did not survive as it was
 * @param unsurvivedAfter those whose loss it survived, and would not with the new guests
 */
public record Arrangement(Plan plan, Fleet after, List<String> unsurvivedBefore, List<String> unsurvivedAfter) {
    public Arrangement {
        unsurvivedBefore = List.copyOf(unsurvivedBefore);
        unsurvivedAfter = List.copyOf(unsurvivedAfter);
    }
}
