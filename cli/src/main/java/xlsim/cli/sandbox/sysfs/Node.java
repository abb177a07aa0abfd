package xlsim.cli.sandbox.sysfs;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import xlsim.libxl.api.Toolstack;

/** An entry of sysfs. */
sealed interface Node {
    record Directory() implements Node {}

    record Link(String target) implements Node {}

    /**
     * A file.
     *
     * @param content null if it cannot be read
     * @param store null if it cannot be written
     */
    record Attribute(@Nullable ByteBuffer content, @Nullable Store store) implements Node {}

    /** What the kernel does with one write. */
    interface Store {
        /** Does it to a host, or says why not. The text has no line end. */
        Optional<Refusal> write(Toolstack host, String text);
    }

    /**
     * Why a write fails.
     *
     * @param errno Linux's number
     */
    record Refusal(int errno, String reason) {
        static final int ENOENT = 2;
        static final int EBUSY = 16;
        static final int ENODEV = 19;
        static final int EINVAL = 22;
        static final int ERANGE = 34;

        static Optional<Refusal> of(int errno, String reason) {
            return Optional.of(new Refusal(errno, reason));
        }
    }
}
