package xlsim.libxl.api.fleet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import xlsim.hypervisor.hardware.Release;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.packing.Deadline;
import xlsim.libxl.api.view.WrittenDisk;

/** Hosts that guests can move between. No question that is asked of it changes it. */
public record Fleet(List<Member> members) {
    /**
     * Two guests on two hosts write to one path.
     *
     * @param certain whether that is known to be one disk, and not only assumed
     */
    public record DoubleWrite(String host, WrittenDisk disk, String otherHost, String otherGuest, boolean certain) {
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
     * For each host, where its guests start if it is lost. No other guest is moved. Several hosts are worked on at once, so the
     * deadline's clock and the progress are called from several threads.
     *
     * @param progress is told how many hosts have been begun
     */
    public List<Loss> survive(Deadline deadline, IntConsumer progress) {
        var begun = new AtomicInteger();
        return members.parallelStream()
                .map(lost -> {
                    int before = begun.getAndIncrement();
                    progress.accept(before);
                    return new Loss(
                            lost,
                            new Evacuation(this, Set.of(lost.name()), Way.RESTART)
                                    .most(deadline.share(members.size() - before))
                                    .plan());
                })
                .toList();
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

    /** The disks that are written from two hosts, and are not known to be two. */
    public List<DoubleWrite> doubleWrites() {
        var found = new ArrayList<DoubleWrite>();
        var writers = new HashMap<String, List<Map.Entry<String, WrittenDisk>>>();
        for (Member member : members) {
            for (WrittenDisk disk : member.disks()) {
                List<Map.Entry<String, WrittenDisk>> earlier =
                        writers.computeIfAbsent(disk.path(), path -> new ArrayList<>());
                earlier.stream()
                        .filter(other -> !other.getKey().equals(member.name())
                                && disk.isSameAs(other.getValue()).orElse(true))
                        .findFirst()
                        .ifPresent(other -> found.add(new DoubleWrite(
                                member.name(),
                                disk,
                                other.getKey(),
                                other.getValue().guest(),
                                disk.isSameAs(other.getValue()).isPresent())));
                earlier.add(Map.entry(member.name(), disk));
            }
        }
        return List.copyOf(found);
    }

    /** The fleet with some of its hosts as they are later, by their names. */
    Fleet with(Map<String, ScratchHost> changed) {
        return new Fleet(members.stream()
                .map(member -> Optional.ofNullable(changed.get(member.name()))
                        .map(member::with)
                        .orElse(member))
                .toList());
    }

    Fleet only(Predicate<Member> wanted) {
        return new Fleet(members.stream().filter(wanted).toList());
    }
}
