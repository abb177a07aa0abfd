package xlsim.cli.sandbox.enclosure;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import xlsim.cli.sandbox.dom0.ChangedFile;
import xlsim.cli.sandbox.session.Session;

/** What keeps a program from this machine, as far as it is kept. */
interface Enclosure extends Closeable {
    /** The session as the program has it. */
    Session session();

    /** Makes a host's dom0 ready for a program, for the first time or after a {@link #reset}. */
    void open(HostInView site, String hostName) throws IOException;

    /** The words that take a program from one open host to another. */
    List<String> entrance(HostInView site, String hostName);

    /** What starts a program on an open host. */
    ProcessBuilder builder(HostInView site, String hostName, List<String> program) throws IOException;

    ProcessTree processes(Process program);

    /** Sends a signal to the program's own process, and returns whether there is one. */
    boolean signal(Process program, ProcessTree processes, String signal) throws IOException;

    /** Ends a program and all that it has started. */
    void end(Process program, ProcessTree processes) throws IOException;

    /** Keeps up what cannot be done on demand. */
    void keepUp(ProcessTree processes) throws IOException;

    /** Takes up what has been written to sysfs, where that is not done at once. */
    void sync() throws IOException;

    /** What has changed on an open host, outside the directories that it keeps. */
    List<ChangedFile> changes(HostInView site) throws IOException;

    /** Throws away what programs have changed, and closes all hosts. */
    void reset() throws IOException;
}
