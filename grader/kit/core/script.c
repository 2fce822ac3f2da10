/* Owns scripts as values. */
#include "core/internal.h"

HgScript *hg_script_new(void)
{
    HgScript *script = g_new0(HgScript, 1);
    script->schedule = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    return script;
}

HgScript *hg_script_copy(const HgScript *script)
{
    HgScript *copy = g_memdup2(script, sizeof *script);
    copy->ops = g_memdup2(script->ops, script->count * sizeof(HgOp));
    copy->capacity = script->count;
    copy->schedule = g_array_copy(script->schedule);
    return copy;
}

void hg_script_free(HgScript *script)
{
    if (script == NULL)
        return;
    g_array_unref(script->schedule);
    g_free(script->ops);
    g_free(script);
}

void hg_script_append(HgScript *script, HgOp op)
{
    if (script->count == script->capacity) {
        script->capacity = MAX(16, 2 * script->capacity);
        script->ops = g_renew(HgOp, script->ops, script->capacity);
    }
    script->ops[script->count++] = op;
}

const char *hg_block_name(int64_t block)
{
    if (block < 0 || block >= HG_MAX_BLOCKS)
        return "?";
    char name[8] = "";
    size_t at = sizeof name - 1;
    for (; block >= 0; block = block / 26 - 1)
        name[--at] = (char)('a' + block % 26);
    return g_intern_string(name + at);
}

bool script_is_concurrent(const HgScript *script)
{
    for (size_t i = 0; i < script->count; i++) {
        if (script->ops[i].thread != 0)
            return true;
    }
    return false;
}

bool script_is_well_formed(const HgModel *model, const HgScript *script)
{
    bool made[HG_MAX_BLOCKS] = {false};
    for (size_t step = 0; step < script->count; step++) {
        const HgOp *op = &script->ops[step];
        if (op->code >= model->op_type_count || model->op_types[op->code].name == NULL || op->thread > HG_MAX_THREADS)
            return false;
        const HgArgKind *kinds = model->op_types[op->code].args;
        for (size_t i = 0; i < HG_OP_ARGS; i++) {
            bool names_block = kinds[i] == HG_ARG_BLOCK || kinds[i] == HG_ARG_NEW_BLOCK;
            if (names_block && (op->arg[i] < 0 || op->arg[i] >= HG_MAX_BLOCKS))
                return false;
            if (kinds[i] == HG_ARG_BLOCK && !made[op->arg[i]])
                return false;
        }
        for (size_t i = 0; i < HG_OP_ARGS; i++) {
            if (kinds[i] == HG_ARG_NEW_BLOCK)
                made[op->arg[i]] = true;
        }
    }
    return script->count > 0 && script->count <= HG_MAX_OPS;
}
