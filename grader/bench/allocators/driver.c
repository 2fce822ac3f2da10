/* Runs one trace on the allocator that it is linked with, and prints one figure.
 *
 *     driver list           the names of the traces
 *     driver speed TRACE    millions of operations for each second of CPU time, the kernel's included
 *     driver space TRACE    the most bytes live at once, as a percentage of the most bytes resident */
#include "heap.h"
#include "traces.h"

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

static const double timed_seconds = 0.05;
static unsigned char *blocks[TRACE_MAX_SLOTS];

__attribute__((weak)) void *heap_grow(void *block, size_t size, size_t new_size)
{
    void *moved = heap_allocate(new_size);
    if (moved != NULL) {
        memcpy(moved, block, size);
        heap_free(block, size);
    }
    return moved;
}

/* Both ends of each block are marked and checked, so that an allocator cannot be fast by being wrong. */
static void perform(const Operation *operation)
{
    unsigned char *block = blocks[operation->slot];
    unsigned char mark = (unsigned char)operation->slot;
    if (operation->old_size != 0 && (block[0] != mark || block[operation->old_size - 1] != mark))
        errx(1, "block %u lost its contents", operation->slot);
    if (operation->new_size == 0) {
        heap_free(block, operation->old_size);
        return;
    }
    if (operation->old_size == 0)
        block = heap_allocate(operation->new_size);
    else
        block = heap_grow(block, operation->old_size, operation->new_size);
    if (block == NULL)
        errx(1, "a request for %u bytes failed", operation->new_size);
    if (operation->old_size == 0)
        block[0] = mark;
    block[operation->new_size - 1] = mark;
    blocks[operation->slot] = block;
}

static double cpu_seconds(void)
{
    struct timespec now;
    if (clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now) != 0)
        err(1, "cannot read the CPU time");
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double measure_speed(Trace trace)
{
    double start = cpu_seconds();
    double elapsed = 0;
    size_t performed = 0;
    while (elapsed < timed_seconds) {
        for (size_t i = 0; i < trace.count; i++)
            perform(&trace.operations[i]);
        performed += trace.count;
        elapsed = cpu_seconds() - start;
    }
    return (double)performed / elapsed / 1e6;
}

/* This file counts pages exactly, which statm and getrusage do not. Stdio would call malloc. */
static size_t resident_bytes(void)
{
    static const char path[] = "/proc/self/smaps_rollup";
    static const char label[] = "\nAnonymous:";
    char text[4096] = "";
    int file = open(path, O_RDONLY);
    if (file < 0 || read(file, text, sizeof text - 1) < 0)
        err(1, "cannot read %s", path);
    close(file);
    const char *line = strstr(text, label);
    if (line == NULL)
        errx(1, "%s does not count anonymous memory", path);
    return strtoul(line + strlen(label), NULL, 10) * 1024;
}

/* Residence is sampled whenever the live bytes turn down from a new peak, and at even intervals. */
static double measure_space(Trace trace, size_t baseline)
{
    size_t live = 0;
    size_t peak_live = 0;
    size_t sampled_peak = 0;
    size_t peak_resident = 0;
    for (size_t i = 0; i < trace.count; i++) {
        const Operation *operation = &trace.operations[i];
        if ((operation->new_size == 0 && peak_live > sampled_peak + sampled_peak / 256) ||
            i % (trace.count / 64) == 0) {
            size_t resident = resident_bytes();
            peak_resident = resident > peak_resident ? resident : peak_resident;
            sampled_peak = peak_live;
        }
        perform(operation);
        if (operation->new_size != 0)
            memset(blocks[operation->slot], (unsigned char)operation->slot, operation->new_size);
        live = live - operation->old_size + operation->new_size;
        peak_live = live > peak_live ? live : peak_live;
    }
    return 100.0 * (double)peak_live / (double)(peak_resident - baseline);
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "list") == 0) {
        for (size_t i = 0; trace_name(i) != NULL; i++)
            puts(trace_name(i));
        return 0;
    }
    if (argc != 3 || (strcmp(argv[1], "speed") != 0 && strcmp(argv[1], "space") != 0))
        errx(2, "usage: %s list | speed TRACE | space TRACE", argv[0]);
    Trace trace = trace_make(argv[2]);
    if (trace.count == 0)
        errx(2, "there is no trace '%s'; '%s list' names them", argv[2], argv[0]);

    /* Huge pages would make both figures depend on the machine's settings. */
    if (prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) != 0)
        warn("cannot turn huge pages off");
    memset(blocks, 0, sizeof blocks);
    size_t baseline = resident_bytes();
    if (!heap_start())
        errx(1, "the allocator did not start");
    printf("%.6g\n", strcmp(argv[1], "speed") == 0 ? measure_speed(trace) : measure_space(trace, baseline));
    return 0;
}
