package xlsim.libxl.api.config;

import xlsim.hypervisor.value.FrameRange;
import xlsim.libxl.util.schema.Field;
import xlsim.libxl.util.schema.Schema;
import xlsim.libxl.util.schema.Struct;
import xlsim.libxl.util.schema.ValueTypes;

/** Machine frames of device memory that the guest may map. */
public final class IoMemRange extends Struct<IoMemRange> {
    private static final Schema<IoMemRange> SCHEMA = new Schema<>();

    public static final Field<IoMemRange, Long> START = SCHEMA.uint64("start");
    public static final Field<IoMemRange, Long> NUMBER = SCHEMA.uint64("number");
    public static final Field<IoMemRange, Long> GFN = SCHEMA.field("gfn", ValueTypes.UINT64, -1L);

    @Override
    protected Schema<IoMemRange> schema() {
        return SCHEMA;
    }

    @Override
    protected IoMemRange blank() {
        return new IoMemRange();
    }

    /** The host's frames; none if the figures are beyond any host. */
    public FrameRange hostFrames() {
        return framesFrom(get(START));
    }

    public FrameRange guestFrames() {
        return framesFrom(has(GFN) ? get(GFN) : get(START));
    }

    private FrameRange framesFrom(long first) {
        return (first | get(NUMBER)) >>> 52 == 0 ? FrameRange.of(first, get(NUMBER)) : FrameRange.of(0, 0);
    }
}
