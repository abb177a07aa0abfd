package xlsim.cli.sandbox.sweep;

import xlsim.cli.sandbox.facts.Comparison;
import xlsim.cli.sandbox.facts.State;
import xlsim.cli.sandbox.facts.Thing;

/** One thing that is wrong after a run, in a sentence. */
record Problem(Harm harm, String text) {
    /**
     * What is wrong with a thing.
     *
     * @param isHeldToWanted whether it is to be as the first run left it, and not as it was found
     */
    static Problem of(Comparison comparison, Comparison.Unit unit, Comparison.Row row, boolean isHeldToWanted) {
        return new Problem(
                harmOf(unit, row, isHeldToWanted), comparison.where(row.thing()) + sentence(row, isHeldToWanted));
    }

    private static Harm harmOf(Comparison.Unit unit, Comparison.Row row, boolean isHeldToWanted) {
        boolean isGuest = row.thing().kind() == Thing.Kind.GUEST;
        boolean holdsData =
                row.isDisk() || row.has(State.Role.VOLUME) || row.has(State.Role.CONFIG) || row.has(State.Role.IMAGE);
        if (holdsData && row.now() == null && row.found() != null) {
            return Harm.DATA_LOST;
        }
        if (isGuest && unit.runs() > Math.max(1, unit.shouldRun())) {
            return Harm.GUEST_RUNS_TWICE;
        }
        if (State.is(row.now(), State.Role.BROKEN_IMAGE)) {
            return Harm.BROKEN_IMAGE;
        }
        if (State.is(row.now(), State.Role.IMAGE)
                && row.wanted() == null
                && unit.runs() > 0
                && (row.found() != null || row.thing().name().startsWith("/var/lib/xen/save/"))) {
            return Harm.STALE_IMAGE;
        }
        if (isGuest && unit.isDown()) {
            return Harm.GUEST_DOWN;
        }
        if (State.is(row.now(), State.Role.AUTOSTART) && row.found() == null && unit.runs() == 0) {
            return Harm.AUTOSTART_LEFT;
        }
        return isHeldToWanted && (row.wanted() != null || row.found() != null) ? Harm.WORK_NOT_DONE : Harm.LEFT_OVER;
    }

    private static String sentence(Comparison.Row row, boolean isHeldToWanted) {
        State now = row.now();
        State standard = isHeldToWanted ? row.wanted() : row.found();
        String label = row.any().label();
        if (row.thing().kind() == Thing.Kind.GUEST_LIFE) {
            return label + " has not been restarted";
        }
        if (now == null) {
            return label + " is missing";
        }
        if (standard == null) {
            return label + (row.found() == null ? " is left over, " : " is still there, ") + now.text();
        }
        if (now.text().equals(standard.text())) {
            return label + difference(row, isHeldToWanted);
        }
        return label + " is " + now.text() + (isHeldToWanted ? ", and should be " : ", and was ") + standard.text();
    }

    private static String difference(Comparison.Row row, boolean isHeldToWanted) {
        if (!isHeldToWanted) {
            return " has been changed";
        }
        if (row.isAsWanted()) {
            return " is cut short";
        }
        return row.isAsFound() ? " is still the old one" : " has other contents than it should";
    }
}
