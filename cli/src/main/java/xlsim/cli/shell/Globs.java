package xlsim.cli.shell;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import xlsim.cli.command.Invocation;
import xlsim.libxl.api.profile.NamePattern;

/** Expands ~ and the patterns of file names in a line, as sh does. A pattern that matches nothing stays as it is. */
final class Globs {
    private static final String WILDCARDS = "*?[";

    private Globs() {}

    static Words expand(String line, Invocation invocation) {
        Words words = Words.of(line);
        // Its pattern is one of guests' names.
        if (words.problem() != null
                || words.verb().equals("guest")
                || words.verb().equals("guest-profile")) {
            return words;
        }
        var expanded = new ArrayList<Words.Word>();
        for (Words.Word word : words.all()) {
            for (String text : expandWord(line.substring(word.start(), word.end()), invocation)) {
                expanded.add(new Words.Word(text, word.start(), word.end()));
            }
        }
        return new Words(expanded, words.openQuote(), words.endsInWord(), words.operator());
    }

    private static List<String> expandWord(String given, Invocation invocation) {
        String home = invocation.variable("HOME");
        String typed = home != null && (given.equals("~") || given.startsWith("~/"))
                ? Words.quote(home, (char) 0) + given.substring(1)
                : given;
        var pattern = new StringBuilder();
        boolean isPattern = false;
        for (int at = 0; at < typed.length(); at++) {
            char next = typed.charAt(at);
            boolean wildcard = WILDCARDS.indexOf(next) >= 0;
            boolean quoted = wildcard && Words.of(typed.substring(0, at)).openQuote() != 0;
            isPattern |= wildcard && !quoted;
            pattern.append(quoted ? "[" + next + "]" : String.valueOf(next));
        }
        List<String> files = isPattern ? matches(unquoted(pattern.toString()), invocation) : List.of();
        return files.isEmpty() ? List.of(unquoted(typed)) : files;
    }

    private static String unquoted(String word) {
        return Words.of(word).texts().get(0);
    }

    private static List<String> matches(String pattern, Invocation invocation) {
        int slash = pattern.lastIndexOf('/');
        String last = pattern.substring(slash + 1);
        List<String> directories = slash < 0 ? List.of("") : parents(pattern.substring(0, slash), invocation);
        var found = new ArrayList<String>();
        for (String directory : directories) {
            names(directory, last, invocation).forEach(name -> found.add(directory + name));
        }
        return found;
    }

    /** The directories that a pattern matches, each with a slash after it. */
    private static List<String> parents(String pattern, Invocation invocation) {
        return (pattern.isEmpty() ? List.of("") : matches(pattern, invocation))
                .stream()
                        .map(path -> path + "/")
                        .filter(path -> Files.isDirectory(invocation.resolve(path)))
                        .toList();
    }

    private static List<String> names(String directory, String pattern, Invocation invocation) {
        if (pattern.chars().noneMatch(character -> WILDCARDS.indexOf(character) >= 0)) {
            return Files.exists(invocation.resolve(directory + pattern), LinkOption.NOFOLLOW_LINKS)
                    ? List.of(pattern)
                    : List.of();
        }
        return Stream.of(requireNonNullElse(
                        invocation.resolve(directory).toFile().list(), new String[0]))
                .filter(name -> pattern.startsWith(".") || !name.startsWith("."))
                .filter(new NamePattern(pattern)::matches)
                .sorted()
                .toList();
    }
}
