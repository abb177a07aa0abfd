package xlsim;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import xlsim.cli.TestHost;
import xlsim.hypervisor.hardware.Change;
import xlsim.hypervisor.value.FrameSet;

/** The rules of docs/architecture.md. Maven holds the order of the modules. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("xlsim");
    private static final String[] ABOVE_THE_TOOLSTACK = {"xlsim", "xlsim.cli..", "xlsim.cfg.."};
    private static final String[] HYPERVISOR_VALUES = {
        "xlsim.hypervisor.value",
        "xlsim.hypervisor.hardware",
        "xlsim.hypervisor.inventory",
        "xlsim.hypervisor.devicetree",
        "xlsim.hypervisor.board"
    };
    private static final String[] TOOLSTACK_API = {"xlsim.libxl.api..", "xlsim.libxl.util.."};

    @Test
    void packagesFormNoCycle() {
        slices().matching("(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void aboveTheToolstackOnlyValuesOfTheHypervisorAreUsed() {
        noClasses()
                .that()
                .resideInAnyPackage(ABOVE_THE_TOOLSTACK)
                .should()
                .dependOnClassesThat(
                        resideInAPackage("xlsim.hypervisor..").and(not(resideInAnyPackage(HYPERVISOR_VALUES))))
                .check(CLASSES);
    }

    @Test
    void aboveTheToolstackOnlyItsApiIsUsed() {
        noClasses()
                .that()
                .resideInAnyPackage(ABOVE_THE_TOOLSTACK)
                .should()
                .dependOnClassesThat(resideInAPackage("xlsim.libxl..").and(not(resideInAnyPackage(TOOLSTACK_API))))
                .check(CLASSES);
    }

    /** A {@link FrameSet} is a collection to compute with, and no view has one. */
    @Test
    void theHypervisorsValuesCannotChange() {
        assertThat(CLASSES.that(resideInAnyPackage(HYPERVISOR_VALUES)).stream()
                        .filter(type -> !type.isEquivalentTo(FrameSet.class))
                        .flatMap(type -> type.getFields().stream())
                        .filter(field -> !Modifier.isFinal(field.reflect().getModifiers()))
                        .map(field -> field.getFullName()))
                .isEmpty();
    }

    @Test
    void theParsersCreateNoGuestAndBootNoHost() {
        noClasses()
                .that()
                .resideInAPackage("xlsim.cfg..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("xlsim.libxl.api")
                .check(CLASSES);
    }

    /** Only the index of commands names it. The others see a {@code CallObserver}. */
    @Test
    void noCommandKnowsOfTheSandbox() {
        noClasses()
                .that()
                .resideOutsideOfPackages("xlsim.cli", "xlsim.cli.sandbox..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("xlsim.cli.sandbox..")
                .check(CLASSES);
    }

    @Test
    void xlsCommandsNeedNoneOfXlsimsOwn() {
        noClasses()
                .that()
                .resideInAnyPackage("xlsim.cli.xl..", "xlsim.cli.command..", "xlsim.cli.wording..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("xlsim.cli.own..", "xlsim.cli.shell..")
                .check(CLASSES);
    }

    @Test
    void theHypervisorDoesNoIo() {
        noClasses()
                .that()
                .resideInAPackage("xlsim.hypervisor..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io", "java.nio.file", "java.nio.channels", "java.net")
                .check(CLASSES);
    }

    /** Any other code asks for a {@link Change}. CpuidSpec reads a table of its own, which has a release for each name. */
    @Test
    void releasesAreNamedInFewFiles() throws IOException {
        Pattern constant = Pattern.compile("XEN_4_\\d|new Release\\(\\d");
        var files = new ArrayList<String>();
        for (String module : List.of("hypervisor-model", "libxl-model", "cfgparser", "cli")) {
            try (Stream<Path> sources = Files.walk(TestHost.PROJECT.resolve(module + "/src/main/java"))) {
                for (Path source : sources.filter(Files::isRegularFile).toList()) {
                    if (constant.matcher(Files.readString(source)).find()) {
                        files.add(source.getFileName().toString());
                    }
                }
            }
        }
        assertThat(files).containsExactlyInAnyOrder("Release.java", "Change.java", "QemuBuild.java", "CpuidSpec.java");
    }

    @Test
    void eachChangeBetweenReleasesIsAskedFor() {
        Set<String> asked = CLASSES.get(Change.class).getFieldAccessesToSelf().stream()
                .filter(access -> !access.getOriginOwner().isEquivalentTo(Change.class))
                .map(access -> access.getTarget().getName())
                .collect(Collectors.toSet());
        assertThat(Stream.of(Change.values()).map(Change::name)).isSubsetOf(asked);
    }
}
