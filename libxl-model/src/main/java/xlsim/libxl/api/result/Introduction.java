package xlsim.libxl.api.result;

/** What init-dom0less has done about a guest. */
public enum Introduction {
    WITHOUT_XENSTORE,
    INTRODUCED,
    FAILED
}
