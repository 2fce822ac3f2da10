#include "common/limits.h"

const Limits default_limits = {
    .archive_mb = 256,
    .archive_entries = 10000,
    .archive_nesting = 3,
    .source_kb = 1024,
    .compile_cpu_ms = 10000,
    .compile_memory_mb = 1024,
    .run_cpu_ms = 2000,
    .run_idle_ms = 1500,
    .run_memory_mb = 1024,
    .run_processes = 64,
    .run_output_kb = 16384,
    .disk_mb = 128,
    .exercise_budget_ms = 8000,
    .rule_seconds = 90,
};

const LimitField limit_fields[] = {
    {"archive_mb", offsetof(Limits, archive_mb)},
    {"archive_entries", offsetof(Limits, archive_entries)},
    {"archive_nesting", offsetof(Limits, archive_nesting)},
    {"source_kb", offsetof(Limits, source_kb)},
    {"compile_cpu_ms", offsetof(Limits, compile_cpu_ms)},
    {"compile_memory_mb", offsetof(Limits, compile_memory_mb)},
    {"run_cpu_ms", offsetof(Limits, run_cpu_ms)},
    {"run_idle_ms", offsetof(Limits, run_idle_ms)},
    {"run_memory_mb", offsetof(Limits, run_memory_mb)},
    {"run_processes", offsetof(Limits, run_processes)},
    {"run_output_kb", offsetof(Limits, run_output_kb)},
    {"disk_mb", offsetof(Limits, disk_mb)},
    {"exercise_budget_ms", offsetof(Limits, exercise_budget_ms)},
    {"rule_seconds", offsetof(Limits, rule_seconds)},
};

const size_t limit_field_count = sizeof limit_fields / sizeof limit_fields[0];
