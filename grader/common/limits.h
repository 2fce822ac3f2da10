/* Every limit that a submission is held to. All are far above honest work, and
 * the course settings can change each by its field's name. */
#ifndef HEAPGRADE_COMMON_LIMITS_H
#define HEAPGRADE_COMMON_LIMITS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t archive_mb; /* unpacked */
    uint32_t archive_entries;
    uint32_t archive_nesting;
    uint32_t source_kb; /* one source file */
    uint32_t compile_cpu_ms;
    uint32_t compile_memory_mb;
    uint32_t run_cpu_ms;
    uint32_t run_idle_ms; /* wall time spent asleep or blocked */
    uint32_t run_memory_mb;
    uint32_t run_processes; /* threads count too */
    uint32_t run_output_kb;
    uint32_t disk_mb;
    uint32_t exercise_budget_ms; /* CPU and idle time of all runs that hit a time limit, in one exercise */
    uint32_t rule_seconds;       /* of one of the suite's own tests; past it, the grader has failed */
} Limits;

typedef struct {
    const char *name;
    size_t offset;
} LimitField;

extern const Limits default_limits;
extern const LimitField limit_fields[];
extern const size_t limit_field_count;

#endif
