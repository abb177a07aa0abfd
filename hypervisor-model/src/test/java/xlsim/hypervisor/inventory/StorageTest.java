package xlsim.hypervisor.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StorageTest {
    @ParameterizedTest
    @CsvSource({
        "LOCAL, '', SHARED, '', false",
        "SHARED, '', UNKNOWN, '', true",
        "SHARED, '', NETWORKED, b, true",
        "NETWORKED, a, NETWORKED, a, true",
        "NETWORKED, a, NETWORKED, b, false",
        "NETWORKED, '', NETWORKED, b, true",
        "UNKNOWN, a, UNKNOWN, a, true",
        "UNKNOWN, a, UNKNOWN, b, false",
        "NETWORKED, a, UNKNOWN, '',",
        "UNKNOWN, '', UNKNOWN, '',"
    })
    void twoHostsHaveTheSameDiskIfNeitherHasItForItself(
            Backing.Sharing one, String oneId, Backing.Sharing other, String otherId, Boolean same) {
        assertThat(new Backing(one, oneId).isSameAs(new Backing(other, otherId)))
                .isEqualTo(Optional.ofNullable(same));
        assertThat(new Backing(other, otherId).isSameAs(new Backing(one, oneId)))
                .isEqualTo(Optional.ofNullable(same));
    }

    @Test
    void aDiskWithAnIdentityMayBeSeenElsewhere() {
        assertThat(Stream.of(Backing.UNKNOWN, Backing.LOCAL, new Backing(Backing.Sharing.UNKNOWN, "naa.1"))
                        .map(Backing::mayBeSeenElsewhere))
                .containsExactly(false, false, true);
    }

    @Test
    void theNearestPathThatTheUserHasSpokenOfCounts() {
        Storage storage =
                Storage.UNKNOWN.declaring("/", Backing.Sharing.LOCAL).declaring("/dev/san", Backing.Sharing.SHARED);
        assertThat(storage.declaredFor("/dev/san/web")).contains(new Backing(Backing.Sharing.SHARED, ""));
        assertThat(storage.declaredFor("/dev/sand/web")).contains(Backing.LOCAL);
        assertThat(storage.forgetting("/dev").declaredFor("/dev/san/web")).contains(Backing.LOCAL);
        assertThat(storage.forgetting("/").isEmpty()).isTrue();
    }
}
