#include "heap/safety.h"

#include <inttypes.h>

/* The array's own bounds are not known, so only the distance between blocks can show that it is too large. */
static bool outgrows_array(const Memory *memory, int64_t address, int64_t size)
{
    return lab.says.memory.from == FROM_STATIC_ARRAY && memory->highest != 0 &&
           MAX(memory->highest, address + size) - MIN(memory->lowest, address) > lab.says.memory.size;
}

void safety_judge_block(State *state, int64_t address, int64_t size)
{
    if (memory_range(&state->memory, address, size) == NULL) {
        state_violate(state, state->has_freed ? RULE_INTACT : RULE_ALLOCATE, state_harm_suspects(state), EFFECT_HARM,
                      memory_range(&state->memory, address, 1) != NULL
                          ? "returns a block that runs past the end of the heap"
                          : "returns an address outside the heap")
            ->key = "memory.from";
        return;
    }
    if (outgrows_array(&state->memory, address, size))
        state_violate(state, RULE_ALLOCATE, 0, EFFECT_NONE, "hands out more memory than the array has")->key =
            "memory.size";
    int64_t align = lab.says.align;
    if (align > 1 && size > 0 && address % align != 0)
        state_violate(state, RULE_ALIGN, 0, EFFECT_NONE,
                      "returns an address that is %" PRId64 " past a multiple of %" PRId64, address % align, align)
            ->key = "align";
    for (int64_t name = 0; name < state->live->len; name++) {
        const Live *other = state_live(state, name);
        if (name == state->op->arg[0] || other->address == 0 || address >= other->address + other->size ||
            other->address >= address + size)
            continue;
        state_draw(state,
                   state_violate(state, RULE_INTACT, state_harm_suspects(state), EFFECT_HARM,
                                 "returns memory that block %s is still using", hg_block_name(name)),
                   0, address);
        return;
    }
}

void safety_judge_contents(State *state)
{
    HgDamageKind damage = state->step->damage.kind;
    int64_t copied = state->step->value[HEAP_COPIED_PAST];
    if (damage == HG_DAMAGE_NOT_ZERO)
        state_violate(state, RULE_CALLOC, 0, EFFECT_NONE, NULL);
    else if (damage != HG_DAMAGE_NONE)
        state_violate(state, damage == HG_DAMAGE_NOT_MOVED ? RULE_REALLOC : RULE_INTACT, state_harm_suspects(state),
                      EFFECT_HARM, NULL);
    else if (state->op->code == HEAP_REALLOC && copied > 0 && copied <= HG_MAX_BLOCKS)
        state_violate(state, RULE_REALLOC, 0, EFFECT_NONE,
                      "reads past the end of the old block, and copies bytes of block %s", hg_block_name(copied - 1))
            ->hint = "How many bytes does the old block hold?";
}

/* The last of the rules that were at work in the script, the failing step included. */
static HeapRule rule_at_work(const State *state)
{
    RuleSet at_work = state->map.exercised;
    const Block *freed = op_frees(state->op) ? map_named(&state->map, state->op->arg[0]) : NULL;
    if (freed != NULL && (block_is_free(map_before(&state->map, freed)) || block_is_free(map_next(&state->map, freed))))
        at_work |= RULE_BIT(RULE_MERGE);
    FOR_EACH_BLOCK (block, &state->map) {
        if (op_allocates(state->op) && map_serves(&state->map, block, op_bytes(state->op)))
            at_work |= RULE_BIT(block->size > map_need(&state->map, op_bytes(state->op)) ? RULE_SPLIT : RULE_REUSE);
    }
    for (HeapRule rule = RULE_MERGE; rule >= RULE_REUSE; rule--) {
        if ((at_work & RULE_BIT(rule)) && lab_judges(rule))
            return rule;
    }
    return state->has_freed ? RULE_INTACT : RULE_ALLOCATE;
}

void safety_judge_ending(State *state, HeapRule rule)
{
    const int64_t *value = state->step->value;
    RuleSet suspects = state_harm_suspects(state);
    if (rule == RULE_COUNT)
        rule = rule_at_work(state);
    if (!state->step->done)
        state_violate(state, rule, suspects, EFFECT_HARM, NULL);
    else if (value[HEAP_STOP] == HEAP_EXITED)
        state_violate(state, rule, suspects, EFFECT_HARM, "calls exit with status %" PRId64, value[HEAP_EXIT_STATUS]);
    else
        state_violate(state, rule, suspects, EFFECT_HARM, "calls abort");
}
