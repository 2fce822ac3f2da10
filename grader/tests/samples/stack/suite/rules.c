#include "heapgrade/suite.h"

static const HgOpType op_types[] = {{"take", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}}};

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    (void)script;
    for (size_t i = 0; i < trace->done; i++) {
        if (trace->steps[i].damage.kind != HG_DAMAGE_NONE)
            hg_fault_damage(rule, "disjoint", i, &trace->steps[i].damage);
        if (trace->steps[i].value[0] == 0)
            hg_fault(rule, "many", i, "The request failed.");
    }
}

static const HgModel model = {.op_types = op_types, .op_type_count = 1, .judge = judge};

static HgScript *generate(HgRule *rule, int blocks)
{
    HgScript *script = hg_script_new();
    for (int block = 0; block < blocks; block++)
        hg_add(script, 0, block, hg_random(rule, 1, 3000));
    return script;
}

HG_RULE(stack, disjoint, .model = &model)
{
    hg_try_text(rule, "take a 1; take b 9; take c 8");
    hg_try_generated(rule, generate(rule, 80));
}

HG_RULE(stack, many, .model = &model)
{
    hg_try_generated(rule, generate(rule, 300));
}

HG_RULE(stack, memcheck, .model = &model, .memcheck = true)
{
    hg_try_text(rule, "take a 8; take b 8");
}
