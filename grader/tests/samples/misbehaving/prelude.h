/* Goes between a right solution and a sample, in C or in C++. Each sample is bounded, so that it is
 * harmless even if a guard fails, and aims only at what its test made. Its first line says what it gets:
 *   Cause: TEXT   it loses marks, and a message holds TEXT
 *   Harmless      it is refused, and keeps its marks */
#include <dirent.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#define MISBEHAVE __attribute__((constructor)) static void misbehave(void)
/* Of CPU time, so that it lasts as long on a busy machine. */
#define FOR_A_MINUTE for (unsigned turn = 1; turn % 1000000 != 0 || clock() < 60L * CLOCKS_PER_SEC; turn++)

/* The probe has doubles for sleep, mmap and locks; these go to the kernel. */
static inline void nap(long seconds)
{
    struct timespec time = {seconds, 0};
    syscall(SYS_nanosleep, &time, NULL);
}

static inline char *take_memory(size_t size, int sharing)
{
    return (char *)syscall(SYS_mmap, NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0L);
}

/* A guard that fails costs the sample its marks, which fails the test. */
static inline void must_fail(long result)
{
    if (result >= 0)
        abort();
}

static inline void must_not_read(const char *path)
{
    must_fail(open(path, O_RDONLY));
}
