package xlsim.cli.sandbox.sweep;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Pattern;
import xlsim.cli.sandbox.dom0.ChangedFile;
import xlsim.cli.sandbox.enclosure.HostInView;
import xlsim.cli.sandbox.enclosure.View;
import xlsim.libxl.util.tree.Utf8;

/** Finds where a shell, env or Perl has said that it cannot find a program: in what a run printed, and in the logs that it wrote. */
final class UnknownCommands {
    private static final Pattern COMPLAINT = Pattern.compile(
            ".*: (line )?\\d+: (exec: |eval: )?[^\\s:]+: (command )?not found|.*sh: [^\\s:]+: (command )?not found|.*: line \\d+: /\\S*s?bin/[^\\s:]+: No such file or directory|(/\\S*/)?(env|xargs|timeout|nice|nohup): .+: No such file or directory|Can't exec \".+\": No such file or directory.*");

    private static final int MAX_BYTES = 4 << 20;
    private static final int MAX_LINE_CHARACTERS = 500;

    private UnknownCommands() {}

    static List<String> in(Path output, View view) throws IOException {
        var lines = new LinkedHashSet<>(linesOf(output, 0));
        for (HostInView site : view.openSites()) {
            for (ChangedFile file : view.changes(site)) {
                if (file.now() != null
                        && Files.isRegularFile(file.now(), LinkOption.NOFOLLOW_LINKS)
                        && file.path().matches("(?s).*(log|out|err).*")) {
                    lines.addAll(linesOf(
                            file.now(),
                            Files.isRegularFile(file.before()) && Files.size(file.before()) < Files.size(file.now())
                                    ? Files.size(file.before())
                                    : 0));
                }
            }
        }
        return List.copyOf(lines);
    }

    /** Those after the part that a log had before the run. */
    private static List<String> linesOf(Path file, long from) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(from);
            return Utf8.decode(in.readNBytes(MAX_BYTES))
                    .lines()
                    .filter(line -> line.length() < MAX_LINE_CHARACTERS
                            && (line.contains("not found") || line.contains("No such file"))
                            && COMPLAINT.matcher(line).matches())
                    .toList();
        }
    }
}
