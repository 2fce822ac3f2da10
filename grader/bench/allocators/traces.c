/* A workload gives each new block a size and a lifetime, counted in later allocations. */
#include "traces.h"

#include <stdbool.h>
#include <string.h>

enum {
    MAX_GROWTHS = 12,
    NONE = -1
};

typedef struct {
    uint32_t size;
    uint32_t lifetime; /* at least 1 */
    uint32_t growths;  /* it grows by half this many times, living another lifetime after each */
} Life;

typedef struct {
    const char *name;
    uint32_t blocks;
    Life (*next)(uint32_t now);
} Workload;

static uint64_t random_state;

static uint32_t between(uint32_t low, uint32_t high)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return low + (uint32_t)(random_state >> 33) % (high - low + 1);
}

static bool chance(uint32_t percent)
{
    return between(1, 100) <= percent;
}

/* From 2^low to 2^high, with every doubling equally likely. */
static uint32_t magnitude(uint32_t low, uint32_t high)
{
    uint32_t least = 1U << between(low, high - 1);
    return between(least, 2 * least);
}

/* The nodes of a data structure that keeps changing. */
static Life small(uint32_t now)
{
    (void)now;
    uint32_t size = magnitude(4, 8);
    return (Life){size, between(1, 8000), 0};
}

/* Most blocks are small and die young; some are large, and some stay. */
static Life mixed(uint32_t now)
{
    (void)now;
    uint32_t size = chance(85) ? magnitude(3, 9) : magnitude(9, 15);
    return (Life){size, chance(80) ? magnitude(0, 7) : between(1000, 20000), 0};
}

/* Each phase has sizes of its own, and frees nine tenths of its blocks as it ends. */
static Life phases(uint32_t now)
{
    const uint32_t length = 2500;
    uint32_t scale = 4 + now / length * 3 % 7;
    uint32_t size = magnitude(scale, scale + 2);
    return (Life){size, length - now % length + (chance(10) ? 3 * length : 0), 0};
}

/* Messages, freed in the order in which they came. */
static Life queue(uint32_t now)
{
    (void)now;
    return (Life){magnitude(6, 12), 1000, 0};
}

/* Buffers of 4 KiB to 1 MiB. */
static Life large(uint32_t now)
{
    (void)now;
    uint32_t size = magnitude(12, 20);
    return (Life){size, between(1, 128), 0};
}

/* Arrays that grow by realloc. */
static Life growing(uint32_t now)
{
    (void)now;
    uint32_t size = magnitude(4, 8);
    uint32_t lifetime = between(1, 300);
    return (Life){size, lifetime, between(0, MAX_GROWTHS)};
}

static const Workload workloads[] = {
    {"small", TRACE_MAX_SLOTS, small},
    {"mixed", TRACE_MAX_SLOTS, mixed},
    {"phases", TRACE_MAX_SLOTS, phases},
    {"queue", TRACE_MAX_SLOTS, queue},
    {"large", 2000, large},
    {"growing", 4000, growing},
};

const char *trace_name(size_t index)
{
    return index < sizeof workloads / sizeof workloads[0] ? workloads[index].name : NULL;
}

static Operation operations[TRACE_MAX_SLOTS * (MAX_GROWTHS + 2)];
static size_t operation_count;
static Life lives[TRACE_MAX_SLOTS];
/* The blocks that are due at each time, as lists. */
static int32_t first_due[TRACE_MAX_SLOTS + 1];
static int32_t next_due[TRACE_MAX_SLOTS];

static void resize(uint32_t slot, uint32_t old_size, uint32_t new_size)
{
    operations[operation_count++] = (Operation){slot, old_size, new_size};
    lives[slot].size = new_size;
}

static void make_due(uint32_t slot, uint32_t now, uint32_t end)
{
    uint32_t time = now + lives[slot].lifetime < end ? now + lives[slot].lifetime : end;
    next_due[slot] = first_due[time];
    first_due[time] = (int32_t)slot;
}

static void grow_or_free_due(uint32_t now, uint32_t end)
{
    while (first_due[now] != NONE) {
        uint32_t slot = (uint32_t)first_due[now];
        first_due[now] = next_due[slot];
        Life *life = &lives[slot];
        if (life->growths == 0 || now == end) {
            resize(slot, life->size, 0);
            continue;
        }
        life->growths--;
        resize(slot, life->size, life->size + life->size / 2);
        make_due(slot, now, end);
    }
}

static void generate(const Workload *workload)
{
    random_state = 354;
    memset(first_due, NONE, sizeof first_due);
    for (uint32_t now = 0; now < workload->blocks; now++) {
        lives[now] = workload->next(now);
        resize(now, 0, lives[now].size);
        make_due(now, now, workload->blocks);
        grow_or_free_due(now + 1, workload->blocks);
    }
}

Trace trace_make(const char *name)
{
    operation_count = 0;
    for (size_t i = 0; trace_name(i) != NULL; i++) {
        if (strcmp(trace_name(i), name) == 0)
            generate(&workloads[i]);
    }
    return (Trace){operations, operation_count};
}
