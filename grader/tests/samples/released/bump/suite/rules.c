/* The model, which judges what any script did, and one rule for each check, which feeds it scripts. */
#include "../operations.h"

#include "heapgrade/suite.h"

static const HgOpType op_types[OP_COUNT] = {
    [OP_MALLOC] = {"malloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}},
};

static void judge_malloc(HgRule *rule, size_t index, const HgOp *op, const HgStep *step)
{
    int64_t address = step->value[0];
    if (address == 0)
        hg_fault(rule, "usable", index, "bump_malloc returned NULL, though there was memory.");
    else if (step->damage.kind != HG_DAMAGE_NONE)
        hg_fault_damage(rule, "usable", index, &step->damage);
    else if (address > step->break_after - op->arg[1])
        hg_fault(rule, "usable", index, "The block ends above the break.");
    else if (address % 8 != 0)
        hg_fault(rule, "aligned", index, "The address is %d above a multiple of 8.", (int)(address % 8));
}

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    for (size_t i = 0; i < trace->done; i++)
        judge_malloc(rule, i, &script->ops[i], &trace->steps[i]);
    if (trace->ending != NULL)
        hg_fault_ending(rule, "usable", script, trace);
}

static const HgModel model = {.op_types = op_types, .op_type_count = OP_COUNT, .judge = judge};

/* Fixed scripts come first, so that no verdict hangs on the seed. */
HG_RULE(bump, usable, .model = &model)
{
    hg_try_text(rule, "malloc a 1; malloc b 9; malloc c 5000; malloc d 16");
    for (int round = 0; round < 10; round++) {
        HgScript *script = hg_script_new();
        for (int block = 0; block < 50; block++)
            hg_add(script, OP_MALLOC, block, hg_random(rule, 1, 3000));
        hg_try_generated(rule, script);
    }
}

HG_RULE(bump, aligned, .model = &model)
{
    for (int size = 1; size <= 16; size++)
        hg_try_text(rule, "malloc a %d; malloc b 8", size);
}
