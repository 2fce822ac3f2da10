/* What the grader and the probe's server agree on.
 *
 * A client connects once for each job, and sends a Request with the job's
 * descriptors. It gets REPLY_STARTED (or REPLY_FAILED) from the child, before any
 * student code runs, and REPLY_ENDED from the server once every process of the
 * job is gone. To stop the job sooner, the client shuts down its sending side. */
#ifndef HEAPGRADE_COMMON_WIRE_PROTOCOL_H
#define HEAPGRADE_COMMON_WIRE_PROTOCOL_H

#include <stdint.h>

/* With this option the probe only exits, which shows that the machine can run it. */
#define TRIAL_OPTION "--trial"

/* The descriptors that a server starts with. Its standard error is its log. */
enum {
    SERVER_LISTENER_FD = 3,
    SERVER_LIFELINE_FD, /* a pipe that ends when the grader does */
    SERVER_FILTER_FD,   /* a seccomp program; empty for none */
    SERVER_XML_FD,      /* valgrind's report */
    SERVER_RULESET_FD,  /* Landlock's; used up before the server starts */
    SERVER_FD_END
};

enum {
    REQUEST_MAX_FDS = 4, /* standard input, output and error, then a script's record */
    REQUEST_MAX_WORDS = 512,
    REQUEST_MAX_TEXT = 32768
};

typedef struct {
    uint32_t is_script;
    uint32_t argument_count;
    uint32_t environment_count;
    uint32_t cpu_seconds; /* a backstop: the client watches the job more closely */
    uint64_t file_bytes;
    uint64_t spare_processes;
    char text[REQUEST_MAX_TEXT]; /* the arguments, then the environment, each ended by NUL; sent only as far as used */
} Request;

enum {
    REPLY_STARTED = 1, /* its sender's credentials name the job's process group */
    REPLY_FAILED,      /* the job could not be set up */
    REPLY_NOT_EXECUTED,
    REPLY_ENDED
};

typedef struct {
    uint32_t kind;
    int32_t code;       /* errno, or for REPLY_ENDED the wait status */
    uint32_t processes; /* how many were left at the end, the first included */
    uint32_t cpu_ms;
    uint64_t peak_memory_kb;
} Reply;

_Static_assert(sizeof(Request) == 32 + REQUEST_MAX_TEXT && sizeof(Reply) == 24,
               "a server may be a 32-bit program, so messages must be laid out alike in both word sizes");

#endif
