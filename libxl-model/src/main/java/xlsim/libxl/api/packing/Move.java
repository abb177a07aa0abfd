package xlsim.libxl.api.packing;

/** A guest goes from wherever it is to a host. */
public record Move(int guest, int host) {}
