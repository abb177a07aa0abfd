package xlsim.cfg.devicetree;

import static java.util.Objects.requireNonNullElse;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import xlsim.cfg.finding.Span;
import xlsim.cfg.syntax.Tokens;

/** The settings of a config for ImageBuilder's uboot-script-gen. It is a script for bash, of which plain assignments are read. */
public final class ImageBuilderFile {
    private static final Pattern OWN =
            Pattern.compile("(?m)^[ \\t]*+(?:export )?(?:NUM_DOMUS|MEMORY_START|DOMU_KERNEL\\[\\d++\\])=");
    private static final Pattern ASSIGNMENT = Pattern.compile(
            "(?m)^[ \\t]*+(?:export )?(\\w++(?:\\[\\d++\\])?)=(?:\"([^\"]*+)\"|'([^']*+)'|([^\\s#;]*+))");
    private static final Pattern VARIABLE = Pattern.compile("\\$(?:(\\w++)|\\{(\\w++(?:\\[\\d++\\])?)\\})");
    private static final int MAX_VALUE = 16_384;

    private final Map<String, String> values = new LinkedHashMap<>();
    private final Map<String, Span> spans = new HashMap<>();

    public ImageBuilderFile(String text) {
        for (Matcher setting = ASSIGNMENT.matcher(text); setting.find(); ) {
            String value = setting.group(3) != null
                    ? setting.group(3)
                    : expanded(requireNonNullElse(setting.group(2), setting.group(4)));
            values.put(setting.group(1), value);
            spans.put(setting.group(1), new Span(setting.start(1), setting.end()));
        }
    }

    public static boolean recognises(String text) {
        return (text.contains("DOMU") || text.contains("MEMORY_START"))
                && OWN.matcher(text).find();
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(values.keySet());
    }

    /** A setting; to bash an empty one is none. */
    public Optional<String> get(String name) {
        return Optional.ofNullable(values.get(name)).filter(value -> !value.isEmpty());
    }

    public List<String> words(String name) {
        return Tokens.split(get(name).orElse(""), " \t\n");
    }

    /** Where the first of some settings that the file has stands. */
    public Span spanOf(String... names) {
        return Stream.of(names)
                .filter(spans::containsKey)
                .findFirst()
                .map(spans::get)
                .orElse(Span.NOWHERE);
    }

    /** A number as bash reads one, if it is one that a board can have. */
    public static OptionalLong number(String word) {
        return word.matches("0[xX]\\p{XDigit}{1,13}|0[0-7]{0,17}|[1-9]\\d{0,14}")
                ? OptionalLong.of(Long.decode(word))
                : OptionalLong.empty();
    }

    private String expanded(String value) {
        var text = new StringBuilder();
        Matcher variable = VARIABLE.matcher(value);
        while (text.length() < MAX_VALUE && variable.find()) {
            variable.appendReplacement(
                    text,
                    Matcher.quoteReplacement(values.getOrDefault(
                            requireNonNullElse(variable.group(1), String.valueOf(variable.group(2))),
                            variable.group())));
        }
        return variable.appendTail(text).toString();
    }
}
