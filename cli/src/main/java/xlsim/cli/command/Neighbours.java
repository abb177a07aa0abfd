package xlsim.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import xlsim.cli.wording.CpuWording;
import xlsim.cli.wording.HostWording;
import xlsim.cli.wording.MigrationWording;
import xlsim.hypervisor.hardware.Cpu;
import xlsim.libxl.api.HostDirectory;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.failure.CpuMismatch;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.api.fleet.Fleet;
import xlsim.libxl.api.view.WrittenDisk;

/** Hints that need a look at the hosts beside a call's own. They are given after its transaction, when it holds no lock. */
public final class Neighbours {
    private Neighbours() {}

    /** If a guest has met another processor in this call, says which {@code cpuid=} would suit all the hosts. */
    public static void adviseOnCpu(Call call) {
        Optional<CpuMismatch> mismatch = Stream.concat(
                        call.out().failures().stream().map(Failure::rootCause), call.host().warnings().stream())
                .filter(CpuMismatch.Cause.class::isInstance)
                .map(cause -> ((CpuMismatch.Cause) cause).mismatch())
                .findFirst();
        if (mismatch.isPresent() && !mismatch.get().isForeign()) {
            List<Cpu> all = List.copyOf(
                    ask(call, name -> true, host -> host.host().platform().cpu())
                            .values());
            call.out().hint(CpuWording.levelling(mismatch.get(), all));
        }
    }

    /** The disks that a guest writes to, and that are known to be within the reach of other hosts. */
    public static List<WrittenDisk> exposedDisks(Toolstack host, int domid) {
        return host.host().inventory().storage().isEmpty()
                ? List.of()
                : host.storage().writtenBy(domid).stream()
                        .filter(disk -> disk.backing().mayBeSeenElsewhere())
                        .toList();
    }

    /** Warns of each of some disks that a guest of another host writes to as well. Neither host's xl can see that. */
    public static void warnOfOtherWriters(Call call, List<WrittenDisk> disks) {
        if (disks.isEmpty()) {
            return;
        }
        Path own = call.host().directory().path();
        ask(call, name -> !own.endsWith(name), host -> host.storage().written()).forEach((name, theirs) -> {
            for (WrittenDisk disk : disks) {
                theirs.stream()
                        .filter(other -> disk.isSameAs(other).orElse(false))
                        .forEach(other -> call.out()
                                .hint(MigrationWording.of(new Fleet.DoubleWrite(
                                        String.valueOf(own.getFileName()), disk, name, other.guest(), true))));
            }
        });
    }

    private static <T> SortedMap<String, T> ask(Call call, Predicate<String> wanted, Function<Toolstack, T> question) {
        HostDirectory own = call.host().directory();
        // Two batches that each held their own host's lock would wait for each other.
        own.beforeWaiting();
        var answers = new TreeMap<String, T>();
        for (String name : HostNames.beside(own).stream().filter(wanted).toList()) {
            try {
                answers.put(name, own.sibling(name).read(call.host(), question));
            } catch (StoreException e) {
                call.out().hint("host " + name + " was not looked at: " + HostWording.of(e.failure(), false));
            }
        }
        return answers;
    }
}
