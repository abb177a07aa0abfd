package xlsim.cfg.capture.dom0;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import xlsim.cfg.syntax.CNumber;
import xlsim.hypervisor.inventory.Dom0Inventory;
import xlsim.hypervisor.inventory.Dom0Links;
import xlsim.hypervisor.inventory.Survey;

/**
 * A capture's {@code dom0.txt}. A line is a record, with tabs between its word and its fields, or after a bar a line of the
 * record's text.
 *
 * @param dryRuns what the host's own {@code xl create -n} made of each config
 * @param info what stands for {@code xl info} where xl does not work
 * @param unknownWords those of the records that a later xlsim has written
 */
public record Dom0Dump(
        Dom0Inventory inventory, SortedMap<String, DryRun> dryRuns, List<String> info, List<String> unknownWords) {
    /** Room for some ten thousand guests. */
    public static final int MAX_BYTES = 64 << 20;

    /** Its name in a capture, of which it is the last file. */
    public static final String NAME = "dom0.txt";

    private static final String MARK = "xlsim-dom0\t";
    private static final String VERSION = "1";

    public record DryRun(int status, String output) {}

    public static boolean recognises(String text) {
        return text.startsWith(MARK);
    }

    /**
     * Reads a whole file.
     *
     * @throws IllegalArgumentException with what is wrong, if it is damaged
     */
    public static Dom0Dump parse(String text) {
        // A file that has been through Windows has a CR after each line, its first included.
        List<String> lines = List.of(text.split(text.startsWith(MARK + VERSION + "\r") ? "\r\n" : "\n", -1));
        if (!lines.get(0).equals(MARK + VERSION) && !(MARK + VERSION).startsWith(text)) {
            throw new IllegalArgumentException(
                    "it is of a later xlsim, or damaged; capture the host with this one's script");
        }
        int end = lines.lastIndexOf("end");
        if (end < 0) {
            throw new IllegalArgumentException(
                    "it was cut short after line " + lines.size() + "; capture the host again");
        }
        var reader = new Reader();
        for (int at = 1; at < end; ) {
            int first = at++;
            while (lines.get(at).startsWith("|")) {
                at++;
            }
            var record = new Fields(
                    first + 1,
                    List.of(lines.get(first).split("\t", -1)),
                    lines.subList(first + 1, at).stream()
                            .map(line -> line.substring(1))
                            .toList());
            try {
                reader.read(record);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "its line " + record.line() + " is damaged, as " + e.getMessage() + "; capture the host again",
                        e);
            }
        }
        return reader.dump();
    }

    private static final class Reader {
        private final FileRecords files = new FileRecords();
        private final InstallationRecords installation = new InstallationRecords();
        private final ActivityRecords activity = new ActivityRecords();
        private final StartupRecords startup = new StartupRecords();
        private final VolumeRecords volumes = new VolumeRecords();
        private final StorageRecords storage = new StorageRecords();
        private final Set<String> unknown = new TreeSet<>();
        private final List<String> info = new ArrayList<>();
        private long seconds = 1;

        void read(Fields record) {
            if (record.word().equals("time")) {
                seconds = Math.max(1, Math.min(record.number(1), 1L << 36));
            } else if (record.word().equals("machine")) {
                info.addAll(List.of(
                        "host : " + record.get(1),
                        "machine : " + record.get(2),
                        "nr_cpus : " + Math.max(1, CNumber.atoi(record.get(3))),
                        "total_memory : " + Math.max(1024, CNumber.atoi(record.get(4)) / 1024)));
            } else if (!storage.read(record)
                    && !files.read(record)
                    && !installation.read(record)
                    && !activity.read(record)
                    && !startup.read(record)
                    && !volumes.read(record)) {
                if (!record.word().matches("[a-z][a-z-]{0,30}")) {
                    throw new IllegalArgumentException("it is no record");
                }
                unknown.add(record.word());
                files.doubt(record);
            }
        }

        Dom0Dump dump() {
            if (!installation.release().isEmpty()) {
                info.add("xen_version : " + installation.release());
            }
            var survey = new Survey(seconds, installation.installation(), activity.activity(), startup.startup());
            return new Dom0Dump(
                    new Dom0Inventory(
                            files.files(),
                            Dom0Links.UNKNOWN,
                            installation.users(),
                            false,
                            survey,
                            Set.of(),
                            volumes.provisioning(files.files(), survey.activity()),
                            storage.storage(files.files(), survey.activity())),
                    startup.dryRuns(),
                    List.copyOf(info),
                    List.copyOf(unknown));
        }
    }
}
