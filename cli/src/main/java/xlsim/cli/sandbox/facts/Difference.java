package xlsim.cli.sandbox.facts;

import org.jspecify.annotations.Nullable;

/** How a thing was, and how it is. Null is for a thing that is not there. */
public record Difference(@Nullable State before, @Nullable State now) {}
