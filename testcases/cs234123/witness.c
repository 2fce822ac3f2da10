/* Linked after the student's object to make the library that ls runs on. It exports the four functions, hands
 * each call to the student's, and says on standard error once that malloc has returned heap memory.
 *
 * Libraries allocate before a preloaded one has run its constructors, and a student's list object is not ready
 * until then. Those calls are served from a spare buffer. With WITNESS_CONTROL set, all calls are, at odd
 * addresses: that shows whether this machine's ls can bear the little alignment that the handout asks for. */
#include "student.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static _Alignas(16) char spare[1 << 22];
static size_t spare_used;
static bool student_is_ready;
static bool misaligning;

__attribute__((constructor)) static void start(void)
{
    misaligning = getenv("WITNESS_CONTROL") != NULL;
    student_is_ready = !misaligning;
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
    if (!testified && address != NULL && address < sbrk(0))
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
