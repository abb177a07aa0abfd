/*
 * Hands one call of xl to the resident JVM, and starts that if need be. Whatever goes wrong before the request is sent,
 * the launcher runs the call in a JVM of its own; after that nothing is ever run again. Connection.java has the protocol.
 *
 * Arguments: LAUNCHER built|unchecked JAR JAVA ARGUMENT...
 * A resident leaves when its sources change, so only when there is none must the launcher check that JAR is up to date.
 *
 * Under `xl run` a copy of it stands in for xl and for dom0's other tools, so that ps shows each under its own name. It then
 * has only the tool's arguments, and reads the rest from a file of the session that StandIns.java writes.
 */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FIRST_ARGUMENT = 5, CHUNK = 1 << 16, START_MILLIS = 30000, STEP_MILLIS = 2, MONITOR_MILLIS = 200 };

extern char **environ;
static char **command;
static char session[PATH_MAX];
static struct sockaddr_un address = {.sun_family = AF_UNIX};
static uint64_t key = 0xcbf29ce484222325u;

/* Runs the launcher again on the same arguments, and tells it what to do. */
static void relaunch(const char *step) {
    setenv("XLSIM_STEP", step, 1);
    command[FIRST_ARGUMENT - 2] = "sh";
    command[FIRST_ARGUMENT - 1] = command[1];
    execv("/bin/sh", command + FIRST_ARGUMENT - 2);
    perror("xl: /bin/sh");
    _exit(2);
}

static void run_one_shot(void) {
    relaunch("one-shot");
}

/* Whether a path is a link that leads to one of the caller's standard streams, as one to /dev/stdin does. */
static int is_link_to_stream(const char *path, const struct stat *file) {
    struct stat link, stream;
    if (lstat(path, &link) != 0 || !S_ISLNK(link.st_mode)) return 0;
    for (int standard = 0; standard < 3; standard++) {
        if (fstat(standard, &stream) == 0 && stream.st_dev == file->st_dev && stream.st_ino == file->st_ino) return 1;
    }
    return 0;
}

/* A path that means something else in another process, or that would keep the resident waiting for its other end. */
static int is_process_local(const char *text) {
    struct stat file;
    return strstr(text, "/dev/std") || strstr(text, "/dev/fd/") || strstr(text, "/dev/tty") ||
           strstr(text, "/proc/self/") || (stat(text, &file) == 0 && (S_ISFIFO(file.st_mode) || is_link_to_stream(text, &file)));
}

/* Whether this is inside the namespaces of `xl run`. */
static int in_view(void) { return getenv("XLSIM_VIEW") != NULL; }

/* Whether a command needs the terminal itself, starts programs of the caller's, or is one process for many calls. */
static int needs_own_process(const char *name) {
    for (char **argument = command + FIRST_ARGUMENT; *argument && in_view() && !strcmp(name, "migrate"); argument++) {
        if (**argument == '-' && strchr(*argument, 's')) return 1;
    }
    /* ssh asks on the caller's terminal, and a capture is of the caller's view of this machine. */
    for (char **argument = command + FIRST_ARGUMENT; *argument; argument++) {
        if ((!strcmp(name, "host-import") || !strcmp(name, "doctor")) &&
            (!strncmp(*argument, "--s", 3) || !strncmp(*argument, "--her", 5))) return 1;
    }
    return !strcmp(name, "shell") || !strcmp(name, "batch") || !strcmp(name, "run") ||
           (!strcmp(name, "xentop") && isatty(0) && isatty(1));
}

static void mix(const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) key = (key ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3u;
}

static void mix_file(const char *path, int with_time) {
    struct stat file;
    if (stat(path, &file) != 0) return;
    mix(&file.st_dev, sizeof file.st_dev);
    mix(&file.st_ino, sizeof file.st_ino);
    if (with_time) mix(&file.st_mtim, sizeof file.st_mtim);
}

/* Names the socket after all that a resident has from its first caller and cannot change for another. */
static int find_socket(void) {
    static const char *const options[] = {"XL_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"};
    const char *runtime = getenv("XDG_RUNTIME_DIR"), *temporary = getenv("TMPDIR");
    const char *parent = runtime && *runtime == '/' ? runtime : temporary && *temporary == '/' ? temporary : "/tmp";
    gid_t groups[256] = {getegid()};
    int group_count = getgroups(255, groups + 1);
    mode_t mask = umask(0);
    struct stat directory;

    umask(mask);
    mix(&mask, sizeof mask);
    mix(groups, sizeof *groups * (size_t)(group_count < 0 ? 1 : group_count + 1));
    if (in_view()) {
        /* The runs of a sweep have mounts of their own, and share one resident for each host. */
        parent = "/run/xlsim";
        mix_file("/run/xlsim/here", 0);
    } else {
        mix_file(command[3], 1);
        mix_file(command[4], 1);
        mix_file("/", 0);
        mix_file("/proc/self/ns/mnt", 0);
    }
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        const char *value = getenv(options[i]);
        mix(value ? value : "", value ? strlen(value) + 1 : 1);
    }

    char *path = address.sun_path;
    int length = snprintf(path, sizeof address.sun_path, "%s/xlsim-%u", parent, (unsigned)geteuid());
    if (length < 0 || (size_t)length + 18 > sizeof address.sun_path) return 0;
    if (lstat(path, &directory) != 0 && ((mkdir(path, 0700) != 0 && errno != EEXIST) || lstat(path, &directory) != 0)) return 0;
    if (!S_ISDIR(directory.st_mode) || directory.st_uid != geteuid() || (directory.st_mode & 077) != 0) return 0;
    snprintf(path + length, 18, "/%016llx", (unsigned long long)key);
    return 1;
}

static int receive(int connection, void *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        ssize_t got = read(connection, (char *)bytes + done, count - done);
        if (got == 0 || (got < 0 && errno != EINTR)) return 0;
        done += got > 0 ? (size_t)got : 0;
    }
    return 1;
}

/* Returns 0 or an errno. A stream that the caller made non-blocking is waited for. */
static int write_all(int descriptor, const void *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        ssize_t written = write(descriptor, (const char *)bytes + done, count - done);
        if (written < 0 && errno == EAGAIN) poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
        else if (written < 0 && errno != EINTR) return errno;
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

/* A failure shows when the next frame does not come. */
static void send_counted(int connection, const void *bytes, size_t count) {
    uint32_t length = htonl((uint32_t)count);
    struct iovec parts[] = {{&length, sizeof length}, {(void *)bytes, count}};
    /* One write wakes the resident once. Whatever it leaves is sent after it. */
    ssize_t written = writev(connection, parts, 2);
    size_t done = written > 0 ? (size_t)written : 0;
    if (done < sizeof length && write_all(connection, (char *)&length + done, sizeof length - done) != 0) return;
    done = done < sizeof length ? 0 : done - sizeof length;
    write_all(connection, (const char *)bytes + done, count - done);
}

/* A connection to a resident of this user's that has greeted, or -1. */
static int greeted(void) {
    int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    struct ucred peer;
    socklen_t size = sizeof peer;
    char greeting[5];
    if (connect(connection, (struct sockaddr *)&address, sizeof address) == 0 &&
        getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 && peer.uid == geteuid() &&
        poll(&(struct pollfd){connection, POLLIN, 0}, 1, START_MILLIS) == 1 &&
        receive(connection, greeting, sizeof greeting) && greeting[0] == 'H') {
        return connection;
    }
    close(connection);
    return -1;
}

/* In a child: keeps nothing of the caller's but one descriptor, as number 3. */
static void detach(int kept) {
    int null = open("/dev/null", O_RDWR);
    setsid();
    for (int standard = 0; standard < 3; standard++) dup2(null, standard);
    dup2(kept, 3);
    fcntl(3, F_SETFD, FD_CLOEXEC);
#ifdef SYS_close_range
    if (syscall(SYS_close_range, 4, ~0u, 0) != 0)
#endif
        for (long descriptor = sysconf(_SC_OPEN_MAX); descriptor > 3; descriptor--) close((int)descriptor);
}

/* It holds the lock until the socket is there. */
static void become_starter(int lock) {
    detach(lock);
    unlink(address.sun_path);
    pid_t resident = fork();
    if (resident == 0) {
        command[FIRST_ARGUMENT] = address.sun_path;
        command[FIRST_ARGUMENT + 1] = NULL;
        relaunch("serve");
    }
    for (int waited = 0; waited < START_MILLIS && waitpid(resident, NULL, WNOHANG) == 0; waited += STEP_MILLIS) {
        if (greeted() >= 0) break;
        usleep(STEP_MILLIS * 1000);
    }
    _exit(0);
}

/* Of the calls that race to start a resident, one does. It goes on even if its caller is killed. */
static int start(void) {
    char directory[sizeof address.sun_path];
    strcpy(directory, address.sun_path);
    *strrchr(directory, '/') = '\0';
    int lock = open(directory, O_RDONLY | O_CLOEXEC), connection = -1;
    if (lock >= 0 && flock(lock, LOCK_EX) == 0 && (connection = greeted()) < 0) {
        pid_t starter = fork();
        if (starter == 0) become_starter(lock);
        waitpid(starter, NULL, 0);
        connection = greeted();
    }
    close(lock);
    return connection;
}

static void send_request(int connection, const char *directory, int count) {
    char *request;
    size_t size;
    FILE *stream = open_memstream(&request, &size);
    if (!stream) run_one_shot();
    fprintf(stream, "%s%c%d%c", directory, 0, count, 0);
    for (char **argument = command + FIRST_ARGUMENT; *argument; argument++) fprintf(stream, "%s%c", *argument, 0);
    for (char **variable = environ; *variable; variable++) fprintf(stream, "%s%c", *variable, 0);
    if (fclose(stream) != 0) run_one_shot();
    send_counted(connection, request, size);
}

static int relay(int connection) {
    static char chunk[CHUNK];
    unsigned char frame[5];
    uint32_t number;
    while (receive(connection, frame, sizeof frame)) {
        memcpy(&number, frame + 1, sizeof number);
        number = ntohl(number);
        if (frame[0] == 'X') return (int)number;
        if (number > CHUNK) break;
        if (frame[0] == 'R') {
            poll(&(struct pollfd){0, POLLIN, 0}, 1, -1);
            ssize_t got = read(0, chunk, number);
            send_counted(connection, chunk, got < 0 ? 0 : (size_t)got);
        } else if (receive(connection, chunk, number)) {
            int error = write_all(frame[0] == 'O' ? 1 : 2, chunk, number);
            const char *text = error ? strerror(error) : "";
            send_counted(connection, text, strlen(text));
        }
    }
    fputs("xl: the resident died during the command, which was not run again; "
          "the host is as it was before the command or after it\n", stderr);
    return 2;
}

static int is_stand_in(const char *path) {
    const char *extension = strrchr(path, '.');
    return !extension || strcmp(extension, ".client") != 0;
}

/* Does what the launcher would have done, and returns the count of the arguments that it would have given. */
static int stand_in(int count, char **arguments) {
    char path[PATH_MAX + 16], terminals[4] = "", *field = NULL, *tool = basename(arguments[0]);
    size_t size = 0;
    int used = 1;
    if (readlink("/proc/self/exe", session, sizeof session - 1) < (ssize_t)sizeof "/bin/xl") return 0;
    session[strlen(session) - strlen("/bin/xl")] = '\0';
    snprintf(path, sizeof path, "%s/here/client", session);
    FILE *settings = fopen(path, "re");
    command = calloc((size_t)count + FIRST_ARGUMENT + 2, sizeof *command);
    if (!settings || !command) return 0;
    command[0] = arguments[0];
    /* After the launcher's four come variables, each with a mark that says whether the caller's own value counts. */
    for (; getdelim(&field, &size, '\0', settings) > 0; field = NULL) {
        char *value = strchr(field, '=');
        if (used < FIRST_ARGUMENT) command[used++] = field;
        else if (value) *value = '\0', setenv(field + 1, value + 1, *field == '!' || !getenv(field + 1) || !*getenv(field + 1));
    }
    fclose(settings);
    if (strcmp(tool, "xl") != 0 && strcmp(tool, "xen") != 0) command[used++] = tool;
    for (int i = 1; i < count; i++) command[used++] = arguments[i];
    for (int standard = 0; standard < 3; standard++) {
        if (isatty(standard)) terminals[strlen(terminals)] = (char)('0' + standard);
    }
    setenv("XLSIM_TERMINALS", terminals, 1);
    setenv("XLSIM_LC_ALL", getenv("LC_ALL") ? getenv("LC_ALL") : "", 1);
    setenv("XLSIM_TOOL", tool, 1);
    snprintf(path, sizeof path, "%ld", (long)getpid());
    setenv("XLSIM_PID", path, 1);
    return used;
}

/* After a create, the real xl stays behind as the guest's monitor. This one stays for as long as the resident keeps a file. */
static void stay_as_monitor(void) {
    char path[PATH_MAX + 48];
    snprintf(path, sizeof path, "%s/here/monitors/%ld", session, (long)getpid());
    if (access(path, F_OK) != 0 || fork() != 0) return;
    detach(0);
    while (chdir("/") == 0 && access(path, F_OK) == 0) poll(NULL, 0, MONITOR_MILLIS);
    _exit(0);
}

int main(int count, char **arguments) {
    char directory[PATH_MAX];
    struct rlimit file_size;
    const char *name = NULL, *conf = getenv("XL_CONF");

    command = arguments;
    if (count > 0 && is_stand_in(arguments[0]) && (count = stand_in(count, arguments)) < FIRST_ARGUMENT) {
        fputs("xl: this is a stand-in of an `xl run` that has ended\n", stderr);
    }
    if (count < FIRST_ARGUMENT) return 2;
    const char *resident = getenv("XL_RESIDENT"), *tool = *session ? basename(arguments[0]) : "xl";
    if (*session && resident && !strcmp(resident, "0")) run_one_shot();
    for (char **argument = command + FIRST_ARGUMENT; *argument && !name; argument++) {
        if (**argument != '-') name = *argument;
        else if (argument[1] && (!strcmp(*argument, "--on") || !strcmp(*argument, "--o"))) argument++;
    }
    /* `xl resident` outlasts the residents that it stops, and finds them beside this caller's. */
    if (name && !strcmp(name, "resident")) {
        if (find_socket()) setenv("XLSIM_SOCKET", address.sun_path, 1);
        run_one_shot();
    }
    /* Only Xen's own tools open the files that they are given. */
    for (char **argument = command + FIRST_ARGUMENT; *argument && (!strcmp(tool, "xl") || !strncmp(tool, "xen", 3)); argument++) {
        if (is_process_local(*argument)) run_one_shot();
    }
    for (int standard = 0; standard < 3; standard++) {
        if (fcntl(standard, F_GETFD) < 0) run_one_shot();
    }
    if (!name || needs_own_process(name) || (conf && is_process_local(conf)) ||
        getrlimit(RLIMIT_FSIZE, &file_size) != 0 || file_size.rlim_cur != RLIM_INFINITY ||
        !getcwd(directory, sizeof directory) || !find_socket()) {
        run_one_shot();
    }

    int connection = greeted();
    if (connection < 0 && strcmp(command[2], "built") != 0) relaunch("build");
    if (connection < 0) connection = start();
    if (connection < 0) run_one_shot();
    signal(SIGPIPE, SIG_IGN);
    send_request(connection, directory, count - FIRST_ARGUMENT);
    int status = relay(connection);
    if (*session) stay_as_monitor();
    return status;
}
