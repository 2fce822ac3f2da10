#include "heap/state.h"

#include "common/list.h"
#include "core/internal.h"
#include "heapgrade/threads.h"

static void violation_free(void *pointer)
{
    Violation *violation = pointer;
    g_free(violation->deed);
    map_clear(&violation->before);
    g_free(violation);
}

State *state_new(const HgScript *script, const HgTrace *trace, const Layout *layout, const Known *known)
{
    State *state = g_new(State, 1);
    *state = (State){script,
                     trace,
                     known,
                     .memory = memory_new(),
                     .map = map_new(layout),
                     .live = g_array_new(FALSE, TRUE, sizeof(Live)),
                     .violations = g_ptr_array_new_with_free_func(violation_free),
                     .policy_stopped_by = RULE_COUNT,
                     .stopped_by = RULE_COUNT};
    return state;
}

void state_free(State *state)
{
    memory_clear(&state->memory);
    map_clear(&state->map);
    g_array_unref(state->live);
    g_ptr_array_unref(state->violations);
    g_free(state);
}

Live *state_live(State *state, int64_t name)
{
    if (name >= state->live->len)
        g_array_set_size(state->live, (guint)name + 1);
    return &g_array_index(state->live, Live, name);
}

Violation *state_violate(State *state, HeapRule rule, RuleSet suspects, Effect effect, const char *format, ...)
{
    Violation *violation = g_new(Violation, 1);
    *violation = (Violation){blame_rule(state->known, rule, suspects, effect), effect, .step = state->index};
    va_list arguments;
    va_start(arguments, format);
    violation->deed = format != NULL ? g_strdup_vprintf(format, arguments) : NULL;
    va_end(arguments);
    g_ptr_array_add(state->violations, violation);
    /* After a wrong choice among free blocks, the map can still follow. */
    if (effect == EFFECT_POLICY && violation->rule != RULE_FIT)
        state->policy_stopped_by = violation->rule;
    if (effect == EFFECT_HARM) {
        state->stopped_by = violation->rule;
        state->is_over = true;
    }
    return violation;
}

RuleSet state_harm_suspects(const State *state)
{
    RuleSet of_free = state->has_freed ? RULE_BIT(RULE_REUSE) | RULE_BIT(RULE_FIT) : 0;
    return state->calls | state->map.exercised | of_free | RULE_BIT(RULE_ALLOCATE) | RULE_BIT(RULE_INTACT);
}

void state_draw(const State *state, Violation *violation, int64_t expected, int64_t actual)
{
    violation->before = map_copy(&state->map);
    violation->origin = memory_origin(&state->memory);
    violation->expected = (Block){expected, .name = state->op->arg[0], .asked = op_bytes(state->op)};
    violation->actual = violation->expected;
    violation->actual.address = actual;
}

static void draw(HgFault *fault, HgSide side, const Violation *violation, Block placed)
{
    Map map = map_copy(&violation->before);
    if (placed.address != 0)
        (map_named(&map, placed.name) != NULL ? map_resize : map_take)(&map, placed);
    FOR_EACH_BLOCK (block, &map) {
        const Block *first = block;
        /* An open map keeps one stretch of free memory in pieces, by how sure each is. */
        for (const Block *next = map_next(&map, block);
             !map.is_exact && block_is_free(first) && block_is_free(next) && next->address == block_end(block);
             next = map_next(&map, block))
            block = next;
        /* What the student's code made of a block that it passed over is not known. */
        bool is_passed_over = side == HG_ACTUAL && first->address == violation->expected.address;
        const char *label = !block_is_free(first) ? hg_block_name(first->name) : is_passed_over ? "not used" : NULL;
        if (block_end(block) > first->address)
            hg_draw(fault, side, first->address - violation->origin, block_end(block) - first->address,
                    !block_is_free(first), label);
    }
    map_clear(&map);
}

static HgFault *fault_of(const State *state, HgRule *rule, const char *check, const Violation *violation)
{
    const HgStep *step = &state->trace->steps[violation->step];
    if (violation->deed == NULL && !step->done)
        return (script_is_concurrent(state->script) ? hg_fault_thread_ending
                                                    : hg_fault_ending)(rule, check, state->script, state->trace);
    if (violation->deed == NULL)
        return hg_fault_damage(rule, check, violation->step, &step->damage);
    g_autofree char *op = op_text(hg_model(rule), &state->script->ops[violation->step]);
    const char *value = violation->key != NULL ? description_text(&lab.says, violation->key) : NULL;
    /* The code is the lecturer's own, so the description may be what is wrong. */
    if (value != NULL && json_is_true(json_object_get(plan_get(), "strict")))
        return hg_fault(rule, check, violation->step, "at '%s', your solution %s; `%s` says %s", op, violation->deed,
                        violation->key, value);
    HgFault *fault = hg_fault(rule, check, violation->step, "At '%s', your code %s.", op, violation->deed);
    if (step->value[HEAP_STOP] != 0)
        hg_log(fault, step->errors);
    return fault;
}

void state_report(const State *state, HgRule *rule)
{
    FOR_EACH (const Violation, violation, state->violations) {
        const char *check = lab.checks[blame_payer(violation->rule, violation->effect)];
        if (check == NULL)
            continue;
        HgFault *fault = fault_of(state, rule, check, violation);
        if (violation->hint != NULL)
            hg_hint(fault, "%s", violation->hint);
        if (violation->before.blocks != NULL)
            draw(fault, HG_ACTUAL, violation, violation->actual);
        if (violation->expected.address != 0)
            draw(fault, HG_EXPECTED, violation, violation->expected);
    }
}
