package xlsim.cli.sandbox.session;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import xlsim.hypervisor.value.DomainType;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Value;

/**
 * How a call ended.
 *
 * @param faults the steps that were made to fail
 * @param endedGuests the type of each guest that ended in it, and so may be on no host afterwards
 */
public record CallEnd(int status, List<String> faults, Set<Mark> marks, Map<String, DomainType> endedGuests) {
    /** What a sweep needs to know of a call, beside its status. */
    public enum Mark {
        /** It is meant to change something. */
        CHANGE,
        /** If it failed, what it was to do may well be so already, as when it removes what is not there. */
        NEEDLESS,
        NOT_MODELLED,
        HOST_SHUTDOWN
    }

    public CallEnd {
        faults = List.copyOf(faults);
        marks = Set.copyOf(marks);
        endedGuests = Map.copyOf(endedGuests);
    }

    public CallEnd(int status, Set<Mark> marks) {
        this(status, List.of(), marks, Map.of());
    }

    public boolean has(Mark mark) {
        return marks.contains(mark);
    }

    Dict toTree() {
        var guests = new Dict();
        endedGuests.forEach((name, type) -> guests.put(name, type.name()));
        return new Dict()
                .put("status", status)
                .put("faults", Value.ofTexts(faults))
                .put("marks", Value.ofTexts(marks.stream().map(Mark::name).toList()))
                .put("guests", guests);
    }

    static CallEnd of(Dict tree) {
        var guests = new HashMap<String, DomainType>();
        tree.get("guests")
                .asDict()
                .asMap()
                .forEach((name, type) -> guests.put(name, DomainType.valueOf(type.asText())));
        return new CallEnd(
                (int) tree.number("status"),
                Wire.texts(tree, "faults"),
                Wire.texts(tree, "marks").stream().map(Mark::valueOf).collect(Collectors.toSet()),
                guests);
    }
}
