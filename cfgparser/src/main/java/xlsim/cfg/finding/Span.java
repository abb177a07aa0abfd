package xlsim.cfg.finding;

/** The characters of a source from {@code start} up to {@code end}. */
public record Span(int start, int end) {
    /** The span of a finding about a whole file, or about text that is in no file. */
    public static final Span NOWHERE = new Span(-1, -1);

    public boolean isNowhere() {
        return start < 0;
    }
}
