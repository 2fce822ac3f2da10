/* Owns faults and their evidence. Whatever text a suite passes on is cut to a size that a report can show. */
#include "core/internal.h"

#include "common/text.h"

#include <inttypes.h>

enum {
    MOST_LINES = 40,
    MOST_COLUMNS = 500,
    MOST_DRAWN = 512
};

static void set_excerpt(HgFault *fault, const char *key, const char *text)
{
    g_autofree char *excerpt = text_excerpt(text, MOST_LINES, MOST_COLUMNS);
    json_set_text(fault->evidence, key, excerpt);
}

#define SET_FORMATTED(fault, key, format)                                                                              \
    do {                                                                                                               \
        va_list arguments;                                                                                             \
        va_start(arguments, format);                                                                                   \
        g_autofree char *text = g_strdup_vprintf(format, arguments);                                                   \
        va_end(arguments);                                                                                             \
        set_excerpt(fault, key, text);                                                                                 \
    } while (0)

HgFault *hg_fault(HgRule *rule, const char *check, size_t step, const char *format, ...)
{
    HgFault *fault = g_new0(HgFault, 1);
    fault->check = g_strdup(check != NULL ? check : rule->check);
    fault->step = step;
    fault->evidence = json_object();
    SET_FORMATTED(fault, "message", format);
    if (plan_get() != NULL && plan_check(fault->check) == NULL)
        kit_die("%s charges a fault to '%s', which assignment.yaml does not list", rule->check, fault->check);
    if (rule->trial == NULL)
        violations_add(rule, fault);
    else
        g_ptr_array_add(trial_fault(rule->trial, fault->check) == NULL ? rule->trial->faults : rule->trial->spare,
                        fault);
    return fault;
}

void fault_free(void *pointer)
{
    HgFault *fault = pointer;
    g_free(fault->check);
    json_decref(fault->evidence);
    g_free(fault);
}

HgFault *hg_fault_ending(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace)
{
    size_t index = MIN(trace->done, script->count - 1);
    const HgStep *step = &trace->steps[index];
    g_autofree char *op = op_text(hg_model(rule), &script->ops[index]);
    HgFault *fault =
        step->damage.kind == HG_DAMAGE_UNUSABLE
            ? hg_fault(rule, check, index, "After '%s', block %s is not usable memory: on touching it, the program %s.",
                       op, hg_block_name(step->damage.block), trace->ending)
            : hg_fault(rule, check, index, "During '%s', your code %s.", op, trace->ending);
    g_autofree char *words = text_excerpt(step->errors[0] != '\0' || trace->hung ? step->errors : step->output, 6, 200);
    hg_log(fault, g_strstrip(words));
    return fault;
}

HgFault *hg_fault_damage(HgRule *rule, const char *check, size_t step, const HgDamage *damage)
{
    const char *name = hg_block_name(damage->block);
    switch (damage->kind) {
    case HG_DAMAGE_NOT_ZERO:
        return hg_fault(rule, check, step, "Byte %" PRId64 " of block %s is not zero.", damage->offset, name);
    case HG_DAMAGE_NOT_MOVED:
        return hg_fault(rule, check, step, "Block %s did not keep its contents, from byte %" PRId64 ".", name,
                        damage->offset);
    case HG_DAMAGE_UNUSABLE:
        return hg_fault(rule, check, step, "Block %s is not usable memory.", name);
    default:
        return hg_fault(rule, check, step, "Byte %" PRId64 " of block %s changed while the block was in use.",
                        damage->offset, name);
    }
}

void hg_expected(HgFault *fault, const char *format, ...)
{
    SET_FORMATTED(fault, "expected", format);
}

void hg_actual(HgFault *fault, const char *format, ...)
{
    SET_FORMATTED(fault, "actual", format);
}

void hg_hint(HgFault *fault, const char *format, ...)
{
    SET_FORMATTED(fault, "hint", format);
}

void hg_command(HgFault *fault, const char *format, ...)
{
    SET_FORMATTED(fault, "command", format);
}

void hg_log(HgFault *fault, const char *text)
{
    if (text[0] != '\0')
        set_excerpt(fault, "log", text);
}

void hg_draw(HgFault *fault, HgSide side, int64_t offset, int64_t size, bool used, const char *label)
{
    if (json_object_get(fault->evidence, "heap") == NULL)
        json_object_set_new(fault->evidence, "heap", json_pack("{s[]s[]}", "expected", "actual"));
    json_t *blocks =
        json_object_get(json_object_get(fault->evidence, "heap"), side == HG_EXPECTED ? "expected" : "actual");
    if (json_array_size(blocks) == MOST_DRAWN)
        return;
    json_t *block = json_pack("{sIsIsb}", "offset", (json_int_t)offset, "size", (json_int_t)size, "used", used);
    json_set_text(block, "label", label);
    json_array_append_new(blocks, block);
}
