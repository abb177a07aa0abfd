package xlsim.cli.sandbox.enclosure;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import xlsim.cli.sandbox.session.CallEnd;
import xlsim.cli.sandbox.session.CallStart;
import xlsim.cli.sandbox.session.Supervision;
import xlsim.libxl.api.fault.Step;

/** Answers the calls of a program in a view, and lets each go its way. A sweep does more. */
public class Supervisor implements Supervision {
    private final View view;
    private final Set<Path> used = Collections.synchronizedSet(new LinkedHashSet<>());
    private final Set<String> faults = ConcurrentHashMap.newKeySet();

    public Supervisor(View view) {
        this.view = view;
    }

    /** The steps that have been made to fail. */
    public final Set<String> faults() {
        return Set.copyOf(faults);
    }

    @Override
    public Ticket begin(CallStart call) throws IOException {
        view.sync();
        return new Ticket(0, false, null);
    }

    @Override
    public boolean failsAt(long call, Step step) {
        return false;
    }

    @Override
    public boolean crashes(Path host, int domid) {
        return false;
    }

    @Override
    public void end(long call, CallEnd end) throws IOException {
        faults.addAll(end.faults());
        view.sync();
    }

    @Override
    public final boolean use(Path host) {
        return used.add(host);
    }

    @Override
    public final List<Path> usedHosts() {
        return List.copyOf(used);
    }

    @Override
    public final Optional<Entrance> enter(String name) throws IOException {
        return view.enter(name);
    }

    /** Forgets the hosts of the last run. */
    protected final void forgetHosts() {
        used.clear();
    }
}
