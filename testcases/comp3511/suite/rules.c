/* The five hidden tests. Each runs smm on fixed and generated inputs, and compares the output byte for byte. The probe
 * performs the same operations too, because the heap can be wrong while the output is right. */
#include "generate.h"
#include "inspect.h"
#include "output.h"

#include <string.h>

typedef struct {
    unsigned cases; /* what this test answers for */
} HiddenTest;

static const HgOpType op_types[OP_COUNT] = {
    [OP_MALLOC] = {"malloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}},
    [OP_FREE] = {"free", {HG_ARG_BLOCK}},
};

/* Which test does wrong output fail? Usually the running one, which is NULL here. If the step is a case that belongs to
 * another test, it is that test. */
static const char *test_to_charge(HgRule *rule, unsigned cases, bool wrong_choice)
{
    const HiddenTest *test = hg_model(rule)->data;
    if ((cases & ~test->cases) == 0)
        return NULL;
    if ((cases & CASES_OF_GROWTH) != 0)
        return "growth";
    if ((cases & CASE_CHOICE) != 0 && wrong_choice)
        return "first-fit";
    if ((cases & CASES_OF_SPLIT) != 0)
        return "split";
    return (cases & CASE_CHOICE) != 0 ? "first-fit" : "free";
}

static const char *test_of_flaw(const Flaw *flaw)
{
    return flaw->kind == FLAW_NO_HEAP ? NULL : flaw->kind == FLAW_BREAK ? "growth" : "pointers";
}

static bool strays_from_test(HgRule *rule, const HgScript *script)
{
    Heap heap = {0};
    for (size_t step = 0; step < script->count; step++) {
        if (test_to_charge(rule, heap_apply(&heap, &script->ops[step]).cases, false) != NULL)
            return true;
    }
    return false;
}

/* A crash loses the buffered output, so only the probe can tell which step was to blame. */
static void report_ending(HgRule *rule, const HgScript *script, const char *ending, const Flaw *flaw)
{
    size_t step = flaw->kind != FLAW_NONE ? flaw->step : script->count - 1;
    Heap heap;
    Effect effect = heap_after(&heap, script, step);
    const char *check = test_to_charge(rule, effect.cases, false);
    if ((flaw->kind == FLAW_BREAK || flaw->kind == FLAW_POINTERS) && strays_from_test(rule, script))
        check = test_of_flaw(flaw);
    HgFault *fault = hg_fault(rule, check, script->count - 1, "smm %s", ending);
    if (flaw->kind == FLAW_ENDING && effect.path == PATH_SPLIT && strstr(ending, "SIGSEGV") != NULL)
        hg_hint(fault,
                "It happens in step %zu, which splits a block. Is the address of the rest counted in bytes? Adding n "
                "to a struct meta_data * moves it by 25 * n.",
                step + 1);
    else if (flaw->kind == FLAW_ENDING)
        hg_hint(fault, "It happens inside %s, in step %zu. Does each loop end at the dummy head?",
                effect.path == PATH_FREE ? "mm_free" : "mm_malloc", step + 1);
    else if (flaw->kind != FLAW_NONE)
        hg_hint(fault, "In step %zu, %s. Is that the cause?", step + 1, flaw->text);
}

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    Flaw flaw = inspect_trace(script, trace);
    if (trace->hung && flaw.kind == FLAW_ENDING) {
        report_ending(rule, script, trace->ending, &flaw);
        return;
    }
    g_autofree char *input = script_as_input(script);
    g_autoptr(HgProgramRun) run = hg_run_program(rule, "./smm", input);
    if (run->ending != NULL) {
        report_ending(rule, script, run->ending, &flaw);
        return;
    }
    g_autoptr(Difference) difference = output_compare(script, run->output);
    bool hidden_flaw = flaw.kind != FLAW_NONE && (difference == NULL || flaw.step < difference->step);
    if (hidden_flaw)
        hg_fault(rule, test_of_flaw(&flaw), flaw.step, "the output is right, but %s", flaw.text);
    /* In a script that mixes cases, an earlier flaw can show up in any of them. Do not fail a second test for it. */
    if (difference != NULL && !(hidden_flaw && strays_from_test(rule, script)))
        difference_report(rule, test_to_charge(rule, difference->effect.cases, difference_is_in_choice(difference)),
                          difference);
}

static char *write_input(HgRule *rule, const HgScript *script, const HgTrace *trace, char **command)
{
    g_autofree char *input = script_as_input(script);
    if (trace->memcheck_xml != NULL) {
        *command = g_strdup("valgrind ./smm");
        return g_steal_pointer(&input);
    }
    g_autoptr(HgProgramRun) run = hg_run_program(rule, "./smm", input);
    g_autoptr(Difference) difference = output_compare(script, run->output);
    if (difference != NULL || run->ending != NULL)
        *command = g_strdup("./smm");
    return g_steal_pointer(&input);
}

/* Dropping a step changes the sizes of later blocks, which can hide a fault that needs an exact size. So offer shorter
 * scripts that keep the size. */
static void simplify(HgRule *rule, const HgScript *script, GPtrArray *candidates)
{
    (void)rule;
    Heap heap = {0};
    for (size_t step = 0; step < script->count; step++) {
        Effect effect = heap_apply(&heap, &script->ops[step]);
        if (step < 3 || effect.path == PATH_GROW || effect.path == PATH_FREE)
            continue;
        /* The same request, on a heap that holds nothing but the block that it takes. */
        HgScript *alone = hg_script_new();
        hg_add(alone, OP_MALLOC, 0, script->ops[step].arg[1] + effect.spare);
        hg_add(alone, OP_FREE, 0);
        hg_add(alone, OP_MALLOC, 1, script->ops[step].arg[1]);
        g_ptr_array_add(candidates, alone);
    }
}

/* No comment line: the course's driver reads every word into a buffer of 10 bytes. */
#define MODEL_FOR(its_cases)                                                                                           \
    {                                                                                                                  \
        .op_types = op_types, .op_type_count = OP_COUNT, .is_valid = script_is_valid, .judge = judge,                  \
        .write = write_input, .simplify = simplify, .headerless = true, .data = &(const HiddenTest){its_cases},        \
    }

static const HgModel first_fit_model = MODEL_FOR(CASE_CHOICE | CASE_INNER_SPLIT);
static const HgModel split_model = MODEL_FOR(CASES_OF_SPLIT);
static const HgModel growth_model = MODEL_FOR(CASES_OF_GROWTH);
static const HgModel free_model = MODEL_FOR(CASE_NAME_REUSED);
static const HgModel plain_model = MODEL_FOR(0);

static void try_generated(HgRule *rule, unsigned cases, int scripts)
{
    for (int i = 0; i < scripts && hg_undecided(rule); i++)
        hg_try_generated(rule, generate_script(rule, cases, NAMES));
}

HG_RULE(smm, first_fit, .model = &first_fit_model)
{
    /* A later block fits better: loosely, exactly, without a split, or as well. */
    hg_try_text(rule, "malloc a 1000; free a; malloc b 600; free b; malloc c 100");
    hg_try_text(rule, "malloc a 1000; free a; malloc b 600; free b; malloc c 375");
    hg_try_text(rule, "malloc a 1000; free a; malloc b 600; free b; malloc c 365");
    hg_try_text(rule, "malloc a 1025; free a; malloc b 500; free b; malloc c 500");
    /* An earlier block is too small, by much or by a byte; the next search starts from the front again. */
    hg_try_text(rule, "malloc a 2000; free a; malloc b 300; free b; malloc c 301; malloc d 900; malloc e 300");
    /* The order of the frees does not count. */
    for (int order = 0; order < 2; order++)
        hg_try_text(rule,
                    "malloc a 3000; free a; malloc b 400; malloc c 100; malloc d 400; malloc e 100; free %s; free %s; "
                    "malloc f 400; malloc g 400",
                    order == 0 ? "b" : "d", order == 0 ? "d" : "b");
    /* The first fit is too small to split, and an earlier block is too small to use. */
    hg_try_text(rule, "malloc a 2000; free a; malloc b 100; malloc c 400; free b; free c; malloc d 390");
    try_generated(rule, CASE_CHOICE | CASE_INNER_SPLIT, 3);
}

HG_RULE(smm, split, .model = &split_model)
{
    static const int edges[] = {25, 24, 26, 0};
    for (size_t i = 0; i < G_N_ELEMENTS(edges); i++)
        hg_try_text(rule, "malloc a %d; free a; malloc b 100; free b", 100 + edges[i]);
    hg_try_text(rule, "malloc a 1000; free a; malloc b 300; free b; malloc c 100; free c");
    /* The rest is used to its last byte, and a block of 0 bytes is passed over. */
    hg_try_text(rule, "malloc a 27; free a; malloc b 1; malloc c 1; free b; free c; malloc d 1");
    hg_try_text(rule, "malloc a 1000; free a; malloc b 125; malloc c 850; free b; malloc d 100; free c; free d; "
                      "malloc e 100");

    /* One block, taken with each number of spare bytes in turn. */
    static const int spares[] = {1, 2, 8, 9, 12, 16, 17, 23, 24, 25, 26, 27, 32, 33, 41, 49, 50, 51, 64, 100, 149};
    HgScript *sweep = hg_script_of(rule, "malloc a 2000; free a");
    for (int i = 0, size = 2000; i < (int)G_N_ELEMENTS(spares); i++) {
        hg_add(sweep, OP_MALLOC, i + 1, size - spares[i]);
        hg_add(sweep, OP_FREE, i + 1);
        size -= spares[i] >= HEADER_BYTES ? spares[i] : 0;
    }
    hg_try(rule, sweep);
    try_generated(rule, CASES_OF_SPLIT, 3);
}

HG_RULE(smm, growth, .model = &growth_model)
{
    hg_try_text(rule, "malloc a 100; malloc b 200; malloc c 100; free b; free c; free a");
    /* Free blocks that are too small stay as they are: last, first, or side by side. */
    hg_try_text(rule, "malloc a 100; free a; malloc b 101");
    hg_try_text(rule, "malloc a 100; malloc b 100; free a; malloc c 110; malloc d 100");
    hg_try_text(rule, "malloc a 100; malloc b 100; malloc c 100; free a; free b; malloc d 150");
    /* After a split, and after a block was taken whole. */
    hg_try_text(rule, "malloc a 1000; free a; malloc b 300; malloc c 700; malloc d 675; malloc e 40; free c; free e");
    hg_try_text(rule, "malloc a 5000; malloc b 70000; malloc c 3000000; free c; malloc d 2000000; free b; free d");

    HgScript *many = hg_script_new();
    for (int name = 0; name < NAMES; name++)
        hg_add(many, OP_MALLOC, name, 400 + name);
    hg_add(many, OP_FREE, NAMES - 1);
    hg_try(rule, many);
    try_generated(rule, CASES_OF_GROWTH, 3);
}

HG_RULE(smm, free, .model = &free_model)
{
    /* Both parts of a block that was split, each freed and used again. */
    hg_try_text(rule, "malloc a 1000; free a; malloc b 300; malloc c 675; free c; malloc d 675; free b; malloc e 300; "
                      "free d; free e");
    /* Of equal blocks, only the named one; then with free blocks on both sides. */
    hg_try_text(rule, "malloc a 2000; free a; malloc b 200; malloc c 200; malloc d 200; free d; free b; free c");
    hg_try_text(rule, "malloc a 300; free a; malloc a 300; free a; malloc a 300; free a");

    HgScript *many = hg_script_of(rule, "malloc a 20000; free a");
    for (int name = 0; name < NAMES; name++)
        hg_add(many, OP_MALLOC, name, 200);
    for (int name = NAMES - 1; name >= 0; name--)
        hg_add(many, OP_FREE, name);
    for (int name = 0; name < NAMES; name++)
        hg_add(many, OP_MALLOC, name, 200);
    hg_try(rule, many);
    try_generated(rule, CASE_NAME_REUSED, 2);
}

/* The other tests fail this check when the probe sees a wrong pointer or header. This rule adds inputs that mix all the
 * cases. */
HG_RULE(smm, pointers, .model = &plain_model)
{
    hg_try_text(rule, "malloc a 1000; free a; malloc b 300; malloc c 675");
    try_generated(rule, ALL_CASES, 6);
}

HG_RULE(smm, memcheck, .model = &plain_model, .memcheck = true)
{
    hg_try_text(rule, "malloc a 200; malloc b 40; free a; malloc c 50; malloc d 120; free b; malloc e 41; free c");
}
