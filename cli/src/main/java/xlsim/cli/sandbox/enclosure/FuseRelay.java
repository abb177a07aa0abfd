package xlsim.cli.sandbox.enclosure;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import xlsim.cli.sandbox.sysfs.FuseServer;

/**
 * Joins a {@link FuseServer} in this process to a mount in a keeper's namespace. Only a process in there can open /dev/fuse for
 * it, so two of dd pass the messages through pipes. dd writes what each read gives, and the kernel takes one reply at a time.
 */
final class FuseRelay {
    private FuseRelay() {}

    static void start(Keeper keeper, Path staging, Path point, FuseServer server) throws IOException {
        Path requests = staging.resolve("requests");
        Path replies = staging.resolve("replies");
        keeper.require("mkdir " + point + " && mkfifo " + requests + " " + replies
                + " && (exec 7<>/dev/fuse && mount -n -c -i -t fuse -o fd=7,rootmode=40000,user_id=0,group_id=0,nosuid,nodev sysfs "
                + point + " && { dd bs=1024k <&7 >" + requests + " & until dd bs=64k <" + replies
                + " >&7; do :; done & } >/dev/null 2>&1)");
        var pipe = new RandomAccessFile(keeper.outside(replies).toFile(), "rw");
        var in = new BufferedInputStream(
                new FileInputStream(keeper.outside(requests).toFile()));
        var thread = new Thread(() -> serve(server, in, pipe), "sysfs");
        thread.setDaemon(true);
        thread.start();
    }

    private static void serve(FuseServer server, InputStream requests, RandomAccessFile replies) {
        try (requests;
                replies) {
            var unread = new FileInputStream(replies.getFD());
            server.serve(requests, reply -> {
                while (unread.available() > 0) {
                    LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(50));
                }
                replies.write(reply);
            });
        } catch (IOException keeperHasEnded) {
            // The mount has gone with it.
        }
    }
}
