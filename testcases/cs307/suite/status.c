#include "status.h"

#include <inttypes.h>
#include <string.h>

typedef enum {
    SAYS_FAILURE,
    SAYS_ALLOCATED,
    SAYS_FREED,
    SAYS_SUCCESS,
    SAYS_THREAD,
    SAMPLE_ALLOCATED,
    SAMPLE_FREED,
    SAMPLE_NO_ROOM,
    PATTERN_COUNT
} Pattern;

static const char *const pattern_texts[PATTERN_COUNT] = {
    [SAYS_FAILURE] = "can ?not|n'?t\\b|\\bno(t|ne)?\\b|fail|error|unable|invalid|insufficient|unsucc|denied|out of",
    [SAYS_ALLOCATED] = "(?<!de|de-|un)al+ocat|reserv|assign|grant",
    [SAYS_FREED] = "free|de-?al+oc|releas",
    [SAYS_SUCCESS] = "suc+e|\\bok\\b|\\bdone\\b|complete|\\bthread",
    [SAYS_THREAD] = "\\bthread[ _]*(?:with )?(?:id)?[ :=#]*(-?\\d+)",
    [SAMPLE_ALLOCATED] = "^allocated for thread *-?\\d+\\W*$",
    [SAMPLE_FREED] = "^freed for thread *-?\\d+\\W*$",
    [SAMPLE_NO_ROOM] = "^can ?not allocate",
};

static const GRegex *regex_of(Pattern pattern)
{
    static GRegex *compiled[PATTERN_COUNT];
    if (compiled[pattern] == NULL)
        compiled[pattern] = g_regex_new(pattern_texts[pattern], G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    return compiled[pattern];
}

static bool matches(const char *line, Pattern pattern)
{
    return g_regex_match(regex_of(pattern), line, 0, NULL);
}

static const char *find_line(const Printout *printout, Pattern pattern)
{
    for (guint i = 0; i < printout->lines->len; i++) {
        if (matches(printout->lines->pdata[i], pattern))
            return printout->lines->pdata[i];
    }
    return NULL;
}

static bool names_other_thread(const char *line, const HgOp *op)
{
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex_of(SAYS_THREAD), line, 0, &match))
        return false;
    g_autofree char *id = g_match_info_fetch(match, 1);
    return g_ascii_strtoll(id, NULL, 10) != op->arg[0];
}

/* Higher for a likelier status line, so that a debug line beside it is not taken for it. */
static int success_score(const char *line, const HgOp *op)
{
    bool allocates = op->code == OP_MALLOC;
    if (matches(line, allocates ? SAMPLE_ALLOCATED : SAMPLE_FREED))
        return 8;
    if (matches(line, SAYS_FAILURE) || matches(line, allocates ? SAMPLE_FREED : SAMPLE_ALLOCATED))
        return 0;
    return 2 * matches(line, allocates ? SAYS_ALLOCATED : SAYS_FREED) + matches(line, SAYS_SUCCESS);
}

const char *status_find_success(const Printout *printout, const HgOp *op)
{
    const char *best = NULL;
    int best_score = 1;
    for (guint i = 0; i < printout->lines->len; i++) {
        int score = success_score(printout->lines->pdata[i], op);
        if (score >= best_score) {
            best = printout->lines->pdata[i];
            best_score = score;
        }
    }
    return best;
}

/* Any line will do that a success does not print too. */
const char *status_find_failure(const Style *style, const Printout *printout, const HgOp *op)
{
    const char *best = NULL;
    for (guint i = 0; i < printout->lines->len; i++) {
        const char *line = printout->lines->pdata[i];
        g_autofree char *shape = shape_of(line);
        if (matches(line, SAMPLE_NO_ROOM))
            return line;
        if (matches(line, SAYS_FAILURE) || (best == NULL && !g_hash_table_contains(style->on_success[op->code], shape)))
            best = line;
    }
    return best;
}

static const char *find_claim_of_success(const Style *style, const Printout *printout, const HgOp *op)
{
    const char *claim = find_line(printout, op->code == OP_MALLOC ? SAMPLE_ALLOCATED : SAMPLE_FREED);
    /* A line such as "Thread 1 asks to free 40" beside a clear failure claims nothing. */
    if (claim != NULL || find_line(printout, SAYS_FAILURE) != NULL)
        return claim;
    for (guint i = 0; i < printout->lines->len; i++) {
        g_autofree char *shape = shape_of(printout->lines->pdata[i]);
        if (g_strcmp0(shape, style->success_line[op->code]) == 0)
            return printout->lines->pdata[i];
    }
    return NULL;
}

static Status judge_success(const Printout *printout, const HgOp *op)
{
    const char *line = status_find_success(printout, op), *refusal = find_line(printout, SAMPLE_NO_ROOM);
    if (refusal != NULL)
        return (Status){"succeeds, but prints that it failed", refusal};
    if (line == NULL)
        return (Status){"succeeds, but prints no line that says so",
                        printout->lines->len > 0 ? printout->lines->pdata[0] : NULL};
    return (Status){names_other_thread(line, op) ? "names the wrong thread" : NULL, line};
}

Status status_judge(const Style *style, const Printout *printout, const HgOp *op, bool success)
{
    if (success)
        return judge_success(printout, op);
    const char *claim = find_claim_of_success(style, printout, op), *line = status_find_failure(style, printout, op);
    if (claim != NULL)
        return (Status){"fails, but prints the line of a success", claim};
    if (line == NULL)
        return (Status){"fails, but prints no line that says so", NULL};
    return (Status){op->code == OP_MALLOC && names_other_thread(line, op) ? "names the wrong thread" : NULL, line};
}

char *status_in_samples(const HgOp *op, bool success)
{
    if (success)
        return g_strdup_printf("%s for thread %" PRId64, op->code == OP_MALLOC ? "Allocated" : "Freed", op->arg[0]);
    if (op->code != OP_MALLOC)
        return NULL;
    return g_strdup_printf("Can not allocate, requested size %" PRId64 " for thread %" PRId64
                           " is bigger than remaining size",
                           op->arg[1], op->arg[0]);
}
