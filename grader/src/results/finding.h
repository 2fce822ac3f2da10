/* A finding: what one check saw, with its evidence, before any points are given. */
#ifndef HEAPGRADE_RESULTS_FINDING_H
#define HEAPGRADE_RESULTS_FINDING_H

#include "results/record.h"

typedef enum {
    STATUS_UNTRIED, /* how every finding starts; it is never stored or scored */
    STATUS_PASS,
    STATUS_FAIL,
    STATUS_SKIP,
    STATUS_PENDING, /* a person must mark it */
    STATUS_ERROR    /* the grader or the machine failed */
} CheckStatus;
extern const char *const status_words[];

typedef struct {
    gint64 offset;
    gint64 size;
    bool used;
    char *label;
} DrawnBlock;

/* The heap at the step that went wrong. */
typedef struct {
    GPtrArray *expected; /* DrawnBlock */
    GPtrArray *actual;
} HeapPicture;

/* One line of the story of a race. */
typedef struct {
    gint64 thread; /* 0 for what belongs to no thread */
    char *text;
    char *file;
    gint64 line;
} StoryEvent;

typedef struct {
    double value; /* higher is better */
    char *unit;
} Metric;
DECLARE_RECORD(Metric, metric_type)

typedef struct {
    char *id;
    CheckStatus status;
    char *message;
    GPtrArray *remarks; /* texts that cost nothing */
    GPtrArray *flags;   /* texts for a person to judge */
    GPtrArray *steps;   /* texts */
    gint64 failing_step;
    char *expected;
    char *actual;
    char *hint;
    char *log;
    char *first_error; /* the compiler's, where the code does not build */
    char *reproducer;
    char *command;
    HeapPicture *heap;
    GPtrArray *story; /* StoryEvent */
    Metric *metric;
    bool seeded;   /* another seed could give another status */
    bool withheld; /* a hidden check that a student's run leaves out */
} Finding;
DECLARE_RECORD(Finding, finding_type)

Finding *finding_new(const char *id);
/* Any status but a pass comes with its reason. */
void finding_set(Finding *finding, CheckStatus status, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Only for a check that was tried and held. */
void finding_pass(Finding *finding);
/* The first in a list of findings that has this status, or NULL. */
const Finding *findings_first(const GPtrArray *findings, CheckStatus status);

#endif
