/* Owns the choice of the check that pays for a finding.
 *
 * A block in the wrong place, or a crash, does not say which earlier step was to blame. So the first
 * such finding starts a diagnosis: every scenario is run, the simplest first, and one that fails while
 * it relies on no feature known to be broken marks its own as broken. From then on, a finding that
 * relied on a broken feature costs nothing more. The diagnosis depends on the student's code alone. */
#include "model.h"
#include "scenes.h"

enum {
    /* Each hang uses up some of the exercise's time. */
    MOST_HANGS_FOR_ONE_CHECK = 2
};

typedef struct {
    Check check;
    FindingKind kind;
    Features context; /* what the scenario that showed it relied on */
} Broken;

typedef struct {
    Broken broken[2 * CHECK_COUNT];
    size_t count;
    unsigned progress; /* through the checks, once for each tier */
    int hangs[CHECK_COUNT];
    bool settled[CHECK_COUNT];
} Diagnosis;

/* A feature that only misplaces blocks is no excuse for corruption, unless it did so by overwriting a footer. */
static bool explains(const Broken *broken, const Finding *finding)
{
    return (finding->suspects & FEATURE(broken->check)) != 0 &&
           (broken->kind == FINDING_CORRUPT || finding->kind == FINDING_MISPLACED ||
            broken->check == CHECK_SMALL_REQUEST);
}

static Features explanations(const Diagnosis *diagnosis, const Finding *finding)
{
    Features found = 0;
    for (const Broken *broken = diagnosis->broken; broken < diagnosis->broken + diagnosis->count; broken++)
        found |= explains(broken, finding) ? FEATURE(broken->check) : 0;
    return found;
}

static Check most_advanced(Features features)
{
    return (Check)g_bit_nth_msf(features & ~FEATURE(CHECK_MIXED_WORKLOAD), -1);
}

/* A scenario that fails before it reaches its own feature blames the most advanced one that it did reach. */
static Check blame(const Finding *finding, Check scenario)
{
    if (scenario == CHECK_MIXED_WORKLOAD)
        return finding->check;
    return (finding->suspects & FEATURE(scenario)) != 0 ? scenario : most_advanced(finding->suspects);
}

/* Returns whether the script showed that its own check is broken. */
static bool learn(Diagnosis *diagnosis, Check scenario, const Review *review)
{
    bool own = false;
    for (guint i = 0; i < review->findings->len; i++) {
        const Finding *finding = review->findings->pdata[i];
        if (finding->kind == FINDING_PLAIN || explanations(diagnosis, finding) != 0 ||
            diagnosis->count == G_N_ELEMENTS(diagnosis->broken))
            continue;
        Check check = blame(finding, scenario);
        diagnosis->broken[diagnosis->count++] = (Broken){check, finding->kind, finding->suspects | FEATURE(check)};
        own = own || (check == scenario && finding->kind == FINDING_CORRUPT);
    }
    return own;
}

/* Runs the scenarios of one check and one tier. Returns false once all have been run. */
static bool advance(HgRule *rule, Diagnosis *diagnosis)
{
    const Layout *layout = layout_of(rule);
    /* The workloads rely on everything, so they come after both tiers of the checks before them. */
    const unsigned aimed = TIER_COUNT * CHECK_MIXED_WORKLOAD;
    unsigned turn = diagnosis->progress;
    if (turn == (layout->allocates ? aimed + TIER_COUNT : 1))
        return false;
    diagnosis->progress++;
    Tier tier = turn < aimed ? turn / CHECK_MIXED_WORKLOAD : turn - aimed;
    Check check = turn < aimed ? turn % CHECK_MIXED_WORKLOAD : CHECK_MIXED_WORKLOAD;
    const GPtrArray *scripts = scenes_of(layout, check, tier);
    for (guint i = 0; i < scripts->len && !diagnosis->settled[check]; i++) {
        g_autoptr(HgTrace) trace = hg_observe(rule, scripts->pdata[i]);
        g_auto(Review) review = review_trace(layout, scripts->pdata[i], trace);
        diagnosis->hangs[check] += trace->hung;
        diagnosis->settled[check] = (!review.unmarked && learn(diagnosis, check, &review)) ||
                                    diagnosis->hangs[check] == MOST_HANGS_FOR_ONE_CHECK;
    }
    return true;
}

/* Is the first explanation one whose own scenario relied on all that this script does? No later one can displace it. */
static bool is_decided(const Diagnosis *diagnosis, const Finding *finding)
{
    for (const Broken *broken = diagnosis->broken; broken < diagnosis->broken + diagnosis->count; broken++) {
        if (explains(broken, finding))
            return (finding->suspects & ~broken->context) == 0;
    }
    return false;
}

/* A broken feature is charged only by a script that leans on other broken features no more than its own
 * scenario did, so that shrinking cannot turn one fault into another. Returns CHECK_COUNT if none is. */
static Check payer(HgRule *rule, const Finding *finding, bool ended)
{
    static Diagnosis diagnosis;
    while (!is_decided(&diagnosis, finding) && advance(rule, &diagnosis))
        continue;
    Features explaining = explanations(&diagnosis, finding);
    if (explaining == 0)
        return finding->check;
    for (const Broken *broken = diagnosis.broken; broken < diagnosis.broken + diagnosis.count; broken++) {
        if (explains(broken, finding) && (explaining & ~broken->context) == 0)
            return broken->check;
    }
    /* The kit would charge an ending that nobody pays for to the running rule. */
    return ended ? most_advanced(explaining) : CHECK_COUNT;
}

static void draw_part(HgFault *fault, HgSide side, int64_t origin, const Part *part)
{
    if (part->size > 0)
        hg_draw(fault, side, part->start - origin, part->size, part->kind != PART_HOLE,
                part->kind == PART_USED ? hg_block_name(part->block) : NULL);
}

static void draw(HgFault *fault, HgSide side, int64_t origin, const Heap *heap, const Part *added)
{
    bool drawn = added->size == 0;
    for (guint i = 0; i < heap->parts->len; i++) {
        Part part = *PART(heap, i);
        int64_t end = part.start + part.size;
        if (!drawn && added->start < end) {
            if (part.start < added->start)
                draw_part(fault, side, origin,
                          &(Part){part.kind, part.start, added->start - part.start, .block = part.block});
            draw_part(fault, side, origin, added);
            drawn = true;
        }
        if (drawn && added->size != 0 && end > added->start) {
            part.start = MAX(part.start, added->start + added->size);
            part.size = end - part.start;
        }
        draw_part(fault, side, origin, &part);
    }
    if (!drawn)
        draw_part(fault, side, origin, added);
}

HgFault *verdict_report(HgRule *rule, const char *id, const Finding *finding, const HgScript *script,
                        const HgTrace *trace)
{
    const HgDamage *damage = &trace->steps[finding->step].damage;
    bool damaged = damage->kind != HG_DAMAGE_NONE && damage->kind != HG_DAMAGE_UNUSABLE;
    HgFault *fault = finding->message != NULL ? hg_fault(rule, id, finding->step, "%s", finding->message)
                     : damaged                ? hg_fault_damage(rule, id, finding->step, damage)
                                              : hg_fault_ending(rule, id, script, trace);
    if (finding->expected != NULL)
        hg_expected(fault, "%s", finding->expected);
    if (finding->actual != NULL)
        hg_actual(fault, "%s", finding->actual);
    if (finding->before != NULL) {
        int64_t origin = (int64_t)HG_BREAK_BASE + script->break_offset;
        draw(fault, HG_EXPECTED, origin, finding->before, &finding->expected_part);
        draw(fault, HG_ACTUAL, origin, finding->before, &finding->actual_part);
    }
    return fault;
}

static void charge(HgRule *rule, Check check, const Finding *finding, const HgScript *script, const HgTrace *trace)
{
    HgFault *fault = verdict_report(rule, checks[check].id, finding, script, trace);
    const char *hint = finding->kind == FINDING_MISPLACED ? checks[check].misplaced_hint
                       : finding->kind == FINDING_CORRUPT ? checks[check].corrupt_hint
                                                          : NULL;
    if (hint != NULL)
        hg_hint(fault, "%s", hint);
}

void verdict_judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    Check own = check_of(rule);
    g_auto(Review) review = review_trace(layout_of(rule), script, trace);
    for (guint i = 0; i < review.findings->len; i++) {
        const Finding *finding = review.findings->pdata[i];
        bool ended = finding->kind == FINDING_CORRUPT && trace->ending != NULL;
        Check check = finding->kind == FINDING_PLAIN ? finding->check : payer(rule, finding, ended);
        if (check != CHECK_COUNT)
            charge(rule, check, finding, script, trace);
        bool shows_enough = own != CHECK_COUNT && checks[own].works_anywhere && check != CHECK_ALLOCATE;
        if (finding->kind == FINDING_CORRUPT || (finding->kind == FINDING_MISPLACED && !shows_enough))
            hg_blocked(rule);
    }
}
