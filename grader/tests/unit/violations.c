/* The choice of the one violation that each check reports. */
#include "core/violations.h"

enum {
    ROUNDS = 300,
    MOST_OFFERS = 12,
    NO_SCRIPT = -1
};

static HgRule rules[] = {{.check = "split"}, {.check = "merge"}, {.check = "fit"}};
static HgRule *const split = &rules[0];
static HgRule *const merge = &rules[1];

/* A rule `finder` saw the check of the rule `broken` fail at `step`. */
typedef struct {
    HgRule *finder;
    HgRule *broken;
    int step;
    bool generated;
    bool every_seed;
    HgFault fault;
} Offer;

static void judge_nothing(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
}

/* Lets go of each trial at once, as the kit does, so that the sanitizers see a violation that does not share it. */
static void offer_to(GArray *violations, Offer *offer)
{
    g_autoptr(HgScript) script = hg_script_new();
    g_autoptr(HgTrace) trace = trace_new(0);
    g_autoptr(Trial) trial = offer->step != NO_SCRIPT ? trial_judge(offer->finder, script, trace, judge_nothing) : NULL;
    offer->fault = (HgFault){.check = offer->broken->check, .step = offer->step};
    violations_keep_clearest(violations,
                             (Violation){offer->finder, trial, &offer->fault, offer->generated, offer->every_seed});
}

static Violation choose(Offer *first, Offer *second)
{
    g_autoptr(GArray) violations = violations_new();
    offer_to(violations, first);
    offer_to(violations, second);
    cr_assert_eq(violations->len, 1);
    return g_array_index(violations, Violation, 0);
}

static void expect_clearer(Offer better, Offer worse)
{
    cr_assert_eq(choose(&better, &worse).fault, &better.fault);
    cr_assert_eq(choose(&worse, &better).fault, &better.fault);
}

Test(violations, a_fixed_script_beats_any_generated_one)
{
    expect_clearer((Offer){merge, split, HG_MAX_OPS - 1}, (Offer){split, split, 0, .generated = true});
}

Test(violations, the_checks_own_rule_beats_any_other)
{
    expect_clearer((Offer){split, split, HG_MAX_OPS - 1}, (Offer){merge, split, 0});
}

Test(violations, an_earlier_step_beats_a_later_one_and_no_script_beats_both)
{
    expect_clearer((Offer){split, split, 3}, (Offer){split, split, 4});
    expect_clearer((Offer){split, split, NO_SCRIPT}, (Offer){split, split, 0});
}

Test(violations, of_two_equals_the_first_stays)
{
    Offer first = {split, split, 3};
    Offer second = first;
    cr_assert_eq(choose(&first, &second).fault, &first.fault);
}

Test(violations, a_check_fails_under_every_seed_if_any_of_its_violations_does)
{
    Offer clear = {split, split, 1};
    Offer unclear = {merge, split, 9, .every_seed = true};
    cr_assert(choose(&clear, &unclear).every_seed);
    cr_assert(choose(&unclear, &clear).every_seed);
    unclear.every_seed = false;
    cr_assert_not(choose(&clear, &unclear).every_seed);
}

static bool is_clearer(const Offer *left, const Offer *right)
{
    if (left->generated != right->generated)
        return right->generated;
    if ((left->finder == left->broken) != (right->finder == right->broken))
        return left->finder == left->broken;
    return left->step < right->step;
}

/* The check of `rule` must have its clearest offer among the violations once, or nothing if it had no offer. */
static void expect_clearest_kept(const GArray *violations, const Offer *offers, int count, const HgRule *rule)
{
    const Offer *clearest = NULL;
    bool every_seed = false;
    for (const Offer *offer = offers; offer < offers + count; offer++) {
        if (offer->broken == rule && (clearest == NULL || is_clearer(offer, clearest)))
            clearest = offer;
        every_seed |= offer->broken == rule && offer->every_seed;
    }
    int kept = 0;
    for (guint i = 0; i < violations->len; i++) {
        const Violation *violation = &g_array_index(violations, Violation, i);
        if (violation->fault->check != rule->check)
            continue;
        kept++;
        cr_assert(clearest != NULL && violation->fault == &clearest->fault);
        cr_assert_eq(violation->every_seed, every_seed);
        cr_assert_eq(violation->trial->script->count, 0);
    }
    cr_assert_eq(kept, clearest != NULL);
}

Test(violations, each_check_keeps_its_clearest_whatever_the_order)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < ROUNDS; round++) {
        /* The steps differ, so that no two offers are equally clear. */
        Offer offers[MOST_OFFERS];
        int order[MOST_OFFERS] = {0};
        int count = g_rand_int_range(random, 1, MOST_OFFERS + 1);
        for (int i = 0; i < count; i++) {
            offers[i] = (Offer){.step = i, .finder = &rules[g_rand_int_range(random, 0, G_N_ELEMENTS(rules))]};
            offers[i].broken = &rules[g_rand_int_range(random, 0, G_N_ELEMENTS(rules))];
            offers[i].generated = g_rand_boolean(random);
            offers[i].every_seed = g_rand_int_range(random, 0, 4) == 0;
            int place = g_rand_int_range(random, 0, i + 1);
            order[i] = order[place];
            order[place] = i;
        }
        g_autoptr(GArray) violations = violations_new();
        for (int i = 0; i < count; i++)
            offer_to(violations, &offers[order[i]]);
        for (size_t i = 0; i < G_N_ELEMENTS(rules); i++)
            expect_clearest_kept(violations, offers, count, &rules[i]);
    }
}
