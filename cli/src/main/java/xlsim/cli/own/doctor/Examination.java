package xlsim.cli.own.doctor;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import xlsim.cfg.domain.XlConf;
import xlsim.cli.wording.FailureWording;
import xlsim.cli.wording.WarningWording;
import xlsim.cli.wording.text.Text;
import xlsim.hypervisor.inventory.Startup;
import xlsim.hypervisor.value.Bdf;
import xlsim.libxl.api.ScratchHost;
import xlsim.libxl.api.Toolstack;
import xlsim.libxl.api.config.CreateInfo;
import xlsim.libxl.api.config.DomainConfig;
import xlsim.libxl.api.config.RebootRequest;
import xlsim.libxl.api.config.device.PciDevice;
import xlsim.libxl.api.failure.Failure;
import xlsim.libxl.api.failure.LibxlException;
import xlsim.libxl.api.failure.MemoryFailure;
import xlsim.libxl.api.failure.Notice;
import xlsim.libxl.api.failure.PciFailure;
import xlsim.libxl.api.failure.Shortage;
import xlsim.libxl.api.failure.Warning;
import xlsim.libxl.api.hostspec.HostCapture;
import xlsim.libxl.api.result.CreateResult;
import xlsim.libxl.api.result.RebootEvent;
import xlsim.libxl.api.view.DomainInfo;

/** Puts a host through a power cut and through an orderly reboot, each on a copy, and notes what goes wrong. */
final class Examination {
    private static final String CHECK = "correct the config; `xl check --host` on it says more";

    private final ScratchHost host;
    private final Toolstack now;
    private final XlConf conf;
    private final Startup startup;
    private final ConfigFiles files;
    private final Map<String, DomainConfig> running = new LinkedHashMap<>();
    private final Map<String, ConfigFiles.File> autoByPath = new HashMap<>();
    private final List<Diagnosis> found = new ArrayList<>();
    private final Set<String> causes = new HashSet<>();
    private final Set<String> failing = new HashSet<>();
    private final Set<Bdf> namedDevices = new HashSet<>();

    /** The running guests of which only a part is known, so that they cannot be held against a file. */
    private final Set<String> partlyKnown;

    /** The host just after a boot, before any guest starts. */
    private final ScratchHost booted;

    Examination(ScratchHost host, XlConf conf, SortedMap<String, Optional<String>> ownAuto, Set<String> leftOut) {
        this.host = host.quiet();
        this.conf = conf;
        now = this.host.toolstack();
        startup = now.host().survey().startup();
        files = ConfigFiles.of(now, conf, ownAuto);
        files.auto().forEach(file -> autoByPath.put(file.path(), file));
        for (DomainInfo guest : now.domains().list()) {
            if (guest.id() != 0
                    && !guest.dying()
                    && !now.domains().isStubDomain(guest.id())
                    && !now.board().isStartedByXen(guest.id())) {
                running.put(guest.displayName(), now.domains().config(guest.id()));
            }
        }
        if (now.domains().list().stream().anyMatch(guest -> now.board().isStartedByXen(guest.id()))) {
            found.add(Diagnosis.ofHost(
                    Diagnosis.Code.NOT_CAPTURED,
                    Diagnosis.Severity.NOTE,
                    "the guests that Xen starts from the device tree are taken to start again",
                    "run `xl check` on the tree after each change to it"));
        }
        partlyKnown = new HashSet<>(leftOut);
        List<String> bare = running.keySet().stream()
                .filter(name -> HostCapture.Guest.lacksConfig(requireNonNull(running.get(name))))
                .filter(partlyKnown::add)
                .toList();
        bare.forEach(name -> found.add(new Diagnosis(
                Diagnosis.Code.NOT_CAPTURED,
                Diagnosis.Severity.NOTE,
                name,
                "runs with a config that the capture does not have",
                "capture the host again once `xl list -l` shows it")));
        booted = this.host.copy();
        booted.toolstack()
                .host()
                .reboot(new RebootRequest(
                        true, List.of(), files.request(now, true).dom0Kib()));
    }

    /** The guests that run or are to start at boot. */
    int guestCount() {
        return (int) Stream.concat(
                        running.keySet().stream(),
                        files.auto().stream()
                                .map(ConfigFiles.File::config)
                                .filter(Objects::nonNull)
                                .map(DomainConfig::name))
                .distinct()
                .count();
    }

    List<Diagnosis> run() {
        try {
            now.host().requireWorkingXl();
        } catch (LibxlException e) {
            return List.of(Diagnosis.of(
                    Diagnosis.Code.XL_BROKEN,
                    Diagnosis.Severity.ERROR,
                    null,
                    "",
                    FailureWording.of(e.failure()),
                    "mend xl"));
        }
        host.copy().toolstack().host().reboot(files.request(now, true)).forEach(this::afterPowerCut);
        examineOwnFiles();
        found.addAll(new OrderlyReboot(startup, failing)
                .examine(host.copy().toolstack().host().reboot(files.request(now, false))));
        found.addAll(RecentFailures.of(now));
        found.addAll(HostNotes.of(now, booted.toolstack(), namedDevices, guestCount() > 0, usesPci()));
        ScratchHost empty = host.copy();
        empty.destroyGuests();
        found.addAll(now.host().survey().exists() ? InstallationTrial.run(empty, conf, causes) : List.of());
        Set<String> ofHost = found.stream()
                .filter(finding -> finding.guest() == null && !finding.root().isEmpty())
                .map(Diagnosis::root)
                .collect(Collectors.toSet());
        return found.stream()
                .filter(finding -> finding.guest() == null
                        || finding.severity() != Diagnosis.Severity.NOTE
                        || !ofHost.contains(finding.root()))
                .distinct()
                .sorted(Comparator.comparing(Diagnosis::severity).thenComparing(Diagnosis::code))
                .toList();
    }

    private boolean usesPci() {
        return files.auto().stream()
                .map(ConfigFiles.File::config)
                .filter(Objects::nonNull)
                .anyMatch(config -> !config.get(DomainConfig.PCI_DEVICES).isEmpty());
    }

    private void afterPowerCut(RebootEvent event) {
        if (event instanceof RebootEvent.Unreadable unreadable) {
            noteUnreadable(requireNonNull(autoByPath.get(unreadable.path())), Diagnosis.Severity.ERROR);
        } else if (event instanceof RebootEvent.Started started) {
            noteHazards(started.name(), started.notices());
        } else if (event instanceof RebootEvent.NotStarted refused && startsAlone(configAt(refused.path()), null)) {
            Failure cause = refused.failure().rootCause();
            boolean lacksMemory = cause instanceof Shortage.Cause || cause instanceof MemoryFailure;
            failing.add(refused.name());
            found.add(Diagnosis.of(
                    lacksMemory ? Diagnosis.Code.DOES_NOT_FIT : Diagnosis.Code.CLASH,
                    Diagnosis.Severity.ERROR,
                    refused.name(),
                    "would not start after the guests before it at boot: ",
                    FailureWording.of(refused.failure()),
                    lacksMemory
                            ? "give the guests less memory, or start fewer at boot"
                            : "change one of the two configs"));
        } else if (event instanceof RebootEvent.PassedOver passed) {
            notePassedOver(passed);
        }
    }

    private void notePassedOver(RebootEvent.PassedOver passed) {
        if (passed.reason() == RebootEvent.Reason.NAME_TAKEN) {
            found.add(new Diagnosis(
                    Diagnosis.Code.CLASH,
                    Diagnosis.Severity.WARNING,
                    passed.name(),
                    "is also the name in " + passed.path() + ", from which no guest is then started",
                    "give each config a name of its own, or remove one link"));
        } else {
            startsAlone(configAt(passed.path()), null);
        }
    }

    /** Holds each running guest against its file, and tries the files that are not tried at boot. */
    private void examineOwnFiles() {
        Map<String, List<ConfigFiles.File>> auto = byName(files.auto());
        Map<String, List<ConfigFiles.File>> others = byName(files.others());
        var owned = new HashSet<String>();
        running.forEach((name, config) -> {
            Optional<ConfigFiles.File> file = auto.containsKey(name)
                    ? Optional.of(auto.get(name).get(0))
                    : others.getOrDefault(name, List.of()).stream()
                            .min(Comparator.comparingInt(each -> distance(config, each)));
            file.ifPresent(own -> owned.add(own.path()));
            file.filter(own -> own.config() != null && !partlyKnown.contains(name))
                    .ifPresent(own -> noteDrift(config, own));
            if (!auto.containsKey(name)) {
                tryAgain(config, file);
                noteNotAtBoot(name, file, !auto.isEmpty() || !others.isEmpty());
            }
        });
        for (ConfigFiles.File file : files.others()) {
            DomainConfig config = file.config();
            if (config == null && !owned.contains(file.path())) {
                noteUnreadable(file, Diagnosis.Severity.NOTE);
            } else if (config != null && !running.containsKey(file.name()) && !auto.containsKey(file.name())) {
                startsAlone(config, file.path());
            }
        }
    }

    /** A guest without a file can only be tried as it runs. */
    private void tryAgain(DomainConfig asItRuns, Optional<ConfigFiles.File> file) {
        Optional<DomainConfig> config = file.map(ConfigFiles.File::config);
        if (config.isPresent()) {
            startsAlone(config.get(), null);
        } else if (file.isPresent()) {
            noteUnreadable(file.get(), Diagnosis.Severity.ERROR);
        } else if (!partlyKnown.contains(asItRuns.name())) {
            startsAlone(asItRuns.without(CreateInfo.DOMID), null);
        }
    }

    private static int distance(DomainConfig asItRuns, ConfigFiles.File file) {
        DomainConfig config = file.config();
        return config == null
                ? Integer.MAX_VALUE
                : Drift.between(asItRuns, config).size();
    }

    private void noteUnreadable(ConfigFiles.File file, Diagnosis.Severity severity) {
        boolean stopsGuest = severity == Diagnosis.Severity.ERROR && running.containsKey(file.name());
        String path = now.host().realPath(file.path());
        found.add(new Diagnosis(
                file.isDangling() ? Diagnosis.Code.DANGLING_LINK : Diagnosis.Code.BAD_CONFIG,
                severity,
                stopsGuest ? file.name() : null,
                (stopsGuest ? "would not start again: " + path : file.path()) + " " + file.problem(),
                file.fix()));
    }

    private void noteDrift(DomainConfig config, ConfigFiles.File file) {
        List<String> drift = Drift.between(config, requireNonNull(file.config()));
        if (!drift.isEmpty()) {
            found.add(new Diagnosis(
                    Diagnosis.Code.DIFFERS,
                    Diagnosis.Severity.WARNING,
                    config.name(),
                    "differs from " + now.host().realPath(file.path()) + ": " + String.join("; ", drift),
                    "make the file match, or create the guest anew from it"));
        }
    }

    /** Where no guest has a file, or a script starts some, another program looks after them. */
    private void noteNotAtBoot(String name, Optional<ConfigFiles.File> file, boolean anyHasFile) {
        String script = startup.scripts().get(Startup.Chore.GUESTS);
        String directory = startup.xendomains().autoDirectory();
        if (files.areKnown()) {
            boolean isManaged =
                    script != null || (!anyHasFile && !startup.xendomains().enabled());
            found.add(new Diagnosis(
                    Diagnosis.Code.NOT_AT_BOOT,
                    isManaged ? Diagnosis.Severity.NOTE : Diagnosis.Severity.WARNING,
                    name,
                    "is not set to start at boot" + (file.isPresent() ? "" : ", and has no config in /etc/xen")
                            + (script == null ? "" : ", unless " + script + " starts it"),
                    directory.isEmpty()
                            ? "set XENDOMAINS_AUTO=/etc/xen/auto, and link its config there"
                            : file.map(own -> linking(own.path(), directory))
                                    .orElse("write its config, and link that in " + directory)));
        }
    }

    /** The command that has a config started at boot. It replaces nothing but a link that leads nowhere. */
    private String linking(String path, String directory) {
        ConfigFiles.File there = autoByPath.get(directory + path.substring(path.lastIndexOf('/')));
        return (autoByPath.isEmpty() ? "mkdir -p " + Text.shellWords(List.of(directory)) + " && " : "")
                + (there != null && there.isDangling() ? "ln -sf " : "ln -s ")
                + Text.shellWords(List.of(path, directory + "/"));
    }

    /**
     * Tries a config on a host that has just booted, and notes why if it does not start.
     *
     * @param unused its path, if its guest neither runs nor starts at boot
     */
    private boolean startsAlone(DomainConfig config, @Nullable String unused) {
        ScratchHost copy = booted.copy();
        CreateResult result = copy.create(config, copy.toolstack().domains().createOptions());
        Failure failure = result.failure();
        boolean matters = unused == null;
        Diagnosis.Severity severity = matters ? Diagnosis.Severity.ERROR : Diagnosis.Severity.NOTE;
        if (failure == null) {
            noteHazards(config.name(), matters ? result.notices() : List.of());
            return true;
        }
        failing.add(config.name());
        List<Bdf> byHand = config.get(DomainConfig.PCI_DEVICES).stream()
                .map(device -> device.has(PciDevice.NAME)
                        ? now.pci().named(device.get(PciDevice.NAME))
                        : Optional.of(device.bdf()))
                .flatMap(Optional::stream)
                .filter(bdf -> now.pci().use(bdf).heldByPciback()
                        && !booted.toolstack().pci().use(bdf).heldByPciback())
                .toList();
        String root = FailureWording.of(failure.rootCause()).cause();
        String lead = running.containsKey(config.name()) ? "would not start again: " : "would not start at boot: ";
        if (!byHand.isEmpty() && failure.rootCause() instanceof PciFailure) {
            namedDevices.addAll(byHand);
            found.add(new Diagnosis(
                    Diagnosis.Code.ASSIGNED_BY_HAND,
                    severity,
                    config.name(),
                    "would not start after a boot, as " + Text.joined(byHand) + " was made assignable by hand",
                    HostNotes.hiding(byHand)));
        } else {
            found.add(Diagnosis.of(
                            Diagnosis.Code.WILL_NOT_START,
                            severity,
                            config.name(),
                            matters ? lead : "is not in use, and would not start from " + unused + ": ",
                            FailureWording.of(failure),
                            CHECK)
                    .from(root));
        }
        if (matters) {
            causes.add(root);
        }
        return false;
    }

    private void noteHazards(String name, List<Notice> notices) {
        for (Notice notice : notices) {
            if (notice instanceof Warning warning && warning.isHazard()) {
                found.add(Diagnosis.of(
                        Diagnosis.Code.HAZARD,
                        Diagnosis.Severity.WARNING,
                        name,
                        "starts, but ",
                        WarningWording.of(warning),
                        CHECK));
            }
        }
    }

    private DomainConfig configAt(String path) {
        return requireNonNull(requireNonNull(autoByPath.get(path)).config());
    }

    private static Map<String, List<ConfigFiles.File>> byName(List<ConfigFiles.File> all) {
        return all.stream()
                .filter(file -> !file.name().isEmpty())
                .collect(Collectors.groupingBy(ConfigFiles.File::name));
    }
}
