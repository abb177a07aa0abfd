package xlsim.cli.sandbox.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SweepWordingTest {
    @Test
    void passesAreCountedInEnglish() {
        assertThat(LongStream.of(1, 2, 3, 4, 11, 12, 13, 21, 102, 113).mapToObj(SweepWording::ordinal))
                .containsExactly("1st", "2nd", "3rd", "4th", "11th", "12th", "13th", "21st", "102nd", "113th");
    }
}
