import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.chocosolver.solver.Model;
import org.chocosolver.solver.Solver;
import org.chocosolver.solver.search.strategy.Search;
import org.chocosolver.solver.search.strategy.selectors.variables.InputOrder;
import org.chocosolver.solver.variables.BoolVar;
import org.chocosolver.solver.variables.IntVar;
import xlsim.hypervisor.value.Pages;
import xlsim.libxl.api.packing.Deadline;
import xlsim.libxl.api.packing.FleetSnapshot;
import xlsim.libxl.api.packing.MovePlanner;
import xlsim.libxl.api.packing.Solution;

/**
 * Empties the first host of each of some inputs for hbal, with the planner and with Choco, and prints a row for each solver.
 * Choco has the easier task: it only says where the guests end up, and need not find an order for the moves.
 */
public final class SolverBench {
    private static final Duration LIMIT = Duration.ofSeconds(3);
    private static final int UNSOLVED = -1;

    /** What Xen spends on a small guest, which hbal's input leaves out. */
    private static final int OVERHEAD_MIB = 1;

    private record Guest(int host, int mib) {}

    private record Problem(List<Integer> freeMib, List<Guest> guests) {}

    private SolverBench() {}

    public static void main(String[] files) throws IOException {
        var problems = new ArrayList<Problem>();
        for (String file : files) {
            problems.add(read(Path.of(file)));
        }
        row("xlsim's planner", problems, SolverBench::own);
        row("Choco, with its own search", problems, problem -> choco(problem, false));
        row("Choco, largest guest first", problems, problem -> choco(problem, true));
    }

    private static Problem read(Path file) throws IOException {
        List<String[]> rows = Files.readAllLines(file).stream()
                .map(line -> line.split("\\|", -1))
                .toList();
        return new Problem(
                rows.stream()
                        .filter(row -> row[0].matches("h\\d+"))
                        .map(row -> Integer.parseInt(row[3]))
                        .toList(),
                rows.stream()
                        .filter(row -> row[0].matches("g\\d+"))
                        .map(row -> new Guest(
                                Integer.parseInt(row[6].substring(1)), Integer.parseInt(row[1]) + OVERHEAD_MIB))
                        .sorted(Comparator.comparing((Guest guest) -> guest.host() != 0)
                                .thenComparingInt(guest -> -guest.mib()))
                        .toList());
    }

    private static void row(String name, List<Problem> problems, Function<Problem, Integer> solver) {
        solver.apply(problems.get(0));
        var millis = new double[problems.size()];
        int solved = 0;
        for (int i = 0; i < millis.length; i++) {
            long start = System.nanoTime();
            solved += solver.apply(problems.get(i)) == UNSOLVED ? 0 : 1;
            millis[i] = (System.nanoTime() - start) / 1e6;
        }
        Arrays.sort(millis);
        System.out.printf(
                "| %s | %d of %d | %.1f ms | %.0f ms |%n",
                name, solved, millis.length, millis[millis.length / 2], millis[millis.length - 1]);
    }

    private static int own(Problem problem) {
        var fleet = new FleetSnapshot(
                IntStream.range(0, problem.freeMib().size())
                        .mapToObj(host -> new FleetSnapshot.Host(
                                Pages.ofMib(problem.freeMib().get(host)), host != 0))
                        .toList(),
                problem.guests().stream()
                        .map(guest -> new FleetSnapshot.Guest(
                                guest.host(),
                                Pages.ofMib(guest.mib()),
                                Pages.ofMib(guest.mib()),
                                FleetSnapshot.Mobility.FREE))
                        .toList(),
                (guest, host) -> FleetSnapshot.NEVER);
        List<Integer> leaving = IntStream.range(0, problem.guests().size())
                .filter(guest -> problem.guests().get(guest).host() == 0)
                .boxed()
                .toList();
        Solution solution = new MovePlanner(fleet).moveAll(leaving, Deadline.after(System::nanoTime, LIMIT));
        return solution.isComplete() ? solution.moves().size() : UNSOLVED;
    }

    /** First only the guests of the first host move. Only if that fails may the others. */
    private static int choco(Problem problem, boolean largestFirst) {
        int direct = choco(
                problem.freeMib(),
                problem.guests().stream().filter(guest -> guest.host() == 0).toList(),
                largestFirst);
        return direct != UNSOLVED ? direct : choco(problem.freeMib(), problem.guests(), largestFirst);
    }

    private static int choco(List<Integer> freeMib, List<Guest> guests, boolean largestFirst) {
        var model = new Model();
        IntVar[] hosts = model.intVarArray(guests.size(), 1, freeMib.size() - 1, false);
        IntVar[] loads = IntStream.range(1, freeMib.size())
                .mapToObj(host -> model.intVar(
                        0,
                        freeMib.get(host)
                                + guests.stream()
                                        .filter(guest -> guest.host() == host)
                                        .mapToInt(Guest::mib)
                                        .sum(),
                        true))
                .toArray(IntVar[]::new);
        model.binPacking(hosts, guests.stream().mapToInt(Guest::mib).toArray(), loads, 1)
                .post();
        IntVar moves = model.intVar(0, guests.size());
        model.sum(
                        IntStream.range(0, hosts.length)
                                .mapToObj(guest -> model.isNeq(
                                        hosts[guest], guests.get(guest).host()))
                                .toArray(BoolVar[]::new),
                        "=",
                        moves)
                .post();
        model.setObjective(Model.MINIMIZE, moves);
        Solver solver = model.getSolver();
        if (largestFirst) {
            List<IntVar> order = List.of(hosts);
            solver.setSearch(Search.intVarSearch(
                    new InputOrder<>(model),
                    host -> {
                        int own = guests.get(order.indexOf(host)).host();
                        return host.contains(own) ? own : host.getLB();
                    },
                    hosts));
        }
        solver.limitTime(LIMIT.toMillis());
        // A plan that moves more than a few others is none that an admin would carry out.
        long most = guests.stream().filter(guest -> guest.host() == 0).count() + 10;
        while (solver.solve()) {
            if (moves.getValue() <= most) {
                return moves.getValue();
            }
        }
        return UNSOLVED;
    }
}
