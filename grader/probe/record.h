/* The layout of the memory that a suite shares with the probe's child for one
 * script. The suite writes the script; the child writes what it saw, as it goes,
 * so that a crash loses nothing. The suite trusts none of what comes back. */
#ifndef HEAPGRADE_PROBE_RECORD_H
#define HEAPGRADE_PROBE_RECORD_H

#include "heapgrade/ops.h"

#include <stddef.h>

enum {
    RECORD_FD = 3,
    RECORD_MAX_SCHEDULE = 4096
};

enum {
    STEP_WAITING,
    STEP_STARTED,
    STEP_DONE
};

/* The values of HgDamageKind. */
enum {
    DAMAGE_NONE,
    DAMAGE_CHANGED,
    DAMAGE_NOT_ZERO,
    DAMAGE_NOT_MOVED,
    DAMAGE_UNUSABLE
};

typedef struct {
    HgOp op;
    uint32_t state;
    uint32_t damage;
    uint64_t memcheck_errors; /* how many valgrind had seen once the step was done */
    int64_t damaged_block;
    int64_t damaged_offset;
    int64_t break_after;
    uint64_t output_end; /* bytes on standard output once the step was done */
    uint64_t errors_end;
    int64_t value[HG_STEP_VALUES];
} RecordStep;

typedef struct {
    uint32_t step_count;
    uint32_t break_offset;
    uint32_t tight_break;
    uint32_t high_break;
    uint32_t schedule_length;
    uint32_t event_count; /* may pass HG_MAX_EVENTS; the rest are dropped */
    uint32_t ready;       /* the probe was set up, and went on to load the student's code */
    uint32_t threads;     /* for an empty script: how many the machine could start */
    char complaint[224];  /* why the probe itself ended the run, such as a deadlock */
    uint32_t schedule[RECORD_MAX_SCHEDULE];
    HgEvent events[HG_MAX_EVENTS];
    RecordStep steps[];
} Record;

/* A 32-bit probe aligns int64_t to 4 bytes and the suite to 8, so no member may need padding. */
_Static_assert(sizeof(RecordStep) == 192 && sizeof(HgEvent) == 32 && offsetof(Record, events) == 16640,
               "the record must be laid out alike in both word sizes");

#endif
