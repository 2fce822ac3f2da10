/* Makes a failing script as short and plain as it can. It drops operations, in large groups first (delta debugging),
 * and then lowers sizes. A change is kept if the script is valid and still fails the same check.
 *
 * The limits count attempts and not time, so a script shrinks in the same way on any machine. */
#include "core/internal.h"

enum {
    USUAL_ATTEMPTS = 600,
    MEMCHECK_ATTEMPTS = 8,
    /* Each attempt that hangs costs the short time limit. */
    HANGS_FOR_ONE_CHECK = 8,
    HANGS_FOR_ONE_EXERCISE = 24,
    /* A fixed script this short already has numbers that were chosen to be read. */
    READABLE_STEPS = 10,
    STEPS_PER_EXTRA_ATTEMPT = 100
};

typedef struct {
    HgRule *rule;
    const char *check;
    Retry *retry;
    Trial *best;
    guint attempts;
    guint hangs;
    GHashTable *tried;
} Search;

static guint exercise_hangs;

static bool may_go_on(const Search *search)
{
    return search->attempts > 0 && search->hangs < HANGS_FOR_ONE_CHECK &&
           (exercise_hangs < HANGS_FOR_ONE_EXERCISE || !search->best->trace->hung);
}

/* Takes over `candidate`, and returns whether it became the best. */
static bool attempt(Search *search, HgScript *candidate)
{
    g_autoptr(HgScript) owned = candidate;
    if (!may_go_on(search) || !rule_accepts(search->rule, candidate))
        return false;
    g_autofree char *text = script_text(hg_model(search->rule), candidate);
    if (!g_hash_table_add(search->tried, g_compute_checksum_for_string(G_CHECKSUM_MD5, text, -1)))
        return false;
    search->attempts -= (guint)MIN(search->attempts, 1 + MIN(candidate->count / STEPS_PER_EXTRA_ATTEMPT, 3));
    g_autoptr(Trial) trial = search->retry(search->rule, candidate, search->check);
    if (trial == NULL)
        return false;
    search->hangs += trial->trace->hung;
    exercise_hangs += trial->trace->hung;
    /* Candidates run under a short time limit, so a new hang may be only slow code. */
    if (trial_fault(trial, search->check) == NULL || (trial->trace->hung && !search->best->trace->hung))
        return false;
    trial_free(search->best);
    search->best = g_steal_pointer(&trial);
    return true;
}

static const HgArgKind *kinds_of(const Search *search, const HgOp *op)
{
    return hg_model(search->rule)->op_types[op->code].args;
}

/* The best script without steps [first, end), and without what uses the blocks that they made. */
static HgScript *without(const Search *search, size_t first, size_t end)
{
    HgScript *script = hg_script_copy(search->best->script);
    bool made[HG_MAX_BLOCKS] = {false};
    size_t kept = 0;
    for (size_t step = 0; step < script->count; step++) {
        HgOp op = script->ops[step];
        bool stays = step < first || step >= end;
        for (size_t i = 0; i < HG_OP_ARGS; i++)
            stays = stays && (kinds_of(search, &op)[i] != HG_ARG_BLOCK || made[op.arg[i]]);
        for (size_t i = 0; i < HG_OP_ARGS; i++) {
            if (kinds_of(search, &op)[i] == HG_ARG_NEW_BLOCK)
                made[op.arg[i]] = stays;
        }
        if (stays)
            script->ops[kept++] = op;
    }
    script->count = kept;
    return script;
}

static size_t length_of(const Search *search)
{
    return search->best->script->count;
}

static void cut_after_fault(Search *search)
{
    size_t end = trial_fault(search->best, search->check)->step + 1;
    if (end < length_of(search))
        attempt(search, without(search, end, length_of(search)));
}

static bool drop_steps(Search *search)
{
    size_t before = length_of(search);
    cut_after_fault(search);
    for (size_t width = MAX(1, length_of(search) / 2); width > 0 && may_go_on(search); width /= 2) {
        /* From the end, so that uses go before the blocks that they need. */
        for (size_t end = length_of(search); end > 0 && may_go_on(search);) {
            size_t first = end > width ? end - width : 0;
            /* Many assignments need their first step, which sets the heap up. */
            if (attempt(search, without(search, first, end)) ||
                (first == 0 && end > 1 && attempt(search, without(search, 1, end))))
                cut_after_fault(search);
            end = MIN(first, length_of(search));
        }
    }
    return length_of(search) < before;
}

static bool lower_size(Search *search, size_t step, size_t argument)
{
    int64_t size = search->best->script->ops[step].arg[argument];
    int64_t round = 1;
    while (round <= size / 10)
        round *= 10;
    const int64_t simpler[] = {1, 8, 100, round, size / round * round, size / 2};
    for (size_t i = 0; i < G_N_ELEMENTS(simpler); i++) {
        if (simpler[i] < 1 || simpler[i] >= size)
            continue;
        HgScript *candidate = hg_script_copy(search->best->script);
        candidate->ops[step].arg[argument] = simpler[i];
        if (attempt(search, candidate))
            return true;
    }
    return false;
}

static bool lower_sizes(Search *search)
{
    bool lowered = false;
    for (size_t step = 0; step < length_of(search) && may_go_on(search); step++) {
        for (size_t i = 0; i < HG_OP_ARGS && step < length_of(search); i++) {
            if (kinds_of(search, &search->best->script->ops[step])[i] == HG_ARG_SIZE)
                lowered |= lower_size(search, step, i);
        }
    }
    return lowered;
}

static bool simplify_by_model(Search *search)
{
    bool simplified = false;
    for (bool again = hg_model(search->rule)->simplify != NULL; again && may_go_on(search);) {
        g_autoptr(GPtrArray) candidates = g_ptr_array_new_with_free_func((GDestroyNotify)hg_script_free);
        hg_model(search->rule)->simplify(search->rule, search->best->script, candidates);
        again = false;
        for (guint i = 0; i < candidates->len && !again; i++)
            again = attempt(search, hg_script_copy(candidates->pdata[i]));
        simplified |= again;
    }
    return simplified;
}

static void drop_settings(Search *search)
{
    if (search->best->script->break_offset != 0) {
        HgScript *candidate = hg_script_copy(search->best->script);
        candidate->break_offset = 0;
        attempt(search, candidate);
    }
    if (search->best->script->tight_break) {
        HgScript *candidate = hg_script_copy(search->best->script);
        candidate->tight_break = false;
        attempt(search, candidate);
    }
}

/* Names the blocks a, b, c in the order in which they appear. */
static void rename_blocks(Search *search)
{
    g_autoptr(HgScript) script = hg_script_copy(search->best->script);
    g_autofree int64_t *names = g_new0(int64_t, HG_MAX_BLOCKS);
    int64_t named = 0;
    bool changed = false;
    for (HgOp *op = script->ops; op < script->ops + script->count; op++) {
        for (size_t i = 0; i < HG_OP_ARGS; i++) {
            if (kinds_of(search, op)[i] != HG_ARG_BLOCK && kinds_of(search, op)[i] != HG_ARG_NEW_BLOCK)
                continue;
            if (names[op->arg[i]] == 0)
                names[op->arg[i]] = ++named;
            changed |= op->arg[i] != names[op->arg[i]] - 1;
            op->arg[i] = names[op->arg[i]] - 1;
        }
    }
    search->attempts = 1;
    search->hangs = 0;
    g_hash_table_remove_all(search->tried);
    if (changed)
        attempt(search, g_steal_pointer(&script));
}

static Trial *search_from(HgRule *rule, Trial *failing, const char *check, Retry *retry, guint attempts,
                          bool keep_readable)
{
    g_autoptr(GHashTable) tried = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *own_check = g_strdup(check);
    Search search = {rule, own_check, retry, trial_share(failing), attempts, 0, tried};
    bool was_quiet = rule->quiet;
    rule->quiet = true;
    drop_settings(&search);
    for (bool progress = true; progress && may_go_on(&search);) {
        progress = drop_steps(&search);
        if (keep_readable && length_of(&search) <= READABLE_STEPS)
            break;
        progress |= simplify_by_model(&search);
        progress |= lower_sizes(&search);
    }
    rename_blocks(&search);
    rule->quiet = was_quiet;
    return search.best;
}

Trial *shrink(HgRule *rule, Trial *failing, const char *check, Retry *retry, guint attempts)
{
    return search_from(rule, failing, check, retry, attempts, false);
}

static Trial *run_candidate(HgRule *rule, const HgScript *candidate, const char *check)
{
    (void)check;
    return trial_run(rule, candidate, candidate->heavy ? PACE_HEAVY : PACE_HURRIED);
}

Trial *shrink_sequential(HgRule *rule, Trial *failing, const char *check, bool generated)
{
    guint attempts = rule->spec->memcheck ? MEMCHECK_ATTEMPTS : USUAL_ATTEMPTS;
    return search_from(rule, failing, check, run_candidate, attempts, !generated);
}
