/* Owns which scripts are valid, and turns a review's findings into faults. */
#include "model.h"
#include "operations.h"

#include <string.h>

enum {
    MOST_DRAWN = 256,
    MOST_REPEATED_BYTES = 1 << 24
};

static const HgOpType op_types[OP_COUNT] = {
    [OP_MALLOC] = {"malloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}},
    [OP_CALLOC] = {"calloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE, HG_ARG_SIZE}},
    [OP_REALLOC] = {"realloc", {HG_ARG_BLOCK, HG_ARG_SIZE}},
    [OP_REALLOC_NULL] = {"realloc-null", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}},
    [OP_FREE] = {"free", {HG_ARG_BLOCK}},
    [OP_FREE_AGAIN] = {"free-again", {HG_ARG_BLOCK}},
    [OP_FREE_NULL] = {"free-null", {HG_ARG_NONE}},
    [OP_STATISTICS] = {"statistics", {HG_ARG_NONE}},
    [OP_SBRK_FAILS] = {"sbrk-fails", {HG_ARG_NUMBER}},
    [OP_SBRK_WORKS] = {"sbrk-works", {HG_ARG_NONE}},
    [OP_MMAP_FAILS] = {"mmap-fails", {HG_ARG_NONE}},
    [OP_MMAP_WORKS] = {"mmap-works", {HG_ARG_NONE}},
    [OP_SKIP_STATISTICS] = {"skip-statistics", {HG_ARG_NUMBER}},
    [OP_MALLOC_AND_FREE] = {"malloc-and-free", {HG_ARG_NUMBER, HG_ARG_NUMBER}},
    [OP_SEARCH_AMONG] = {"search-among", {HG_ARG_NUMBER}},
    [OP_RESTART] = {"restart", {HG_ARG_NONE}},
};

static int part_of(const HgRule *rule)
{
    return *(const int *)hg_model(rule)->data;
}

const Survey *survey_of(HgRule *rule)
{
    return hg_measures(rule);
}

static void *measure(HgRule *rule)
{
    return survey_take(rule, part_of(rule));
}

static void *measure_prefix(HgRule *rule)
{
    return survey_prefix(rule);
}

static bool part_has(int part, const HgOp *op)
{
    switch (op->code) {
    case OP_MALLOC:
    case OP_SBRK_WORKS:
        return true;
    case OP_RESTART:
        return false;
    case OP_SBRK_FAILS:
        return op->arg[0] >= 0;
    case OP_FREE_AGAIN:
        return part == 2 || part == 3;
    case OP_MMAP_FAILS:
    case OP_MMAP_WORKS:
        return part == 4;
    case OP_MALLOC_AND_FREE:
        return part == 4 && op->arg[0] > 0 && op->arg[1] > 0 && op->arg[0] <= MOST_REPEATED_BYTES / op->arg[1];
    case OP_SEARCH_AMONG:
        return part == 4 && op->arg[0] >= 1000 && op->arg[0] <= 4000;
    default:
        return part > 1;
    }
}

typedef enum {
    UNMADE,
    MADE,
    FREED
} Life;

static bool is_valid(HgRule *rule, const HgScript *script)
{
    g_autofree uint8_t *lives = g_new0(uint8_t, HG_MAX_BLOCKS);
    for (size_t i = 0; i < script->count; i++) {
        const HgOp *op = &script->ops[i];
        if (op->code >= OP_COUNT || op->thread != 0 || !part_has(part_of(rule), op))
            return false;
        if ((uint64_t)op->arg[1] > largest_size() || (uint64_t)op->arg[2] > largest_size())
            return false;
        HgArgKind first = op_types[op->code].args[0];
        if (first != HG_ARG_BLOCK && first != HG_ARG_NEW_BLOCK)
            continue;
        if (op->arg[0] < 0 || op->arg[0] >= HG_MAX_BLOCKS)
            return false;
        Life needed = first == HG_ARG_NEW_BLOCK ? UNMADE : op->code == OP_FREE_AGAIN ? FREED : MADE;
        if (lives[op->arg[0]] != needed ||
            (op->code == OP_FREE_AGAIN && (op[-1].code != OP_FREE || op[-1].arg[0] != op->arg[0])))
            return false;
        lives[op->arg[0]] = op->code == OP_FREE || op->code == OP_FREE_AGAIN ? FREED : MADE;
    }
    return true;
}

static void draw(HgFault *fault, HgSide side, const GArray *blocks, const HgScript *script)
{
    for (guint i = 0; blocks != NULL && i < MIN(blocks->len, MOST_DRAWN); i++) {
        const Block *block = &g_array_index(blocks, Block, i);
        hg_draw(fault, side, block->address - (int64_t)HG_BREAK_BASE - script->break_offset, block->size,
                !block->is_free, NULL);
    }
}

static void report(HgRule *rule, const char *check, const Finding *finding, const HgScript *script)
{
    HgFault *fault = hg_fault(rule, check, finding->step, "%s", finding->message);
    if (finding->expected != NULL) {
        hg_expected(fault, "%s", finding->expected);
        hg_actual(fault, "%s", finding->actual);
    }
    if (finding->hint != NULL)
        hg_hint(fault, "%s", finding->hint);
    draw(fault, HG_EXPECTED, finding->expected_blocks, script);
    draw(fault, HG_ACTUAL, finding->actual_blocks, script);
}

/* The checks of the model that go by the rule's id; none for a long run. */
static CheckSet checks_of(const HgRule *rule)
{
    CheckSet checks = 0;
    for (Check check = 0; check < CHECK_COUNT; check++)
        checks |= g_strcmp0(check_id(part_of(rule), check), hg_check_id(rule)) == 0 ? ONLY(check) : 0;
    return checks;
}

/* A side effect of a known fault would make a poor reproducer of it. A crash must be charged all the same. */
static bool shows_cause(const HgRule *rule, const Finding *finding, Check cause)
{
    return finding->kind == FOUND_BREAKAGE || finding->suspects & ONLY(cause) ||
           (finding->kind == FOUND_LAPSE && checks_of(rule) & ONLY(cause));
}

/* A finding that no known fault explains shows only in this rule's circumstances, so this rule pays. */
static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    bool is_long_run = checks_of(rule) == 0;
    const Knowledge known = is_long_run ? survey_for_long_runs(survey_of(rule)) : survey_of(rule)->known;
    g_auto(Review) review = review_trace(&known, script, trace);
    bool has_new_fault = survey_new_fault(&known, &review) != NULL;
    for (guint i = 0; i < review.findings->len; i++) {
        const Finding *finding = review.findings->pdata[i];
        Check cause = survey_explain(&known, finding);
        bool is_mere_sign = is_long_run ? finding->is_aftermath : finding->kind == FOUND_MISCOUNT && has_new_fault;
        if (cause != CHECK_COUNT && shows_cause(rule, finding, cause))
            report(rule, check_id(part_of(rule), cause), finding, script);
        else if (cause == CHECK_COUNT && !is_mere_sign)
            report(rule, NULL, finding, script);
    }
    if (review.derailed)
        hg_blocked(rule);
}

static void remark_on_output(HgRule *rule, const Survey *survey)
{
    for (guint i = 0; i < survey->scenes->len; i++) {
        const HgTrace *trace = SCENE(survey, i)->trace;
        for (size_t step = 0; trace != NULL && step < trace->done; step++) {
            const char *text = trace->steps[step].output + strspn(trace->steps[step].output, "\n");
            if (*text == '\0')
                continue;
            hg_remark(
                rule, "Your code prints \"%.*s\". That costs nothing here, but printing can call malloc.",
                (int)(g_utf8_offset_to_pointer(text, MIN(g_utf8_strlen(text, (gssize)strcspn(text, "\n")), 60)) - text),
                text);
            return;
        }
    }
}

/* The survey has run all but the heavy ones, so only a check with a scene that went wrong needs them again. */
void try_scenes(HgRule *rule)
{
    const Survey *survey = survey_of(rule);
    CheckSet checks = checks_of(rule);
    if (checks & ONLY(CHECK_MALLOC)) {
        remark_on_output(rule, survey);
    } else if (survey->known.failing & ONLY(CHECK_MALLOC)) {
        hg_skip(rule, "It needs a first malloc that works.");
        return;
    }
    if (checks & ONLY(CHECK_HEAP_GROWTH) && !survey->known.layout.known &&
        !(survey->known.breaking & ONLY(CHECK_DISJOINT))) {
        hg_fault(rule, NULL, 0,
                 "new blocks do not lie end to end, each after metadata of one size, so the checks of "
                 "reuse and statistics cannot follow your heap");
        hg_flag(rule, "The blocks are sound but not laid out as the handout describes, so most checks were skipped.");
    }

    bool all_clean = true;
    for (guint i = 0; i < survey->scenes->len; i++)
        all_clean &= !needs_review(SCENE(survey, i)) || !(ONLY(SCENE(survey, i)->check) & checks);
    for (int own = 1; own >= 0; own--) {
        for (guint i = 0; i < survey->scenes->len; i++) {
            const Scene *scene = SCENE(survey, i);
            if (own && (!all_clean || scene->script->heavy) && ONLY(scene->check) & checks)
                hg_try(rule, hg_script_copy(scene->script));
            else if (!own && scene->charged & checks)
                hg_try_generated(rule, hg_script_copy(scene->script));
        }
    }
    /* The statistics are judged in the scenes of the other checks, and so only where the model can follow them. */
    if (checks >= ONLY(FIRST_ACCOUNTING_CHECK) && part_of(rule) < 4 && !survey->known.layout.known &&
        hg_undecided(rule))
        hg_skip(rule, "It needs new blocks that lie end to end.");
}

#define MODEL(part, measured)                                                                                          \
    [part] = {.op_types = op_types,                                                                                    \
              .op_type_count = OP_COUNT,                                                                               \
              .is_valid = is_valid,                                                                                    \
              .judge = judge,                                                                                          \
              .measure = (measured),                                                                                   \
              .data = &(const int){part}}
const HgModel part_models[5] = {MODEL(1, measure), MODEL(2, measure), MODEL(3, measure), MODEL(4, measure)};
const HgModel memcheck_models[5] = {MODEL(2, measure_prefix), MODEL(3, measure_prefix), MODEL(4, measure_prefix)};
