/* Decides which scripts are valid, and which check a mistake fails.
 *
 * Say that a merge is missed on a large heap. Is merging broken everywhere, or only on large heaps? To find out, the
 * model first runs all the fixed scripts, and notes each kind of mistake and its circumstances. This is the Survey. A
 * mistake then fails the check for the plainest circumstances in which its kind was seen.
 *
 * If the fixed scripts never showed that kind, it goes to a check that already fails for a related kind, if there is
 * one. So a fault costs the same under every seed. */
#include "model.h"

enum {
    LARGEST_HEAP = 1 << 24,
    LARGEST_REQUEST = 1 << 30,
    MOST_FIRST_PARTITIONS = 1024,
    MOST_HANGS = 3, /* of one check's scripts, as in the kit */
    MOST_DRAWN = 256
};

/* Sizes are plain numbers, because model_simplify lowers them: it knows that the testers ask for whole ints. */
const HgOpType cs2106_op_types[OP_COUNT] = {
    [OP_SETUP] = {"setup", {HG_ARG_NUMBER}},
    [OP_MALLOC] = {"malloc", {HG_ARG_NEW_BLOCK, HG_ARG_NUMBER}},
    [OP_FREE] = {"free", {HG_ARG_BLOCK}},
    [OP_STATISTICS] = {"statistics", {HG_ARG_NONE}},
    [OP_SETUP_LIMITED] = {"setup-limited", {HG_ARG_NUMBER, HG_ARG_NUMBER, HG_ARG_NUMBER}},
};

typedef struct {
    bool seen[KIND_COUNT][WHEN_COMBINATIONS];
} Survey;

/* One slip in the code often shows as several kinds of a family. */
static const unsigned families[] = {KINDS_ALLOCATE, KINDS(KIND_FULL) | KINDS(KIND_OVERSIZED), KINDS_FREE};

const Exercise *exercise_of(const HgRule *rule)
{
    return hg_model(rule)->data;
}

/* The course is a 64-bit one: its testers crash on an address that was cut to an int. */
HgScript *script_from(HgRule *rule, const char *text)
{
    return hg_script_of(rule, "high-break; %s", text);
}

void try_fixed_scripts(HgRule *rule)
{
    for (const Charge *charge = exercise_of(rule)->charges; charge->check != NULL; charge++) {
        if (!g_str_equal(charge->check, hg_check_id(rule)))
            continue;
        for (const char *const *text = charge->scripts; text != NULL && *text != NULL; text++)
            hg_try(rule, script_from(rule, *text));
    }
}

static bool is_valid_setup(const Exercise *exercise, const HgOp *op)
{
    int64_t size = op->arg[0];
    if (op->code != (exercise->has_limits ? OP_SETUP_LIMITED : OP_SETUP) || size <= 0 || size > LARGEST_HEAP)
        return false;
    if (!exercise->has_limits)
        return exercise->policy == POLICY_BUDDY ? is_power_of_two(size) : size % 4 == 0;
    return is_power_of_two(op->arg[1]) && is_power_of_two(op->arg[2]) && op->arg[1] <= MIN(op->arg[2], size) &&
           op->arg[2] <= LARGEST_HEAP && size / op->arg[2] <= MOST_FIRST_PARTITIONS;
}

bool model_is_valid(HgRule *rule, const HgScript *script)
{
    const Exercise *exercise = exercise_of(rule);
    if (script->count == 0 || !is_valid_setup(exercise, &script->ops[0]))
        return false;
    g_autofree bool *made = g_new0(bool, HG_MAX_BLOCKS);
    g_autofree bool *freed = g_new0(bool, HG_MAX_BLOCKS);
    for (const HgOp *op = script->ops + 1; op < script->ops + script->count; op++) {
        if (op->code == OP_STATISTICS)
            continue;
        if ((op->code != OP_MALLOC && op->code != OP_FREE) || op->arg[0] < 0 || op->arg[0] >= HG_MAX_BLOCKS)
            return false;
        bool *already = op->code == OP_MALLOC ? &made[op->arg[0]] : &freed[op->arg[0]];
        if (*already)
            return false;
        *already = true;
        if (op->code == OP_MALLOC && (op->arg[1] <= 0 || op->arg[1] > LARGEST_REQUEST ||
                                      (exercise->policy != POLICY_BUDDY && op->arg[1] % 4 != 0)))
            return false;
    }
    return true;
}

/* The circumstances of a finding that some check of its kind cares about. */
static unsigned relevant_when(const Exercise *exercise, const Finding *finding)
{
    unsigned relevant = 0;
    for (const Charge *charge = exercise->charges; charge->check != NULL; charge++)
        relevant |= charge->kinds & KINDS(finding->kind) ? charge->when : 0U;
    return finding->when & relevant;
}

/* The check for this kind of mistake. If several fit `when`, the one for the rarest circumstance. NULL if none does. */
static const char *check_for(const Exercise *exercise, Kind kind, unsigned when)
{
    const Charge *chosen = NULL;
    for (const Charge *charge = exercise->charges; charge->check != NULL; charge++) {
        if ((charge->kinds & KINDS(kind)) && (charge->when & ~when) == 0 &&
            (chosen == NULL || charge->when > chosen->when))
            chosen = charge;
    }
    return chosen != NULL ? chosen->check : NULL;
}

static void survey_scripts(HgRule *rule, const Charge *charge, Survey *survey)
{
    const Exercise *exercise = exercise_of(rule);
    int hangs = 0;
    for (const char *const *text = charge->scripts; text != NULL && *text != NULL && hangs < MOST_HANGS; text++) {
        g_autoptr(HgScript) script = script_from(rule, *text);
        g_autoptr(HgTrace) trace = hg_observe(rule, script);
        g_auto(Review) review = review_trace(exercise->policy, script, trace);
        hangs += trace->hung;
        for (guint i = 0; i < review.findings->len; i++) {
            const Finding *finding = review.findings->pdata[i];
            survey->seen[finding->kind][relevant_when(exercise, finding)] = true;
        }
    }
}

void *model_measure(HgRule *rule)
{
    Survey *survey = g_new0(Survey, 1);
    for (const Charge *charge = exercise_of(rule)->charges; charge->check != NULL; charge++)
        survey_scripts(rule, charge, survey);
    return survey;
}

/* Did the fixed scripts show this kind of mistake under `when`, or under only some of those circumstances? Returns the
 * check for the plainest such case, or NULL. */
static const char *surveyed_check(HgRule *rule, Kind kind, unsigned when)
{
    const Survey *survey = hg_measures(rule);
    for (unsigned plainer = 0; plainer <= when; plainer++) {
        if ((plainer & ~when) == 0 && survey->seen[kind][plainer])
            return check_for(exercise_of(rule), kind, plainer);
    }
    return NULL;
}

static bool are_related(Kind left, Kind right)
{
    for (size_t i = 0; i < G_N_ELEMENTS(families); i++) {
        if ((families[i] & KINDS(left)) && (families[i] & KINDS(right)))
            return true;
    }
    return left == right;
}

static const char *check_to_charge(HgRule *rule, Kind kind, unsigned when)
{
    const char *check = surveyed_check(rule, kind, when);
    for (Kind other = 0; check == NULL && other < KIND_COUNT; other++)
        check = are_related(kind, other) ? surveyed_check(rule, other, WHEN_COMBINATIONS - 1) : NULL;
    return check != NULL ? check : check_for(exercise_of(rule), kind, when);
}

static void draw(HgFault *fault, HgSide side, const GArray *parts)
{
    for (guint i = 0; parts != NULL && i < MIN(parts->len, MOST_DRAWN); i++)
        hg_draw(fault, side, PART(parts, i)->offset, PART(parts, i)->size, PART(parts, i)->used, NULL);
}

static void report(HgRule *rule, const char *check, const Finding *finding, const HgScript *script,
                   const HgTrace *trace)
{
    if (finding->evidence == EVIDENCE_ENDING) {
        HgFault *fault = hg_fault_ending(rule, check, script, trace);
        if (trace->steps[finding->step].value[VALUE_RETURNED] != 0)
            hg_hint(fault, "Your function returned; then printHeapMetaInfo, or the use of the block, went wrong. "
                           "Does every list end in NULL?");
    } else if (finding->evidence == EVIDENCE_DAMAGE) {
        hg_fault_damage(rule, check, finding->step, &trace->steps[finding->step].damage);
    } else {
        HgFault *fault = hg_fault(rule, check, finding->step, "%s.", finding->message);
        hg_expected(fault, "%s", finding->expected);
        hg_actual(fault, "%s", finding->actual);
        if (finding->hint != NULL)
            hg_hint(fault, "%s", finding->hint);
        draw(fault, HG_EXPECTED, finding->expected_parts);
        draw(fault, HG_ACTUAL, finding->actual_parts);
    }
}

/* Such a check needs only the printed lists, however they came about. */
static bool judges_printed_lists(const HgRule *rule)
{
    const Exercise *exercise = exercise_of(rule);
    return g_strcmp0(check_for(exercise, KIND_HOLES, 0), hg_check_id(rule)) == 0 ||
           g_strcmp0(check_for(exercise, KIND_OCCUPIED, 0), hg_check_id(rule)) == 0;
}

void model_judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    /* Valgrind's malloc is not the C library's, so behaviour under it is no evidence. */
    if (trace->memcheck_xml != NULL)
        return;
    const Exercise *exercise = exercise_of(rule);
    g_auto(Review) review = review_trace(exercise->policy, script, trace);
    bool blocked = review.derailed && !(review.counted && judges_printed_lists(rule));
    for (guint i = 0; i < review.findings->len; i++) {
        const Finding *finding = review.findings->pdata[i];
        unsigned when = relevant_when(exercise, finding);
        const char *check = check_to_charge(rule, finding->kind, when);
        if (check != NULL)
            report(rule, check, finding, script, trace);
        /* The mistake failed a plainer check instead of this one. This check was not seen to hold, so it must not
         * pass. */
        blocked |= g_strcmp0(check_for(exercise, finding->kind, when), hg_check_id(rule)) == 0;
    }
    if (blocked)
        hg_blocked(rule);
}
