/*
 * Loaded into every program under `xl run`, for what only the machine's own root could really do, and for a sweep's time.
 * Without it those programs still run, and docs/run.md says what they then lack.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/time.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#if !defined __GLIBC__ || __SIZEOF_LONG__ != 8
#error "elsewhere these functions have other names and types"
#endif

/* The C library's own function of a name. */
#define NEXT(name)                                                          \
    ({                                                                      \
        static __typeof__(name) *next;                                      \
        next ? next : (next = (__typeof__(name) *)dlsym(RTLD_NEXT, #name)); \
    })

/* ---- Block devices. No namespace may make one, so a volume is a file with this mode, as DeviceNodes.java makes it. */

enum { NODE_MODE = S_IFREG | S_ISVTX | 0660, SHOWN_MODE = S_IFBLK | 0660, DEVICE_MAPPER = 254, MINORS = 1 << 20 };

#define SHOWS_NODES(name, parameters, ...)                                    \
    int name parameters {                                                     \
        int result = NEXT(name)(__VA_ARGS__);                                 \
        if (result == 0 && file->st_mode == NODE_MODE) {                      \
            file->st_mode = SHOWN_MODE;                                       \
            file->st_rdev = makedev(DEVICE_MAPPER, file->st_ino % MINORS);    \
        }                                                                     \
        return result;                                                        \
    }

#if __GLIBC_PREREQ(2, 33)
SHOWS_NODES(stat, (const char *path, struct stat *file), path, file)
SHOWS_NODES(stat64, (const char *path, struct stat64 *file), path, file)
SHOWS_NODES(lstat, (const char *path, struct stat *file), path, file)
SHOWS_NODES(lstat64, (const char *path, struct stat64 *file), path, file)
SHOWS_NODES(fstat, (int descriptor, struct stat *file), descriptor, file)
SHOWS_NODES(fstat64, (int descriptor, struct stat64 *file), descriptor, file)
SHOWS_NODES(fstatat, (int at, const char *path, struct stat *file, int flags), at, path, file, flags)
SHOWS_NODES(fstatat64, (int at, const char *path, struct stat64 *file, int flags), at, path, file, flags)

int statx(int at, const char *path, int flags, unsigned mask, struct statx *file) {
    int result = NEXT(statx)(at, path, flags, mask | STATX_MODE | STATX_INO, file);
    if (result == 0 && file->stx_mode == NODE_MODE) {
        file->stx_mode = SHOWN_MODE;
        file->stx_rdev_major = DEVICE_MAPPER;
        file->stx_rdev_minor = file->stx_ino % MINORS;
    }
    return result;
}
#endif

/* ---- Owners. The namespace has no account but root's, and the kernel refuses any other with EINVAL. */

static int pretend(int result) { return result != 0 && errno == EINVAL ? 0 : result; }

int chown(const char *path, uid_t user, gid_t group) { return pretend(NEXT(chown)(path, user, group)); }

int lchown(const char *path, uid_t user, gid_t group) { return pretend(NEXT(lchown)(path, user, group)); }

int fchown(int descriptor, uid_t user, gid_t group) { return pretend(NEXT(fchown)(descriptor, user, group)); }

int fchownat(int at, const char *path, uid_t user, gid_t group, int flags) {
    return pretend(NEXT(fchownat)(at, path, user, group, flags));
}

/* ---- Time. In a sweep, Timekeeper.java ends each wait, and adds what it skips to the clocks. */

enum { BILLION = 1000000000, MILLION = 1000000, OUT_OF_THE_WAY = 200 };

static const volatile int64_t *skipped_millis;
static struct sockaddr_un timekeeper = {.sun_family = AF_UNIX};

__attribute__((constructor)) static void find_timekeeper(void) {
    const char *session = getenv("XLSIM_SESSION") ?: "/run/xlsim";
    char path[sizeof timekeeper.sun_path];
    int kept_errno = errno;
    snprintf(path, sizeof path, "%s/skipped", session);
    /* xlsim's own JVM tells the timekeeper of its waits itself. */
    int file = getenv("XLSIM_LAUNCHER") ? -1 : open(path, O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        void *mapped = mmap(NULL, sizeof *skipped_millis, PROT_READ, MAP_SHARED, file, 0);
        skipped_millis = mapped == MAP_FAILED ? NULL : mapped;
        snprintf(timekeeper.sun_path, sizeof timekeeper.sun_path, "%s/timekeeper", session);
        close(file);
    }
    errno = kept_errno;
}

static struct timespec plus_millis(struct timespec time, int64_t millis) {
    long nanos = time.tv_nsec + millis % 1000 * MILLION + BILLION;
    return (struct timespec){time.tv_sec + millis / 1000 + nanos / BILLION - 1, nanos % BILLION};
}

static int64_t millis_of(struct timespec time) {
    return time.tv_sec > UINT32_MAX ? UINT32_MAX * 1000L : time.tv_sec * 1000 + (time.tv_nsec + MILLION - 1) / MILLION;
}

static int is_skipped(clockid_t clock) {
    return skipped_millis && clock >= 0 && clock != CLOCK_PROCESS_CPUTIME_ID && clock != CLOCK_THREAD_CPUTIME_ID;
}

int clock_gettime(clockid_t clock, struct timespec *now) {
    int result = NEXT(clock_gettime)(clock, now);
    if (result == 0 && is_skipped(clock)) *now = plus_millis(*now, *skipped_millis);
    return result;
}

int gettimeofday(struct timeval *restrict now, void *restrict zone) {
    struct timespec exact;
    (void)zone;
    clock_gettime(CLOCK_REALTIME, &exact);
    *now = (struct timeval){exact.tv_sec, exact.tv_nsec / 1000};
    return 0;
}

time_t time(time_t *result) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return result ? (*result = now.tv_sec) : now.tv_sec;
}

/* A socket that is closed at its other end once some time has passed, or -1 if the wait is to be a real one. */
static int begin_wait(int64_t millis) {
    char request[48];
    int wait = skipped_millis && millis > 0 ? socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0) : -1;
    int length = snprintf(request, sizeof request, "%ld 0\n", (long)millis);
    if (wait >= 0 && (connect(wait, (struct sockaddr *)&timekeeper, sizeof timekeeper) != 0 ||
                      send(wait, request, (size_t)length, MSG_NOSIGNAL) != length)) {
        close(wait);
        return -1;
    }
    return wait;
}

static int end_wait(int wait, int result) {
    int kept_errno = errno;
    close(wait);
    errno = kept_errno;
    return result;
}

int ppoll(struct pollfd *watched, nfds_t count, const struct timespec *limit, const sigset_t *mask) {
    int wait = limit ? begin_wait(millis_of(*limit)) : -1;
    if (wait < 0) return NEXT(ppoll)(watched, count, limit, mask);
    struct pollfd all[count + 1];
    for (nfds_t i = 0; i < count; i++) all[i] = watched[i];
    all[count] = (struct pollfd){wait, POLLIN, 0};
    int ready = NEXT(ppoll)(all, count + 1, NULL, mask);
    for (nfds_t i = 0; i < count; i++) watched[i] = all[i];
    return end_wait(wait, ready - (ready > 0 && all[count].revents));
}

int poll(struct pollfd *watched, nfds_t count, int millis) {
    if (!skipped_millis || millis <= 0) return NEXT(poll)(watched, count, millis);
    return ppoll(watched, count, &(struct timespec){millis / 1000, millis % 1000 * (long)MILLION}, NULL);
}

int pselect(int count, fd_set *reads, fd_set *writes, fd_set *errors, const struct timespec *limit, const sigset_t *mask) {
    int wait = limit && count < FD_SETSIZE / 2 ? begin_wait(millis_of(*limit)) : -1;
    if (wait < 0) return NEXT(pselect)(count, reads, writes, errors, limit, mask);
    /* A caller's set may be only as long as its count. */
    fd_set *given[] = {reads, writes, errors}, all[3] = {0};
    for (int set = 0; set < 3; set++) {
        for (int i = 0; given[set] && i < count; i++) {
            if (FD_ISSET(i, given[set])) FD_SET(i, &all[set]);
        }
    }
    FD_SET(wait, &all[0]);
    int ready = NEXT(pselect)(wait < count ? count : wait + 1, &all[0], &all[1], &all[2], NULL, mask);
    for (int set = 0; ready > 0 && set < 3; set++) {
        for (int i = 0; given[set] && i < count; i++) {
            if (!FD_ISSET(i, &all[set])) FD_CLR(i, given[set]);
        }
    }
    return end_wait(wait, ready - (ready > 0 && FD_ISSET(wait, &all[0])));
}

int select(int count, fd_set *reads, fd_set *writes, fd_set *errors, struct timeval *limit) {
    if (!skipped_millis || !limit) return NEXT(select)(count, reads, writes, errors, limit);
    return pselect(count, reads, writes, errors, &(struct timespec){limit->tv_sec, limit->tv_usec * 1000}, NULL);
}

int nanosleep(const struct timespec *time, struct timespec *left) {
    if (!skipped_millis) return NEXT(nanosleep)(time, left);
    struct timespec whole = *time;
    int64_t start = *skipped_millis;
    if (ppoll(NULL, 0, &whole, NULL) == 0) return 0;
    if (left) *left = *skipped_millis - start < millis_of(whole) ? plus_millis(whole, start - *skipped_millis) : (struct timespec){0};
    return -1;
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left) {
    struct timespec now, rest = {0};
    if (!is_skipped(clock)) return NEXT(clock_nanosleep)(clock, flags, time, left);
    if (!(flags & TIMER_ABSTIME)) return nanosleep(time, left) == 0 ? 0 : errno;
    clock_gettime(clock, &now);
    if (millis_of(*time) >= millis_of(now)) rest = plus_millis(rest, millis_of(*time) - millis_of(now) + 1);
    return nanosleep(&rest, NULL) == 0 ? 0 : errno;
}

unsigned sleep(unsigned seconds) {
    struct timespec left = {seconds, 0};
    return nanosleep(&left, &left) == 0 ? 0 : (unsigned)left.tv_sec;
}

int usleep(useconds_t micros) { return nanosleep(&(struct timespec){micros / MILLION, micros % MILLION * 1000L}, NULL); }

/* The kernel sends the signal when the socket is closed. Like a real alarm, that outlasts an exec. */
unsigned alarm(unsigned seconds) {
    static int pending = -1;
    static pid_t owner;
    if (pending >= 0 && owner == getpid()) {
        fcntl(pending, F_SETFL, 0);
        shutdown(pending, SHUT_RDWR);
        close(pending);
    }
    pending = -1;
    int wait = begin_wait(seconds * 1000L);
    if (wait < 0) return NEXT(alarm)(seconds);
    pending = fcntl(wait, F_DUPFD, OUT_OF_THE_WAY);
    fcntl(pending, F_SETOWN, owner = getpid());
    fcntl(pending, F_SETSIG, SIGALRM);
    fcntl(pending, F_SETFL, O_ASYNC);
    return (unsigned)end_wait(wait, 0);
}

/* A timer that only sends SIGALRM is refused, upon which timeout(1) calls alarm. */
int timer_create(clockid_t clock, struct sigevent *event, timer_t *timer) {
    if (!skipped_millis || event) return NEXT(timer_create)(clock, event, timer);
    errno = ENOSYS;
    return -1;
}

/* A thread's wait for another takes real time, so its deadline is put back on the real clock. */
#define REAL(deadline) (skipped_millis ? (struct timespec[]){plus_millis(*(deadline), -*skipped_millis)} : (deadline))

int sem_timedwait(sem_t *semaphore, const struct timespec *deadline) { return NEXT(sem_timedwait)(semaphore, REAL(deadline)); }

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *deadline) {
    /* Where there are two versions, dlsym may give the older. */
    static __typeof__(pthread_cond_timedwait) *next;
    next = next ?: dlvsym(RTLD_NEXT, "pthread_cond_timedwait", "GLIBC_2.3.2") ?: NEXT(pthread_cond_timedwait);
    return next(condition, mutex, REAL(deadline));
}

#if __GLIBC_PREREQ(2, 30)
int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline) {
    return NEXT(sem_clockwait)(semaphore, clock, REAL(deadline));
}

int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline) {
    return NEXT(pthread_cond_clockwait)(condition, mutex, clock, REAL(deadline));
}
#endif
