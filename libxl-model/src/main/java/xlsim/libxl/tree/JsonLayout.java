package xlsim.libxl.tree;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;

/** One value a line, indented by four spaces. */
final class JsonLayout extends MinimalPrettyPrinter {
    private static final long serialVersionUID = 1;

    private final boolean openWhenEmpty;
    private int depth;

    /** With {@code openWhenEmpty}, an empty object or array holds an empty line, as libxl's do. */
    JsonLayout(boolean openWhenEmpty) {
        this.openWhenEmpty = openWhenEmpty;
    }

    @Override
    public void writeStartObject(JsonGenerator json) throws IOException {
        json.writeRaw('{');
        depth++;
    }

    @Override
    public void writeStartArray(JsonGenerator json) throws IOException {
        json.writeRaw('[');
        depth++;
    }

    @Override
    public void beforeObjectEntries(JsonGenerator json) throws IOException {
        newLine(json);
    }

    @Override
    public void beforeArrayValues(JsonGenerator json) throws IOException {
        newLine(json);
    }

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
        json.writeRaw(": ");
    }

    @Override
    public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
        writeArrayValueSeparator(json);
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
        json.writeRaw(',');
        newLine(json);
    }

    @Override
    public void writeEndObject(JsonGenerator json, int entries) throws IOException {
        close(json, entries, '}');
    }

    @Override
    public void writeEndArray(JsonGenerator json, int values) throws IOException {
        close(json, values, ']');
    }

    private void close(JsonGenerator json, int entries, char bracket) throws IOException {
        depth--;
        if (entries == 0 && openWhenEmpty) {
            json.writeRaw('\n');
        }
        if (entries > 0 || openWhenEmpty) {
            newLine(json);
        }
        json.writeRaw(bracket);
    }

    private void newLine(JsonGenerator json) throws IOException {
        json.writeRaw('\n' + "    ".repeat(depth));
    }
}
