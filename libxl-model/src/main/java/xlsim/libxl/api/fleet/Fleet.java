package xlsim.libxl.api.fleet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.api.packing.Deadline;
import xlsim.libxl.api.view.WrittenDisk;

/** Hosts that guests can move between. No question that is asked of it changes it. */
public record Fleet(List<Member> members) {
    /** Two guests on two hosts write to one disk. */
    public record DoubleWrite(String host, WrittenDisk disk, String otherHost, String otherGuest) {
        boolean involves(String guest) {
            return disk.guest().equals(guest) || otherGuest.equals(guest);
        }
    }

    public Fleet {
        members = List.copyOf(members);
    }

    /** The migrations that empty some hosts, or as much of them as can be. */
    public Plan drain(Set<String> hosts, Deadline deadline) {
        return new Evacuation(this, hosts, Way.MIGRATION).most(deadline).plan();
    }

    /**
     * For each host, where its guests start if it is lost. No other guest is moved.
     *
     * @param progress is told how many hosts are done
     */
    public List<Loss> survive(Deadline deadline, IntConsumer progress) {
        var losses = new ArrayList<Loss>();
        for (Member lost : members) {
            progress.accept(losses.size());
            losses.add(new Loss(
                    lost,
                    new Evacuation(this, Set.of(lost.name()), Way.RESTART)
                            .most(deadline.share(members.size() - losses.size()))
                            .plan()));
        }
        return List.copyOf(losses);
    }

    /**
     * Empties each host and takes it down, in turn.
     *
     * @param to the release that each comes back with, or null for its own
     * @param progress is told how many hosts are done
     */
    public Plan update(@Nullable Release to, Deadline deadline, IntConsumer progress) {
        return new RollingUpdate(this, to, deadline, progress).plan();
    }

    /** Where new guests start. They have different names. */
    public Arrangement place(List<Newcomer> guests, Deadline deadline) {
        return Placing.arrange(this, guests, deadline);
    }

    /** The disks that are known to be shared, and are written from two hosts. */
    public List<DoubleWrite> doubleWrites() {
        var found = new ArrayList<DoubleWrite>();
        var writers = new HashMap<String, List<Map.Entry<String, WrittenDisk>>>();
        for (Member member : members) {
            for (WrittenDisk disk : member.host().toolstack().storage().written()) {
                List<Map.Entry<String, WrittenDisk>> earlier =
                        writers.computeIfAbsent(disk.path(), path -> new ArrayList<>());
                earlier.stream()
                        .filter(other -> !other.getKey().equals(member.name()) && disk.isSameAs(other.getValue()))
                        .findFirst()
                        .ifPresent(other -> found.add(new DoubleWrite(
                                member.name(),
                                disk,
                                other.getKey(),
                                other.getValue().guest())));
                earlier.add(Map.entry(member.name(), disk));
            }
        }
        return List.copyOf(found);
    }

    /** The fleet with some members in the place of those of their names. */
    Fleet with(Collection<Member> changed) {
        Map<String, Member> byName = changed.stream().collect(Collectors.toMap(Member::name, member -> member));
        return new Fleet(members.stream()
                .map(member -> byName.getOrDefault(member.name(), member))
                .toList());
    }

    Fleet only(Predicate<Member> wanted) {
        return new Fleet(members.stream().filter(wanted).toList());
    }
}
