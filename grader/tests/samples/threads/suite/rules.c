#include "heapgrade/threads.h"

static const HgOpType op_types[] = {{"open", {HG_ARG_NONE}}, {"take", {HG_ARG_NONE}}};

static bool is_valid(HgRule *rule, const HgScript *script)
{
    (void)rule;
    for (size_t step = 0; step < script->count; step++) {
        if ((script->ops[step].code == 0) != (step == 0))
            return false;
    }
    return script->ops[0].thread == 0;
}

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    if (trace->ending == NULL && !hg_is_serial(rule, script, trace, NULL, NULL))
        hg_fault(rule, NULL, script->count - 1, "No serial order gives these tickets and this output.");
}

static const HgModel model = {.op_types = op_types, .op_type_count = 2, .is_valid = is_valid, .judge = judge};

static void explore(HgRule *rule)
{
    hg_explore_text(rule, "open; 1: take; 1: take; 2: take; take");
    hg_explore_text(rule, "open; 1: take; 2: take; 3: take");
}

HG_RULE(c, atomic, .model = &model)
{
    explore(rule);
}

HG_RULE(cxx, atomic, .model = &model)
{
    explore(rule);
}
