/* Linked after the student's object to make the library that ls runs on. It exports the four functions, hands
 * each call to the student's, and says on standard error once that malloc has returned heap memory.
 *
 * The student's sbrk and brk move a break below 2 GiB, as in the probe, because 32-bit code casts pointers to int.
 *
 * Libraries allocate before a preloaded one has run its constructors, and a student's list object is not ready
 * until then. Those calls are served from a spare buffer. With WITNESS_CONTROL set, all calls are, at odd
 * addresses: that shows whether this machine's ls can bear the little alignment that the handout asks for. */
#define _DEFAULT_SOURCE 1
#include "heapgrade/ops.h"
#include "student.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HEAP_BYTES = 64 << 20,
    READABLE_ABOVE = 4096
};

static char *heap;
static char *heap_end;
static _Alignas(16) char spare[1 << 22];
static size_t spare_used;
static bool student_is_ready;
static bool misaligning;

__attribute__((constructor)) static void start(void)
{
    misaligning = getenv("WITNESS_CONTROL") != NULL;
    student_is_ready = !misaligning;
}

void *__wrap_sbrk(intptr_t increment)
{
    if (heap == NULL)
        heap = heap_end = mmap((void *)HG_BREAK_BASE, HEAP_BYTES + READABLE_ABOVE, PROT_READ | PROT_WRITE,
                               MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (heap == MAP_FAILED || increment < heap - heap_end || increment > heap + HEAP_BYTES - heap_end)
        return (void *)-1;
    heap_end += increment;
    if (increment < 0)
        memset(heap_end, 0, (size_t)-increment);
    return heap_end - increment;
}

int __wrap_brk(void *address)
{
    return __wrap_sbrk((intptr_t)address - (intptr_t)__wrap_sbrk(0)) == (void *)-1 ? -1 : 0;
}

static bool is_spare(const void *address)
{
    return (const char *)address >= spare && (const char *)address < spare + sizeof spare;
}

/* The size is stored below the block. The buffer is never reused, so a new block is zero. */
static void *take_spare(size_t size)
{
    size_t offset = (spare_used + sizeof size + 15) / 16 * 16 + (misaligning ? 1 : 0);
    if (offset > sizeof spare || size > sizeof spare - offset)
        return NULL;
    memcpy(spare + offset - sizeof size, &size, sizeof size);
    spare_used = offset + size;
    return spare + offset;
}

void *malloc(size_t size)
{
    static const char testimony[] = "witness: the student's malloc served a request\n";
    static bool testified;
    if (!student_is_ready)
        return take_spare(size);
    void *address = STUDENT(malloc)(size);
    if (!testified && (char *)address >= heap && (char *)address < heap_end)
        testified = write(STDERR_FILENO, testimony, sizeof testimony - 1) > 0;
    return address;
}

void *calloc(size_t nmemb, size_t size)
{
    return student_is_ready ? STUDENT(calloc)(nmemb, size) : take_spare(nmemb * size);
}

void free(void *ptr)
{
    if (student_is_ready && !is_spare(ptr))
        STUDENT(free)(ptr);
}

void *realloc(void *ptr, size_t size)
{
    if (student_is_ready && !is_spare(ptr))
        return STUDENT(realloc)(ptr, size);
    void *moved = malloc(size);
    if (moved != NULL && ptr != NULL) {
        size_t old_size;
        memcpy(&old_size, (char *)ptr - sizeof old_size, sizeof old_size);
        memcpy(moved, ptr, old_size < size ? old_size : size);
    }
    return moved;
}
