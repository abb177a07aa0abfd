package xlsim.libxl.api.fleet;

/** What becomes of the guests of a host that is lost. */
public record Loss(Member host, Plan plan) {}
