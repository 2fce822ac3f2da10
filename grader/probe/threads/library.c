/* Doubles of the C library's calls that touch what threads share. The library has no hooks, so each double says what
 * its call is about to touch. */
#include "probe/threads/library.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* ---- Memory ---- */

static void touch(uint16_t kind, const void *memory, size_t size, const void *caller)
{
    if (scheduled_thread != 0 && size > 0 && !scheduler_is_local(memory))
        scheduler_visit(&(Point){kind, memory, size, caller});
}

/* Zeroed, as the first memory of a real thread's arena is, and so the same on every run. */
void *library_allocate(size_t size, const void *caller)
{
    scheduler_visit(&(Point){.kind = EVENT_PAUSE, .caller = caller});
    return calloc(1, size);
}

void *__wrap_malloc(size_t size)
{
    return scheduled_thread != 0 ? library_allocate(size, CALLER) : malloc(size);
}

/* The real free also overwrites the first two words, but with values that differ from run to run. The memory is not
 * used again, so that one address is one object for the whole schedule. */
bool library_retire(void *memory, const void *caller)
{
    static const uintptr_t freed_mark[2] = {(uintptr_t)0xDEADDEADDEADDEADU, (uintptr_t)0xDEADDEADDEADDEADU};
    if (scheduled_thread == 0 || memory == NULL)
        return false;
    touch(EVENT_CHANGE, memory, malloc_usable_size(memory), caller);
    if (memcmp(memory, freed_mark, sizeof freed_mark) == 0)
        abort(); /* as the real one does on a second free */
    memcpy(memory, freed_mark, sizeof freed_mark);
    return true;
}

void __wrap_free(void *memory)
{
    if (!library_retire(memory, CALLER))
        free(memory);
}

void *__wrap_realloc(void *memory, size_t size)
{
    if (scheduled_thread == 0 || memory == NULL)
        return realloc(memory, size);
    void *moved = library_allocate(size, CALLER);
    if (moved == NULL)
        return NULL;
    size_t old_size = malloc_usable_size(memory);
    touch(EVENT_SCAN, memory, old_size, CALLER);
    memcpy(moved, memory, size < old_size ? size : old_size);
    library_retire(memory, CALLER);
    return moved;
}

static void *copy(void *to, const void *from, size_t size, const void *caller)
{
    touch(EVENT_SCAN, from, size, caller);
    touch(EVENT_CHANGE, to, size, caller);
    return memmove(to, from, size);
}

void *__wrap_memcpy(void *to, const void *from, size_t size)
{
    return copy(to, from, size, CALLER);
}

void *__wrap_memmove(void *to, const void *from, size_t size)
{
    return copy(to, from, size, CALLER);
}

void __wrap_bcopy(const void *from, void *to, size_t size)
{
    copy(to, from, size, CALLER);
}

void *__wrap_memset(void *memory, int byte, size_t size)
{
    touch(EVENT_CHANGE, memory, size, CALLER);
    return memset(memory, byte, size);
}

void __wrap_bzero(void *memory, size_t size)
{
    touch(EVENT_CHANGE, memory, size, CALLER);
    memset(memory, 0, size);
}

int __wrap_memcmp(const void *left, const void *right, size_t size)
{
    touch(EVENT_SCAN, left, size, CALLER);
    touch(EVENT_SCAN, right, size, CALLER);
    return memcmp(left, right, size);
}

/* ---- Output: each call is whole, as in the library, but another thread may print between two ---- */

void library_print(const void *caller)
{
    scheduler_visit(&(Point){EVENT_PRINT, stdout, 1, caller});
}

/* Standard error is not judged, so the order of its text makes no difference. */
static FILE *before_print(FILE *stream, const void *caller)
{
    if (stream == stdout)
        library_print(caller);
    return stream;
}

int __wrap_printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int count = vfprintf(before_print(stdout, CALLER), format, arguments);
    va_end(arguments);
    return count;
}

int __wrap_fprintf(FILE *stream, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int count = vfprintf(before_print(stream, CALLER), format, arguments);
    va_end(arguments);
    return count;
}

int __wrap_vprintf(const char *format, va_list arguments)
{
    return vfprintf(before_print(stdout, CALLER), format, arguments);
}

int __wrap_vfprintf(FILE *stream, const char *format, va_list arguments)
{
    return vfprintf(before_print(stream, CALLER), format, arguments);
}

int __wrap_puts(const char *text)
{
    library_print(CALLER);
    return puts(text);
}

int __wrap_fputs(const char *text, FILE *stream)
{
    return fputs(text, before_print(stream, CALLER));
}

int __wrap_putchar(int character)
{
    return fputc(character, before_print(stdout, CALLER));
}

int __wrap_putc(int character, FILE *stream)
{
    return fputc(character, before_print(stream, CALLER));
}

int __wrap_fputc(int character, FILE *stream)
{
    return fputc(character, before_print(stream, CALLER));
}

size_t __wrap_fwrite(const void *data, size_t size, size_t count, FILE *stream)
{
    return fwrite(data, size, count, before_print(stream, CALLER));
}

ssize_t __wrap_write(int file, const void *data, size_t size)
{
    if (file == STDOUT_FILENO)
        library_print(CALLER);
    return write(file, data, size);
}
