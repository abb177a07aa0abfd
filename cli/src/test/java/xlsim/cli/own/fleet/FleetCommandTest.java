package xlsim.cli.own.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import xlsim.cli.Processes;
import xlsim.cli.Runner;
import xlsim.cli.TestHost;
import xlsim.libxl.util.tree.Dict;
import xlsim.libxl.util.tree.Json;
import xlsim.libxl.util.tree.Value;

class FleetCommandTest {
    private static final String LEVELLED =
            "cpuid=\"host,xsavec=0,xgetbv1=0,xsaves=0,rtm=0,avx512f=0,rdseed=0,adx=0,smap=0,clflushopt=0,clwb=0,pku=0\"";

    @TempDir
    Path directory;

    private TestHost host;
    private Path hosts;

    /** Two Skylakes and a Haswell. */
    @BeforeEach
    void importHosts() {
        host = new TestHost(directory);
        hosts = host.stateFile().getParent().getParent();
        Stream.of("xen1", "xen2", "xen3")
                .forEach(name -> host.ok("--on " + name + " host-import "
                        + TestHost.PROJECT.resolve("examples/fleet/" + name + ".txt")));
    }

    @Test
    void theStepsOfADrainSucceedOnTheHostsAndEmptyOne() {
        List<Dict> steps = host.json("fleet drain xen1 --json").rows("steps");
        assertThat(steps).hasSize(3);
        for (Dict step : steps) {
            TestHost.Answer answer = host.run(
                    Stream.concat(
                                    Stream.of("--on", step.text("on")),
                                    step.list("xl").stream().map(Value::asText))
                            .toList(),
                    "");
            assertThat(answer.err()).endsWith("Migration successful.\n");
        }
        assertThat(host.ok("fleet drain xen1")).startsWith("# To empty xen1: 0 migrations\n");
    }

    @Test
    void noQuestionChangesAFileOrMakesAHost() throws IOException {
        Map<Path, String> before = contents();
        host.write("new.cfg", "name='new'\ntype='hvm'\nmemory=512\n");
        Stream.of("drain xen1", "survive", "update --to 4.22", "place new.cfg")
                .forEach(question -> host.ok("--on xen2 fleet " + question));
        host.ok("fleet survive");
        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void aStrandedGuestHasItsReasonAndTheRestOfThePlanIsGiven() {
        TestHost.Answer answer = host.run("fleet drain xen1 xen2");
        assertThat(answer.status()).isEqualTo(1);
        assertThat(answer.out())
                .startsWith(
                        "# No plan exists to empty xen1, xen2: 3 of 4 guests stranded, after 1 migration\n# Stranded: www, db, wiki: not on xen3: the guest has booted with features")
                .contains(LEVELLED)
                .endsWith("\nssh -n root@xen2 xl migrate ci xen3\n");
        Dict json = Json.parse(host.run("fleet drain xen1 xen2 --json").out()).asDict();
        assertThat(json.text("plan")).isEqualTo("none-exists");
        assertThat(json.rows("stranded")).map(guest -> guest.text("name")).containsExactly("www", "db", "wiki");
        assertThat(json.rows("stranded").get(0).text("reason")).contains("avx512f");
    }

    @Test
    void aPlanThatWasNotFoundInTimeIsNotSaidNotToExist() {
        Stream.of("a", "b", "c", "d", "e").forEach(name -> host.ok("--on " + name + " host-init desktop"));
        host.ok("--on a host-init --force");
        // Each guest is a multiple of 26 MiB. The holes have room for all, but in whole multiples one too few.
        for (int guest = 0; guest < 40; guest++) {
            host.ok("--on a create -q /dev/null name='g" + guest + "' kernel='/k' memory=" + 26 * (85 + guest));
        }
        for (String name : List.of("b", "c", "d", "e")) {
            int holeMib = 26 * (name.equals("b") ? 1044 : 1045) + 20;
            host.ok("--on " + name + " create -q /dev/null name='" + name
                    + "' kernel='/k' disk=['/dev/vg0/x,raw,xvda,rw'] memory=" + (28416 - holeMib));
            host.ok("--on " + name + " host-dom0 add local-storage /");
        }
        TestHost.Answer answer =
                host.run("fleet drain a --time-limit 1ms --without xen1 --without xen2 --without xen3");
        assertThat(answer.out())
                .startsWith("# None was found in time to empty a: ")
                .contains("ssh -n root@a xl migrate");
        assertThat(answer.status()).isEqualTo(1);
    }

    @Test
    void survivalIsGivenForEachHostWithWhatIsShort() {
        host.ok("--on xen3 create -q /dev/null name='big' type='hvm' memory=20000");
        TestHost.Answer answer = host.run("fleet survive");
        assertThat(answer.status()).isEqualTo(1);
        assertThat(answer.out())
                .startsWith("The fleet survives the loss of 0 of its 3 hosts, and not that of xen1, xen2, xen3\n")
                .contains(
                        "Without xen1, 1 of its 2 guests cannot start, with 4114 MiB. No plan exists.\n  www: it needs 4114 MiB of memory, and the most that is left");
        assertThat(Json.parse(host.run("fleet survive --json").out()).asDict().rows("hosts"))
                .map(each -> each.text("name") + " " + each.flag("survived"))
                .containsExactly("xen1 false", "xen2 false", "xen3 false");
    }

    @Test
    void anUpdateTakesEachHostDownOnceAndNeverToAnEarlierRelease() {
        assertThat(host.json("fleet update --json").rows("steps"))
                .map(step -> step.findText("down"))
                .filteredOn(Objects::nonNull)
                .containsExactly("xen3", "xen1", "xen2");
        assertThat(host.refused("fleet update --to 4.17")).contains("xen1 has Xen 4.20, which is later than 4.17");
        assertThat(host.refused("fleet survive --to 4.20")).contains("--to goes with `xl fleet update`");
    }

    @Test
    void aGuestInAPoolGoesOnlyToAHostThatHasItAndAnUpdateWarnsOfThePools() {
        for (String name : List.of("xen1", "xen2")) {
            host.ok("--on " + name + " cpupool-cpu-remove Pool-0 6-7");
            host.run("--on " + name + " cpupool-create name='fast' cpus=['6','7']");
        }
        host.ok("--on xen1 create -q /dev/null name='quick' kernel='/k' type='pvh' memory=64 pool='fast' " + LEVELLED);
        assertThat(host.ok("fleet drain xen1")).contains("xl migrate quick xen2\n");
        assertThat(host.ok("fleet update")).contains("# Warning: a reboot removes the CPU pools of xen1, xen2");
    }

    @Test
    void eachHostReadsANewGuestsConfigForItself() {
        host.ok("--on wide host-init");
        host.write("pinned.cfg", "name='pinned'\ntype='hvm'\nmemory=512\ncpus='20-23'\n");
        host.write("bad.cfg", "name='bad'\ntype='none'\n");
        TestHost.Answer answer = host.run("fleet place pinned.cfg bad.cfg vcpus=2");
        assertThat(answer.out())
                .contains(
                        "# Stranded: pinned: not on wide: it would start, but the loss of that host would then strand it",
                        "xl refuses its config: ");
        assertThat(host.json("fleet place pinned.cfg cpus='1-3' --json").rows("steps"))
                .singleElement()
                .satisfies(step -> {
                    assertThat(step.text("on")).isEqualTo("wide");
                    assertThat(step.list("xl"))
                            .map(Value::asText)
                            .containsExactly("create", "pinned.cfg", "cpus='1-3'");
                });
        assertThat(host.refused("fleet place pinned.cfg ./pinned.cfg")).contains("are both for a guest named pinned");
    }

    @Test
    void aHostThatCannotBeReadIsNamedAndTheAnswerIsNotYes() throws IOException {
        Files.writeString(hosts.resolve("xen3/host.state"), "damaged");
        host.ok("--on odd host-init");
        Files.writeString(hosts.resolve("odd/xl.conf"), "autoballoon=(\n");
        TestHost.Answer answer = host.run("fleet survive --json");
        assertThat(answer.err())
                .contains("xl: host xen3 cannot be read: ", "xl: host odd cannot be read: its xl stops at xl.conf");
        assertThat(Json.parse(answer.out()).asDict().rows("unreadable"))
                .map(each -> each.text("name"))
                .containsExactly("odd", "xen3");
        assertThat(host.run("fleet drain xen3").status()).isEqualTo(2);
        assertThat(host.run("fleet update --without xen1 --without xen2").err())
                .contains("host xen3 cannot be read", "no host in " + hosts + " is left");
    }

    @Test
    void theBuiltInHostTakesNoGuestsOfRealOnes() {
        host.ok("info");
        assertThat(host.ok("fleet drain xen1"))
                .contains("# Host default is left out")
                .doesNotContain(" default\n");
    }

    @Test
    void theDirectoryOfTheHostsMayBeNamedItself() {
        host.environment().put("XL_STATE_DIR", hosts.toString());
        assertThat(host.ok("fleet survive")).startsWith("The fleet survives the loss of 3 of its 3 hosts\n");
        host.environment().put("XL_STATE_DIR", directory.resolve("nothing/here").toString());
        assertThat(host.refused("fleet survive")).startsWith("xl: there are no hosts in ");
    }

    @Test
    void aGuestsNameStaysTextThroughBothShells() throws Exception {
        String name = "-a $(touch hit) \"b\";'c";
        host.ok("--on odd host-init desktop");
        host.ok("--on odd create -q /dev/null name='g' kernel='/k' memory=64");
        assertThat(host.run(List.of("--on", "odd", "rename", "g", name), "").status())
                .isZero();
        host.write(
                "plan.sh",
                "ssh() { shift 2; sh -c 'xl() { printf \"<%s>\" \"$@\"; }; '\"$*\"; }\n"
                        + host.ok("fleet drain odd --without xen2 --without xen3"));
        assertThat(new Processes(host).ok("sh plan.sh")).isEqualTo("<migrate><--><" + name + "><xen1>");
    }

    @Test
    void aGuestThatIsBootingIsWaitedFor() {
        host.ok("--on xen3 guest slow boot=20s");
        host.ok("--on xen3 create -q /dev/null name='slow' kernel='/k' memory=64");
        assertThat(host.ok("fleet drain xen3")).contains("xl migrate slow ");
    }

    @Test
    void aHostThatWillStartItsGuestsAgainAtBootIsWarnedOf() {
        host.ok("--on real host-import " + TestHost.PROJECT.resolve("examples/capture"));
        assertThat(host.run("fleet drain real").out())
                .contains("# Warning: when real boots it starts db, mail, web again");
    }

    @Test
    void anOldCaptureIsWarnedOf() {
        host.ok("--on real host-import " + TestHost.PROJECT.resolve("examples/capture"));
        assertThat(host.run("fleet survive").out()).doesNotContain("a day old");
        assertThat(host.run(
                                new Runner(Clock.offset(TestHost.CLOCK, Duration.ofDays(900))),
                                List.of("fleet", "survive"),
                                "")
                        .out())
                .contains("Warning: the capture of real is more than a day old");
    }

    @Test
    void aSharedVolumeThatTwoHostsWriteToIsWarnedOfAtOnceAndByEveryQuestion() {
        String twin =
                "--on xen3 create -q /dev/null name='twin' kernel='/k' memory=64 disk=['/dev/san/db,raw,xvda,rw']";
        assertThat(host.run(twin).err()).doesNotContain("is written by");
        assertThat(host.run("fleet survive").out())
                .contains(
                        "Warning: /dev/san/db is written by twin on xen3 and by db on xen1, which destroys it if it is shared");
        host.ok("--on xen3 destroy twin");
        host.ok("--on xen3 host-dom0 add shared-storage /dev/san");
        assertThat(host.run(twin).err())
                .contains("xl: the shared disk /dev/san/db is written by twin on xen3 and by db on xen1");
        assertThat(host.run("--on xen3 block-attach twin /dev/san/wiki,raw,xvdb,rw")
                        .err())
                .contains("by wiki on xen2")
                .doesNotContain("/dev/san/db");
        assertThat(host.run("--on xen3 block-attach twin /dev/san/www,raw,xvdc,ro")
                        .err())
                .isEmpty();
        assertThat(host.run("fleet survive").out())
                .contains("Warning: the shared disk /dev/san/db is written by twin on xen3 and by db on xen1");
    }

    @Test
    void whatIsSaidOfStorageIsListedOutlastsAnImportAndCanBeForgotten() {
        host.ok("--on xen3 host-dom0 add local-storage /dev/san");
        assertThat(host.ok("--on xen3 host-import --force " + TestHost.PROJECT.resolve("examples/fleet/xen3.txt")))
                .contains("/dev/san is kept as local storage");
        assertThat(host.ok("--on xen3 host-dom0")).containsPattern("local-storage +/dev/san");
        assertThat(host.run("fleet drain xen3").out())
                .contains("# Stranded: build: the disk /dev/san/build is on local storage of the source");
        assertThat(host.run("--on xen2 migrate ci xen3").err())
                .contains("Migration successful.\nxl: the disk /dev/san/ci is on local storage of the target");
        host.ok("--on xen3 host-dom0 forget /dev");
        assertThat(host.ok("fleet drain xen3")).contains("/dev/san/build is assumed to be shared");
    }

    @Test
    void theLineOfAHintLetsAGuestMoveBetweenAllTheHostsOnEveryRelease() {
        String line = host.refused("--on xen1 migrate www xen3")
                .replaceFirst("(?s).*xl: with (cpuid=\\S+) in its config.*", "$1");
        assertThat(line).isEqualTo(LEVELLED);
        host.write("g.cfg", "name='g'\ntype='hvm'\nmemory=64\n" + line + "\n");
        assertThat(host.ok("check --strict --xen 4.14 g.cfg")).contains("0 warnings");
        host.ok("--on xen1 create -q g.cfg");
        assertThat(host.run("--on xen1 migrate g xen3").err()).endsWith("Migration successful.\n");
    }

    @Test
    void aRestoreNamesTheFeaturesToo() {
        host.ok("--on xen1 save www www.img");
        assertThat(host.refused("--on xen3 restore www.img"))
                .contains("Unable to restore HVM context", "lacks (xsavec, ", LEVELLED);
    }

    @Test
    void aGuestThatArrivesWithoutItsKernelIsWarnedOf() {
        host.ok("--on xen2 host-dom0 remove /boot/vmlinuz");
        String warning = "www arrives, and would not survive its next reboot there: dom0 has no /boot/vmlinuz";
        assertThat(host.ok("fleet drain xen1")).contains("# Warning: on xen2, " + warning);
        assertThat(host.run("--on xen1 migrate www xen2").err()).contains("Migration successful.\nxl: " + warning);
    }

    private Map<Path, String> contents() throws IOException {
        var contents = new TreeMap<Path, String>();
        try (Stream<Path> files = Files.walk(hosts)) {
            for (Path file : files.toList()) {
                contents.put(
                        file, Files.isRegularFile(file) ? Files.readString(file, StandardCharsets.ISO_8859_1) : "");
            }
        }
        return contents;
    }
}
