package xlsim.cfg.syntax;

import java.util.List;
import xlsim.cfg.finding.Span;

/** A value in a config. */
public sealed interface Node {
    Span span();

    /** A string or a number: xl keeps both as text. */
    record Atom(String text, Span span) implements Node {}

    record Items(List<Node> items, Span span) implements Node {}
}
