/* Shrinks scripts for an imaginary allocator, whose one bug each test chooses. */
#include "core/internal.h"

enum {
    OP_SETUP,
    OP_MALLOC,
    OP_FREE
};

enum {
    AMPLE_ATTEMPTS = 100000,
    ROUNDS = 150,
    LONGEST_SCRIPT = 60,
    LARGEST_SIZE = 1000
};

/* A request goes wrong once there have been `frees` frees and the live blocks hold more than `bytes`. */
typedef struct {
    int frees;
    int64_t bytes;
    bool needs_odd_break;
    bool short_scripts_hang;
} Bug;

static Bug bug;
static guint runs;

/* One setup, at the start, and no block is freed twice. */
static bool is_valid(HgRule *rule, const HgScript *script)
{
    bool freed[LONGEST_SCRIPT] = {false};
    for (size_t step = 0; step < script->count; step++) {
        const HgOp *op = &script->ops[step];
        if ((op->code == OP_SETUP) != (step == 0) || (op->code == OP_FREE && freed[op->arg[0]]))
            return false;
        if (op->code == OP_FREE)
            freed[op->arg[0]] = true;
    }
    return true;
}

/* Scripts that miss the bug fail the check "other", which must not lure the shrinker away. */
static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    int64_t sizes[LONGEST_SCRIPT] = {0};
    int64_t live = 0;
    int frees = 0;
    for (size_t step = 0; step < script->count; step++) {
        const HgOp *op = &script->ops[step];
        if (op->code == OP_FREE) {
            live -= sizes[op->arg[0]];
            frees++;
        } else if (op->code == OP_MALLOC) {
            sizes[op->arg[0]] = op->arg[1];
            live += op->arg[1];
            if (frees >= bug.frees && live > bug.bytes && (!bug.needs_odd_break || script->break_offset % 2 == 1))
                hg_fault(rule, "bug", step, "The request went wrong.");
        }
    }
    hg_fault(rule, trace->hung ? "bug" : "other", script->count - 1, "Something else went wrong.");
}

static const HgOpType op_types[] = {[OP_SETUP] = {"setup", {HG_ARG_NUMBER}},
                                    [OP_MALLOC] = {"malloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}},
                                    [OP_FREE] = {"free", {HG_ARG_BLOCK}}};
static const HgModel model = {.op_types = op_types, .op_type_count = G_N_ELEMENTS(op_types), .is_valid = is_valid};
static const HgRuleSpec spec = {.model = &model};
static HgRule bug_rule = {.spec = &spec, .check = "bug"};

static Trial *run(HgRule *rule, const HgScript *script, const char *check)
{
    cr_assert(rule_accepts(rule, script), "an invalid script was run");
    runs++;
    g_autoptr(HgTrace) trace = trace_new(script->count);
    trace->hung = bug.short_scripts_hang && script->count == 1;
    return trial_judge(rule, script, trace, judge);
}

static bool shows_bug(const HgScript *script)
{
    g_autoptr(Trial) trial = rule_accepts(&bug_rule, script) ? run(&bug_rule, script, "bug") : NULL;
    return trial != NULL && trial_fault(trial, "bug") != NULL;
}

static HgScript *shrunk(const HgScript *script, guint attempts)
{
    g_autoptr(Trial) failing = run(&bug_rule, script, "bug");
    runs = 0;
    g_autoptr(Trial) smallest = shrink(&bug_rule, failing, "bug", run, attempts);
    cr_assert_not_null(trial_fault(smallest, "bug"));
    return hg_script_copy(smallest->script);
}

static void expect_shrinks_to(const char *text, const char *expected)
{
    g_autoptr(HgScript) script = hg_script_of(&bug_rule, "%s", text);
    g_autoptr(HgScript) result = shrunk(script, AMPLE_ATTEMPTS);
    g_autofree char *actual = g_strdelimit(script_text(&model, result), "\n", ';');
    cr_assert_str_eq(actual, expected);
}

Test(shrink, drops_needless_steps_lowers_sizes_and_renames_blocks)
{
    bug = (Bug){.frees = 1, .bytes = 99};
    expect_shrinks_to("setup 4096; malloc k 30; malloc m 7; free m; malloc z 731; free k; malloc q 5",
                      "setup 4096;malloc a 1;free a;malloc b 100;");
}

Test(shrink, drops_only_the_settings_that_the_bug_does_not_need)
{
    bug = (Bug){.bytes = 7};
    expect_shrinks_to("break-offset 3; tight-break; setup 64; malloc a 50", "setup 64;malloc a 8;");
    bug.needs_odd_break = true;
    expect_shrinks_to("break-offset 3; tight-break; setup 64; malloc a 50", "break-offset 3;setup 64;malloc a 8;");
}

Test(shrink, does_not_trade_a_wrong_result_for_a_hang)
{
    bug = (Bug){.bytes = 7, .short_scripts_hang = true};
    expect_shrinks_to("setup 64; malloc a 50", "setup 64;malloc a 8;");
}

static HgScript *random_script(GRand *random)
{
    HgScript *script = hg_script_new();
    hg_add(script, OP_SETUP, 4096);
    g_autoptr(GArray) live = g_array_new(FALSE, FALSE, sizeof(int64_t));
    for (int64_t block = g_rand_int_range(random, 2, LONGEST_SCRIPT); block > 0; block--) {
        if (live->len > 0 && g_rand_int_range(random, 0, 3) == 0) {
            guint index = g_rand_int_range(random, 0, (gint32)live->len);
            hg_add(script, OP_FREE, g_array_index(live, int64_t, index));
            g_array_remove_index_fast(live, index);
        } else {
            hg_add(script, OP_MALLOC, block, g_rand_int_range(random, 1, LARGEST_SIZE));
            g_array_append_val(live, block);
        }
    }
    return script;
}

/* Chooses random bugs, and calls `property` with a script that shows each. */
static void for_failing_scripts(void (*property)(const HgScript *script))
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int found = 0; found < ROUNDS;) {
        bug = (Bug){.frees = g_rand_int_range(random, 0, 4)};
        bug.bytes = g_rand_int_range(random, 0, 4 * LARGEST_SIZE);
        g_autoptr(HgScript) script = random_script(random);
        if (shows_bug(script)) {
            property(script);
            found++;
        }
    }
}

static void stays_within_attempts(const HgScript *script)
{
    for (guint attempts = 0; attempts < 20; attempts += 3) {
        g_autoptr(HgScript) result = shrunk(script, attempts);
        cr_assert_leq(runs, attempts + 1, "only the renaming of blocks may take one more run");
        cr_assert_leq(result->count, script->count);
        cr_assert(shows_bug(result));
    }
}

Test(shrink, however_early_it_stops_the_script_is_valid_no_longer_and_still_fails)
{
    for_failing_scripts(stays_within_attempts);
}

static void needs_every_step(const HgScript *script)
{
    g_autoptr(HgScript) result = shrunk(script, AMPLE_ATTEMPTS);
    cr_assert(shows_bug(result));
    for (size_t step = 0; step < result->count; step++) {
        g_autoptr(HgScript) shorter = hg_script_copy(result);
        shorter->count--;
        memmove(&shorter->ops[step], &shorter->ops[step + 1], (shorter->count - step) * sizeof(HgOp));
        cr_assert_not(shows_bug(shorter), "step %zu is not needed", step);
    }
}

Test(shrink, no_single_step_of_the_result_can_be_dropped)
{
    for_failing_scripts(needs_every_step);
}

static void is_repeatable(const HgScript *script)
{
    g_autoptr(HgScript) first = shrunk(script, AMPLE_ATTEMPTS);
    g_autoptr(HgScript) second = shrunk(script, AMPLE_ATTEMPTS);
    g_autofree char *first_text = script_text(&model, first);
    g_autofree char *second_text = script_text(&model, second);
    cr_assert_str_eq(first_text, second_text);
}

Test(shrink, the_same_script_always_gives_the_same_result)
{
    for_failing_scripts(is_repeatable);
}
