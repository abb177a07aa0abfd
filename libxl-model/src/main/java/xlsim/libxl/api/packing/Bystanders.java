package xlsim.libxl.api.packing;

import java.util.ArrayList;
import java.util.List;

/** The guests that may be moved out of the way: those of the open hosts that can leave. */
final class Bystanders {
    private final List<List<Integer>> byHost = new ArrayList<>();
    private final int count;
    private final int mostOnOneHost;
    private final long gainPages;

    Bystanders(FleetSnapshot fleet) {
        fleet.hosts().forEach(host -> byHost.add(new ArrayList<>()));
        long gain = 0;
        for (int index = 0; index < fleet.guests().size(); index++) {
            FleetSnapshot.Guest guest = fleet.guests().get(index);
            if (fleet.hosts().get(guest.host()).open() && guest.mobility() != FleetSnapshot.Mobility.FIXED) {
                byHost.get(guest.host()).add(index);
                gain += guest.pages() - guest.leastPages();
            }
        }
        byHost.replaceAll(guests -> guests.stream().sorted(fleet.largestFirst()).toList());
        count = byHost.stream().mapToInt(List::size).sum();
        mostOnOneHost = byHost.stream().mapToInt(List::size).max().orElse(0);
        gainPages = gain;
    }

    /** Those of a host, the largest first. */
    List<Integer> on(int host) {
        return byHost.get(host);
    }

    int count() {
        return count;
    }

    int mostOnOneHost() {
        return mostOnOneHost;
    }

    /** How much less they may need, all together, if they move. */
    long gainPages() {
        return gainPages;
    }
}
