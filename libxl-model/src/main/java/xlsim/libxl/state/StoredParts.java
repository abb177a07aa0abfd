package xlsim.libxl.state;

import java.util.ArrayList;
import java.util.List;
import xlsim.libxl.tree.Fields;

/** What the records of a stored host add up to: the latest value of each part, and all the changes to xenstore. */
record StoredParts(Fields latest, List<byte[]> writes) {
    StoredParts() {
        this(new Fields(), new ArrayList<>());
    }

    void add(Fields record) {
        latest.asMap().putAll(record.asMap());
        if (record.find("writes") != null) {
            writes.add(record.get("writes").asBytes());
        }
    }
}
