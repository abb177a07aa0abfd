package xlsim.cli.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import xlsim.cli.TestHost;
import xlsim.hypervisor.memory.FrameRange;
import xlsim.hypervisor.memory.Heap;
import xlsim.libxl.Host;

class CreationPropertiesTest {
    private static final String[] TYPES = {"pv", "pvh", "hvm"};

    @Property(tries = 25, seed = "1")
    void pagesAreConservedOverCreatesAndDestroys(@ForAll long seed) throws IOException {
        Path folder = Files.createTempDirectory(Path.of("target"), "conserved").toAbsolutePath();
        var host = new TestHost(folder);
        var random = new SplittableRandom(seed);
        host.ok("host-init --nodes " + random.nextInt(1, 6) + " --cpus 10 --memory 12G");
        host.write(
                "hosts/default/xl.conf",
                "claim_sets=" + random.nextInt(2) + "\nclaim_mode=" + random.nextInt(2) + "\n");
        List<List<FrameRange>> atFirst = freeFrames(host.load());
        long total = accounted(host.load());
        for (int step = 0; step < 14; step++) {
            String name = "g" + random.nextInt(6);
            int memory = random.nextInt(64, 5000);
            if (random.nextInt(3) == 0) {
                host.run("destroy " + name);
            } else {
                host.create("name='%s'; type='%s'; memory=%d; maxmem=%d; vcpus=%d; vif=['']"
                        .formatted(
                                name,
                                TYPES[random.nextInt(3)],
                                memory,
                                memory * random.nextInt(1, 3),
                                random.nextInt(1, 5)));
            }
            assertThat(accounted(host.load())).isEqualTo(total);
            assertThat(host.load().xen().memory().claims().outstanding().total())
                    .isZero();
        }
        host.guests().forEach(name -> host.ok("destroy " + name));
        assertThat(freeFrames(host.load())).isEqualTo(atFirst);
    }

    private static long accounted(Host host) {
        return host.xen().memory().heap().freePages()
                + host.xen().domains().stream()
                        .mapToLong(domain -> domain.memory().pages()
                                + domain.memory().overhead().pages())
                        .sum();
    }

    private static List<List<FrameRange>> freeFrames(Host host) {
        Heap heap = host.xen().memory().heap();
        return IntStream.range(0, heap.nodeCount()).mapToObj(heap::freeRanges).toList();
    }
}
