package xlsim.cli.sandbox.sweep;

/** What a finding comes to, the most harmful first. */
enum Harm {
    HOST_SHUTDOWN,
    DATA_LOST,
    GUEST_RUNS_TWICE,
    BROKEN_IMAGE,
    /** An image of a guest that has run on since, which a later restore would lay over its changed disks. */
    STALE_IMAGE,
    GUEST_DOWN,
    COMMAND_NOT_FOUND,
    FAILURE_IGNORED,
    NOT_MODELLED,
    NEVER_ENDS,
    /** A guest that was not to be would be started at the next boot. */
    AUTOSTART_LEFT,
    WORK_NOT_DONE,
    LEFT_OVER
}
