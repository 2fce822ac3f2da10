/* Runs one script under many schedules: it decides which, how many, and what to do with a fault. The limits count runs
 * and not time, so the verdict is the same on any machine. */
#include "threads/parts.h"
#include "threads/search.h"

enum {
    SYSTEMATIC_RUNS = 80,
    RANDOM_RUNS = 8,
    /* Once an exercise has had this many runs, or a fault, each further script gets fewer, and none at random. */
    RUNS_PER_EXERCISE = 1000,
    LEAN_RUNS = 24
};

/* What is known about one module. */
typedef struct {
    bool not_held; /* it is left to the fallback */
    bool race_remarked;
} ModuleNotes;

typedef struct {
    HgRule *rule;
    HgScript *script; /* with the schedule of the latest run */
    bool generated;
    Search *search;
    guint runs;
    bool blocked;
    bool stopped;
    HgScript *racy; /* the first run with a data race, if any */
} Exploration;

/* A hash of each run so far. The kit remembers runs, so one that several rules ask for is counted once. */
static GHashTable *exercise_runs;

static void count_run(const HgRule *rule, const HgScript *script)
{
    if (exercise_runs == NULL)
        exercise_runs = g_hash_table_new(NULL, NULL);
    g_autofree char *text = script_text(hg_model(rule), script);
    g_hash_table_add(exercise_runs, GUINT_TO_POINTER(g_str_hash(text) ^ g_str_hash(rule->module)));
}

static ModuleNotes *notes_on(const HgRule *rule)
{
    static GHashTable *modules;
    if (modules == NULL)
        modules = g_hash_table_new(g_str_hash, g_str_equal);
    if (!g_hash_table_contains(modules, rule->module))
        g_hash_table_insert(modules, (void *)rule->module, g_new0(ModuleNotes, 1));
    return g_hash_table_lookup(modules, rule->module);
}

/* The checks that some schedule has already failed. Each needs only one fault. */
static GHashTable *charged_checks(void)
{
    static GHashTable *checks;
    if (checks == NULL)
        checks = g_hash_table_new(g_str_hash, g_str_equal);
    return checks;
}

static void charge(const Exploration *exploration, Trial *failing, const char *check)
{
    HgRule *rule = exploration->rule;
    g_hash_table_add(charged_checks(), g_strdup(check));
    bool shown = json_is_true(json_object_get(plan_check(check), "shown")) &&
                 !json_is_true(json_object_get(plan_get(), "first_failure"));
    g_autoptr(Trial) smallest = shown ? smallest_failure(rule, failing, check) : trial_share(failing);

    /* The run may fail other checks too, but those are shrunk separately. So judge it again, and keep only this
     * fault. */
    g_autoptr(Trial) offered = trial_judge(rule, smallest->script, smallest->trace, threads_judge);
    for (guint i = offered->faults->len; i > 0; i--) {
        if (offered->faults->pdata[i - 1] != trial_fault(offered, check))
            g_ptr_array_remove_index(offered->faults, i - 1);
    }
    violations_offer(rule, offered->faults->len > 0 ? offered : failing, exploration->generated);
}

static void fall_back(Exploration *exploration, const char *reason)
{
    exploration->stopped = true;
    if (notes_on(exploration->rule)->not_held)
        return;
    notes_on(exploration->rule)->not_held = true;
    hg_remark(
        exploration->rule,
        "Your code %s, so its threads were tested only by stress runs and Helgrind. What those find costs nothing.",
        reason);
    hg_flag(exploration->rule, "Thread safety was not decided: the code %s. See the remarks.", reason);
    fallback_helgrind(exploration->rule, exploration->script);
}

static bool may_go_on(const Exploration *exploration)
{
    return !exploration->stopped && hg_undecided(exploration->rule);
}

static void run_schedule(Exploration *exploration)
{
    HgRule *rule = exploration->rule;
    const HgScript *script = exploration->script;
    g_autoptr(Trial) trial = trial_run(rule, script, script->heavy ? PACE_HEAVY : PACE_NORMAL);
    bool first = exploration->runs++ == 0;
    count_run(rule, script);
    /* After a hang, the time limit is short. Try again with the full limit, so that slow code is not mistaken for code
     * that the scheduler cannot control. */
    if (trial->trace->hung && why_not_held(script, trial->trace) != NULL) {
        g_autoptr(HgTrace) patient = observe_afresh(rule, script, PACE_HEAVY);
        if (!patient->over_budget) {
            trial_free(trial);
            trial = trial_judge(rule, script, patient, threads_judge);
        }
    }
    const char *reason = why_not_held(script, trial->trace);
    if (reason != NULL) {
        fall_back(exploration, reason);
        return;
    }
    rule->hangs += trial->trace->hung;
    /* A script that cannot be judged even when its threads run one after another shows nothing about them. */
    exploration->blocked |= first && trial->blocked;
    exploration->stopped = exploration->blocked || trial->trace->over_budget || trial->trace->hung;
    if (first && trial->trace->over_budget && !exploration->generated)
        hg_skip(rule, "The test %s.", trial->trace->ending);
    for (guint i = 0; i < trial->faults->len; i++) {
        const HgFault *fault = trial->faults->pdata[i];
        if (!g_hash_table_contains(charged_checks(), fault->check))
            charge(exploration, trial, fault->check);
    }

    g_autoptr(History) history = history_new(trial->trace);
    search_learn(exploration->search, history);
    if (exploration->racy == NULL && history_data_race(history) != NULL)
        exploration->racy = hg_script_copy(script);
}

static void run_schedules(Exploration *exploration)
{
    bool lean = g_hash_table_size(charged_checks()) > 0 ||
                (exercise_runs != NULL && g_hash_table_size(exercise_runs) >= RUNS_PER_EXERCISE);
    GArray *schedule = exploration->script->schedule;
    while (exploration->runs < (lean ? LEAN_RUNS : SYSTEMATIC_RUNS) && may_go_on(exploration) &&
           search_next(exploration->search, schedule))
        run_schedule(exploration);
    for (int i = 0; i < RANDOM_RUNS && !lean && may_go_on(exploration); i++) {
        if (search_is_complete(exploration->search))
            break;
        search_draw(exploration->search, exploration->rule->random, schedule);
        run_schedule(exploration);
    }
}

/* When whole operations run one after another, none has to wait for a lock. So this works with any kind of lock. */
static bool run_in_order(const size_t *order, void *data)
{
    Exploration *exploration = data;
    schedule_serially(exploration->script, order);
    run_schedule(exploration);
    return !may_go_on(exploration) || exploration->runs >= LEAN_RUNS;
}

static void log_exploration(const Exploration *exploration)
{
    const char *path = g_getenv("HEAPGRADE_SCHEDULE_LOG");
    FILE *log = path != NULL ? fopen(path, "ae") : NULL;
    if (log == NULL)
        return;
    const char *outcome = search_is_complete(exploration->search) ? "complete" : "bounded";
    g_array_set_size(exploration->script->schedule, 0);
    g_autofree char *text = g_strdelimit(script_text(hg_model(exploration->rule), exploration->script), "\n", ';');
    fprintf(log, "%s\t%u\t%s\t%s\n", exploration->rule->check, exploration->runs,
            may_go_on(exploration) ? outcome : "stopped", text);
    fclose(log);
}

/* Returns whether the script could be judged. */
static bool explore(HgRule *rule, HgScript *script, bool generated)
{
    g_autoptr(Search) search = search_new();
    Exploration exploration = {.rule = rule, .script = script, .generated = generated, .search = search};
    ModuleNotes *notes = notes_on(rule);
    if (!notes->not_held && rule->fixed == 1 && !generated && g_getenv("HEAPGRADE_HELGRIND") != NULL)
        fallback_helgrind(rule, script);
    if (!notes->not_held)
        run_schedules(&exploration);
    if (notes->not_held) {
        exploration.stopped = false;
        exploration.runs = 0;
        hg_any_order(script, run_in_order, &exploration);
        fallback_stress(rule, script);
    } else if (exploration.racy != NULL && !notes->race_remarked && g_hash_table_size(charged_checks()) == 0) {
        notes->race_remarked = true;
        remark_on_race(rule, exploration.racy);
    }
    log_exploration(&exploration);
    if (exploration.racy != NULL)
        hg_script_free(exploration.racy);
    return !exploration.blocked;
}

/* A script that has no threads, or that must not run, is left to hg_try. */
static bool needs_exploring(HgRule *rule, const HgScript *script)
{
    rule->failed |= g_hash_table_contains(charged_checks(), rule->check);
    return hg_undecided(rule) && script_is_concurrent(script) && rule_accepts(rule, script);
}

void hg_explore(HgRule *rule, HgScript *fixed)
{
    if (!needs_exploring(rule, fixed)) {
        hg_try(rule, fixed);
        return;
    }
    rule->fixed++;
    rule->blocked += !explore(rule, fixed, false);
    hg_script_free(fixed);
}

void hg_explore_generated(HgRule *rule, HgScript *generated)
{
    if (!needs_exploring(rule, generated)) {
        hg_try_generated(rule, generated);
        return;
    }
    explore(rule, generated, true);
    hg_script_free(generated);
}

void hg_explore_text(HgRule *rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    hg_explore(rule, hg_script_of(rule, "%s", text));
}
