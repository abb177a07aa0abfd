package xlsim.libxl.api.packing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/** A plan in the making, in which each guest moves at most once: the room that is left, who waits for a host, and who has one. */
final class Packing {
    private final FleetSnapshot fleet;
    private final long[] room;
    private final RoomBound bound;
    private final TreeSet<Integer> waiting;
    private final BitSet ejected = new BitSet();
    private final Deque<Move> placed = new ArrayDeque<>();

    /** How many of the waiting guests cannot go to just any open host. */
    private int choosy;

    /** Stands for all that decides how the plan can go on. */
    private long hash;

    Packing(FleetSnapshot fleet, Collection<Integer> leaving) {
        this.fleet = fleet;
        room = fleet.rooms();
        waiting = new TreeSet<>(fleet.largestFirst());
        bound = new RoomBound(leaving.stream()
                .mapToLong(guest -> fleet.guests().get(guest).leastPages())
                .toArray());
        for (int host = 0; host < room.length; host++) {
            bound.count(1, fleet.hosts().get(host).open() ? room[host] : 0);
        }
        leaving.forEach(guest -> setWaiting(guest, true));
    }

    long room(int host) {
        return room[host];
    }

    long hash() {
        return hash;
    }

    int placedCount() {
        return placed.size();
    }

    boolean isDone() {
        return waiting.isEmpty();
    }

    /** The largest guest that waits. */
    int next() {
        return waiting.first();
    }

    boolean isEjected(int guest) {
        return ejected.get(guest);
    }

    /** Whether open hosts with the same room are alike to all who wait. */
    boolean onlyRoomCounts() {
        return choosy == 0;
    }

    boolean mayFit(int ejections, long gainPages) {
        return bound.allows(ejections, gainPages);
    }

    /** The open hosts, other than a guest's own, that have some room or more: those with the least first. */
    List<Integer> hostsFor(int guest, long leastRoom) {
        var hosts = new ArrayList<Integer>();
        int own = fleet.guests().get(guest).host();
        for (int host = 0; host < room.length; host++) {
            if (room[host] >= leastRoom
                    && host != own
                    && fleet.hosts().get(host).open()) {
                hosts.add(host);
            }
        }
        hosts.sort((one, other) -> Long.compare(room[one], room[other]));
        return hosts;
    }

    void place(int guest, int host) {
        setWaiting(guest, false);
        addRoom(host, -fleet.pagesOn(guest, host));
        placed.addLast(new Move(guest, host));
    }

    void undoPlace() {
        Move move = placed.removeLast();
        addRoom(move.host(), fleet.pagesOn(move.guest(), move.host()));
        setWaiting(move.guest(), true);
    }

    /** Takes a bystander off its host, so that it waits for another; or with false puts it back. */
    void setEjected(int guest, boolean isEjected) {
        int sign = isEjected ? 1 : -1;
        ejected.set(guest, isEjected);
        hash += sign * Hashes.of(fleet.kindOf(guest), -1);
        addRoom(
                fleet.guests().get(guest).host(),
                sign * fleet.guests().get(guest).pages());
        setWaiting(guest, isEjected);
    }

    /**
     * The moves in an order in which each finds its room, as a guest is on both hosts while it moves. Bystanders go first, the last to be
     * ejected before those that it made way for. It is empty if they wait for each other.
     */
    Optional<List<Move>> inOrder() {
        long[] free = fleet.rooms();
        var ordered = new ArrayList<Move>();
        var left = new ArrayList<>(
                placed.stream().filter(move -> ejected.get(move.guest())).toList());
        Collections.reverse(left);
        while (!left.isEmpty()) {
            Move move = left.stream()
                    .filter(each -> fleet.pagesOn(each.guest(), each.host()) <= free[each.host()])
                    .findFirst()
                    .orElse(null);
            if (move == null) {
                return Optional.empty();
            }
            left.remove(move);
            ordered.add(move);
            free[move.host()] -= fleet.pagesOn(move.guest(), move.host());
            free[fleet.guests().get(move.guest()).host()] +=
                    fleet.guests().get(move.guest()).pages();
        }
        placed.stream().filter(move -> !ejected.get(move.guest())).forEach(ordered::add);
        return Optional.of(List.copyOf(ordered));
    }

    private void addRoom(int host, long pages) {
        bound.count(-1, room[host]);
        hash -= Hashes.of(room[host], host);
        room[host] += pages;
        hash += Hashes.of(room[host], host);
        bound.count(1, room[host]);
    }

    private void setWaiting(int guest, boolean waits) {
        FleetSnapshot.Guest which = fleet.guests().get(guest);
        int sign = waits ? 1 : -1;
        if (waits) {
            waiting.add(guest);
        } else {
            waiting.remove(guest);
        }
        bound.count(-sign, which.leastPages());
        hash += sign * fleet.kindOf(guest);
        choosy += which.mobility() != FleetSnapshot.Mobility.FREE
                        || fleet.hosts().get(which.host()).open()
                ? sign
                : 0;
    }
}
