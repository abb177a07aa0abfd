package xlsim.libxl.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import xlsim.hypervisor.board.BoardFacts;
import xlsim.hypervisor.inventory.Provisioning;
import xlsim.hypervisor.inventory.Storage;

/** {@link RecordCodec} stores the names in the source, so each version of the format has a list of them that never changes. */
class StoredRecordsTest {
    private static final Path RELEASED = Path.of("src/test/resources/stored-records/" + HostFile.VERSION + ".txt");
    private static final Path PRESENT = Path.of("target/stored-records.txt");
    private static final Set<Type> SCALARS = Set.of(String.class, boolean.class, int.class, Integer.class, long.class);
    private static final Set<Type> CONTAINERS = Set.of(List.class, Set.class, Map.class, SortedMap.class);

    private final SortedSet<String> lines = new TreeSet<>();
    private final Set<Class<?>> seen = new HashSet<>();

    @Test
    void aStoredRecordChangesOnlyWithTheFormat() throws IOException {
        visit(InventoryCodec.Beyond.class);
        visit(Provisioning.class);
        visit(BoardFacts.class);
        visit(Storage.class);
        Files.createDirectories(PRESENT.getParent());
        Files.write(PRESENT, lines);
        assertThat(lines)
                .as("""
                Hosts of format %d hold these names, so a change makes them unreadable here or in an older xlsim. \
                Undo it, or raise HostFile.VERSION, have InventoryCodec still read the old form, copy %s beside %s \
                under the new number, and add fixtures to FormatsTest. See docs/state-format.md""", HostFile.VERSION, PRESENT, RELEASED)
                .containsExactlyInAnyOrderElementsOf(Files.exists(RELEASED) ? Files.readAllLines(RELEASED) : List.of());
    }

    /** Notes what is stored of a type and of all that it holds, and returns its name. */
    private String visit(Type type) {
        if (type instanceof ParameterizedType generic) {
            assertThat(CONTAINERS)
                    .as("the containers that RecordCodec can store")
                    .contains(generic.getRawType());
            return ((Class<?>) generic.getRawType()).getSimpleName()
                    + Stream.of(generic.getActualTypeArguments())
                            .map(this::visit)
                            .collect(Collectors.joining(", ", "<", ">"));
        }
        Class<?> plain = (Class<?>) type;
        String name =
                plain.getName().substring(plain.getName().lastIndexOf('.') + 1).replace('$', '.');
        if (!SCALARS.contains(plain) && seen.add(plain)) {
            membersOf(plain).forEach(member -> lines.add(name + " " + member));
        }
        return name;
    }

    private List<String> membersOf(Class<?> type) {
        if (type.isEnum()) {
            return Stream.of(type.getEnumConstants())
                    .map(constant -> ((Enum<?>) constant).name())
                    .toList();
        }
        if (type.isRecord()) {
            return Stream.of(type.getRecordComponents()).map(this::describe).toList();
        }
        assertThat(type.isInterface() && type.isSealed())
                .as("whether RecordCodec can store %s", type)
                .isTrue();
        return Stream.of(type.getPermittedSubclasses())
                .map(each -> "case " + visit(each))
                .toList();
    }

    private String describe(RecordComponent component) {
        return component.getName() + ": " + visit(component.getGenericType())
                + (component.getAnnotatedType().isAnnotationPresent(Nullable.class) ? " or null" : "");
    }
}
