package xlsim.cli.own.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import xlsim.cli.command.Call;
import xlsim.cli.command.Exit;
import xlsim.cli.command.HostNames;
import xlsim.cli.command.Progress;
import xlsim.cli.wording.HostWording;
import xlsim.cli.wording.text.Text;
import xlsim.libxl.api.failure.StoreException;
import xlsim.libxl.util.tree.Dict;

/** Imports several hosts over ssh, each into the directory of its name. One that fails does not keep the others from it. */
final class FleetImport {
    private static final int AT_ONCE = 8;

    private FleetImport() {}

    static void run(Call call, List<String> destinations) {
        var calls = new LinkedHashMap<String, Call>();
        var names = new HashSet<String>();
        for (String destination : destinations) {
            String name = destination.substring(destination.lastIndexOf('@') + 1);
            if (name.contains("/") || name.replace(".", "").isEmpty() || !names.add(name)) {
                throw Exit.unusable(
                        "each host needs a name of its own for its directory, and \"" + destination + "\" has none");
            }
            calls.put(destination, call.on(name, true));
        }
        ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
        try (var progress = new Progress(call.out())) {
            Map<String, Future<Map<String, String>>> captures = new HashMap<>();
            destinations.forEach(destination ->
                    captures.put(destination, threads.submit(() -> LiveCapture.fetch(call.invocation(), destination))));
            var stored = new LinkedHashMap<Call, ImportCommand.Imported>();
            var failed = new LinkedHashMap<String, String>();
            calls.forEach((destination, own) -> {
                progress.show(() -> "Capturing " + Text.escapeControls(destination, false));
                try {
                    stored.put(own, ImportCommand.store(own, await(requireNonNull(captures.remove(destination)))));
                } catch (Exit e) {
                    failed.put(destination, requireNonNullElse(e.getMessage(), "it was refused"));
                } catch (StoreException e) {
                    failed.put(destination, HostWording.of(e.failure(), false));
                }
            });
            report(call, stored, failed);
        } finally {
            threads.shutdownNow();
        }
    }

    private static void report(Call call, Map<Call, ImportCommand.Imported> stored, Map<String, String> failed) {
        if (call.wantsJson()) {
            call.out()
                    .json(new Dict()
                            .put(
                                    "hosts",
                                    stored.entrySet().stream()
                                            .map(each -> HostCommands.toJson(
                                                    each.getKey(),
                                                    each.getValue().host(),
                                                    each.getValue().notes()))
                                            .toList())
                            .put(
                                    "failed",
                                    failed.entrySet().stream()
                                            .map(each -> new Dict()
                                                    .put("ssh", each.getKey())
                                                    .put("error", each.getValue()))
                                            .toList()));
        } else {
            call.out()
                    .line("Imported " + stored.size() + " of " + (stored.size() + failed.size()) + " hosts into "
                            + HostNames.parentOf(call.host().directory()));
            stored.forEach((own, imported) -> {
                call.out().line("");
                HostCommands.announce(own, imported.host(), imported.notes());
            });
        }
        failed.forEach((destination, error) -> call.out().printOwnError(destination + ": " + error));
        throw Exit.with(failed.isEmpty() ? 0 : 1);
    }

    private static Map<String, String> await(Future<Map<String, String>> capture) {
        try {
            return capture.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }
}
