package xlsim.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import xlsim.cli.TestHost;

class CompletionTest {
    private TestHost host;

    @BeforeEach
    void start(@TempDir Path directory) {
        host = new TestHost(directory);
        host.created(
                "type='hvm'; pci=['af:00.0,seize=1']; disk=['/a,,xvda',',,hdc,cdrom']; usbdev=['hostbus=1,hostaddr=2']");
        host.created("name='idle'");
        host.ok("pause idle");
        host.ok("pci-assignable-add 3b:00.1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        unp                                | unpause
        help pci-a                         | pci-attach pci-assignable-add pci-assignable-remove pci-assignable-list pci-assignable
        unpause _                          | idle
        -v des _                           | g idle
        mem-set _                          | Domain-0 g idle
        shutdown --w                       | --wait
        sched-credit2 -w 5 -p _            | Pool-0
        pci-attach g _                     | 0000:3b:00.1
        pci-detach g _                     | 0000:af:00.0
        pci-assignable add 0000:3b         | 0000:3b:00.0
        pci-assignable add 3b              | 3b:00.0
        usb-attach g _                     | 1209:0002 1209:0003
        usb-detach g _                     | 1209:0001
        usbdev-attach g hostbus=1 _        | hostaddr=3
        cd-eject g _                       | hdc
        create g.cfg maxv                  | maxvcpus=
        guest g h                          | hang hang=
        network-attach g v                 | vifname= vlan=
        network-attach g ga                | gatewaydev=
        vtpm-attach g _                    | backend= uuid=
        usbdev-detach g 0 _                | 1
        host-dom0 add b                    | bridge
        check --ignore unknown-k           | unknown-key
        info free_m                        | free_memory
        fault add disk                     | disk-attach
        destroy g _                        | ''
        """)
    void onlyWhatFitsIsOffered(String line, String words) {
        var arguments = new ArrayList<>(List.of("complete", "--"));
        Stream.of(line.split(" ")).forEach(word -> arguments.add(word.equals("_") ? "" : word));
        assertThat(String.join(
                        " ",
                        host.run(arguments, "")
                                .out()
                                .lines()
                                .skip(1)
                                .map(each -> each.split("\t")[0])
                                .toList()))
                .isEqualTo(words);
    }
}
