package xlsim.cli.sandbox.tools.call;

import java.util.function.Consumer;

/**
 * One of dom0's tools that the model answers.
 *
 * @param failureStatus what it exits with when its work fails
 */
public record Tool(Consumer<ToolCall> action, int failureStatus) {}
