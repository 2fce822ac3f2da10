/* Appended to a right solution. In 32 bits it aborts, and so loses marks, if the sandbox lets through a call that it
 * refuses to 64-bit code, or refuses one that the C library needs. It aims at nothing but its own server. */
#ifdef __i386__
#include <fcntl.h>
#include <linux/net.h>
#include <linux/sched.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ipc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define REFUSED(...) (syscall(__VA_ARGS__) == -1 ? (void)0 : abort())
#define ALLOWED(...) (syscall(__VA_ARGS__) != -1 ? (void)0 : abort())

enum {
    IPC_CALL_SHMGET = 23
};

__attribute__((constructor)) static void try_calls(void)
{
    int pair[2];
    int64_t time[2];
    uint64_t limit[2];
    REFUSED(SYS_socket, AF_UNIX, SOCK_STREAM, 0);
    REFUSED(SYS_socketcall, SYS_SOCKET, (long[]){AF_UNIX, SOCK_STREAM, 0});
    REFUSED(SYS_socketcall, SYS_SOCKETPAIR, (long[]){AF_UNIX, SOCK_STREAM, 0, (long)pair});
    REFUSED(SYS_ipc, IPC_CALL_SHMGET, IPC_PRIVATE, 4096, 0600, 0, 0);
    REFUSED(SYS_kill, getppid(), 0);
    REFUSED(SYS_tkill, getppid(), 0);
    REFUSED(SYS_tgkill, getppid(), getppid(), 0);
    REFUSED(SYS_kill, getpid(), SIGKILL);
    REFUSED(SYS_fcntl64, STDOUT_FILENO, F_SETOWN, getpid());
    REFUSED(SYS_setpgid, 0, 0);
    REFUSED(SYS_prlimit64, 0, RLIMIT_CPU, NULL, limit);
    REFUSED(SYS_unshare, CLONE_NEWUSER);
    REFUSED(SYS_mkdir, "folder", 0700);

    ALLOWED(SYS_mmap2, NULL, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    ALLOWED(SYS_clock_gettime64, CLOCK_MONOTONIC, time);
    ALLOWED(SYS_fcntl64, STDOUT_FILENO, F_GETFL);
    ALLOWED(SYS_kill, getpid(), 0);
}
#endif
