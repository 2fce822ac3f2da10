#include "heap/judge.h"

#include "heap/edges.h"
#include "heap/policy.h"
#include "heap/safety.h"

static void set_live(State *state, int64_t address, int64_t size)
{
    Live *live = state_live(state, state->op->arg[0]);
    state->live_bytes += size - live->size;
    if (!state->has_refused)
        state->most_live_bytes = MAX(state->most_live_bytes, state->live_bytes);
    *live = (Live){address, size};
}

static void judge_free(State *state, HeapRule origin)
{
    Live freed = *state_live(state, state->op->arg[0]);
    const Range *range = memory_range(&state->memory, freed.address, 1);
    if (freed.address == 0)
        return;
    if (range != NULL && range_is_apart(range))
        state_violate(state, RULE_MAPPED, 0, EFFECT_NONE, "does not unmap the block");
    set_live(state, 0, 0);
    map_release(&state->map, state->op->arg[0], origin);
    edges_judge(state, op_frees(state->op) ? RULE_FREE_RESULT : RULE_REALLOC_ZERO);
}

static void judge_place(State *state, int64_t address, int64_t bytes)
{
    const HgOp *op = state->op;
    const Range *range = memory_range(&state->memory, address, bytes);
    Block used = {address, .name = op->arg[0], .asked = bytes, .range = range->start};
    if (op->code != HEAP_REALLOC && range_is_apart(range) != op_is_mapped(op))
        state_violate(state, RULE_MAPPED, 0, EFFECT_NONE, "%s the block from mmap",
                      op_is_mapped(op) ? "does not get" : "gets")
            ->key = op->code == HEAP_CALLOC ? "memory.calloc_mmap_from" : "memory.mmap_from";
    if (range_is_apart(range)) {
        map_release(&state->map, op->arg[0], RULE_REALLOC);
        return;
    }
    /* A request for nothing may take any room, or none. */
    if (bytes == 0)
        map_loosen(&state->map);
    else if (op->code == HEAP_REALLOC)
        policy_judge_resize(state, address);
    else
        policy_judge_request(state, address);
    policy_judge_spacing(state);
    (op->code == HEAP_REALLOC ? map_resize : map_take)(&state->map, used);
    memory_note_block(&state->memory, address, bytes);
}

static void judge_request(State *state)
{
    int64_t address = state->step->value[HEAP_RESULT];
    int64_t bytes = op_bytes(state->op);
    state->has_refused |= address == 0 && bytes > 0;
    if (bytes <= 0)
        edges_judge(state, op_rule(state->op));
    else if (address == 0 && !policy_judge_refusal(state))
        edges_judge(state, RULE_OUT_OF_MEMORY);
    /* A realloc that fails may still have merged the block with its neighbours. */
    if (address == 0 && state->op->code == HEAP_REALLOC && state->policy_stopped_by == RULE_COUNT)
        state->policy_stopped_by = RULE_OUT_OF_MEMORY;
    if (address == 0 || bytes < 0 || state->is_over)
        return;
    if (bytes == 0 && memory_range(&state->memory, address, 0) == NULL)
        return;
    safety_judge_block(state, address, bytes);
    if (state->is_over)
        return;
    judge_place(state, address, bytes);
    set_live(state, address, bytes);
}

static void judge_call(State *state)
{
    const HgOp *op = state->op;
    if (op->code == HEAP_REALLOC && state_live(state, op->arg[0])->address == 0)
        return;
    if (op->code == HEAP_INIT)
        edges_judge_init(state);
    else if (op_frees(op) || op_rule(op) == RULE_REALLOC_ZERO)
        judge_free(state, op_frees(op) ? RULE_REUSE : RULE_REALLOC_ZERO);
    else if (op_allocates(op))
        judge_request(state);
    else if (op->code == HEAP_STATISTICS)
        edges_judge_statistics(state);
    else if (op->code == HEAP_CHURN)
        edges_judge_churn(state);
    else if (op->code != HEAP_DENY_MEMORY && op->code != HEAP_ALLOW_MEMORY)
        edges_judge(state, op_rule(op));
}

static void judge_ending(State *state)
{
    const HgOp *op = state->op;
    int64_t address = state->step->value[HEAP_RESULT];
    bool is_request = op_allocates(op) && op_bytes(op) > 0;
    bool is_full = is_request && (state->memory.was_refused || policy_may_be_full(state));
    HeapRule edge = is_full ? RULE_OUT_OF_MEMORY : op_rule(op);
    /* The probe may have crashed on filling a block that the call did return. */
    if (is_request && address != 0 && !is_full)
        safety_judge_block(state, address, op_bytes(op));
    if (state->is_over)
        return;
    if (state->step->done && edges_cover(edge))
        edges_judge(state, edge);
    else
        safety_judge_ending(state, edge);
    state->is_over = true;
}

static void forget_lost_blocks(State *state)
{
    for (const Block *block = map_before(&state->map, NULL); block != NULL;) {
        const Block *before = map_before(&state->map, block);
        int64_t overhead = state->map.is_exact ? state->map.layout->overhead : 0;
        if (block_is_free(block) && memory_range(&state->memory, block->address, block->size - overhead) == NULL) {
            map_loosen(&state->map);
            map_remove(&state->map, block);
        }
        block = before;
    }
}

static void enter_step(State *state, size_t index)
{
    state->index = state->map.step = index;
    state->op = &state->script->ops[index];
    state->step = &state->trace->steps[index];
    HeapRule call = state->op->code == HEAP_INIT && index > 0 ? RULE_INIT_AGAIN : op_rule(state->op);
    state->calls |= call != RULE_COUNT ? RULE_BIT(call) : 0;
    state->calls |=
        state->op->code == HEAP_REALLOC || state->op->code == HEAP_REALLOC_NULL ? RULE_BIT(RULE_REALLOC) : 0;
    state->calls |= op_allocates(state->op) && op_is_mapped(state->op) ? RULE_BIT(RULE_MAPPED) : 0;
    state->has_freed |= op_frees(state->op);
}

static void judge_step(State *state)
{
    if (!state->step->done || state->step->value[HEAP_STOP] != 0) {
        judge_ending(state);
        return;
    }
    state->situations |= situations_met(&state->map, state->op);
    judge_call(state);
    if (!state->is_over)
        safety_judge_contents(state);
    if (state->memory.shrank)
        forget_lost_blocks(state);
}

/* Steps that ran at once have no order. With the frees first, two blocks overlap only if they do in every order. */
static size_t judge_concurrent_part(State *state, size_t first)
{
    size_t end = first;
    for (; end < state->script->count && state->script->ops[end].thread != 0; end++)
        memory_follow(&state->memory, &state->trace->steps[end]);
    state->calls |= RULE_BIT(RULE_THREADS);
    state->policy_stopped_by = RULE_THREADS;
    if (state->trace->done < end) {
        enter_step(state, state->trace->done);
        safety_judge_ending(state, RULE_THREADS);
    }
    for (int pass = 0; pass < 2; pass++) {
        for (size_t index = first; index < end && !state->is_over; index++) {
            enter_step(state, index);
            if (op_frees(state->op) == (pass == 0))
                judge_step(state);
        }
    }
    return end;
}

State *judge_trace(const HgScript *script, const HgTrace *trace, const Layout *layout, const Known *known)
{
    State *state = state_new(script, trace, layout, known);
    for (size_t index = 0; index < script->count && !state->is_over;) {
        if (script->ops[index].thread != 0) {
            index = judge_concurrent_part(state, index);
            continue;
        }
        enter_step(state, index++);
        memory_follow(&state->memory, state->step);
        judge_step(state);
    }
    return state;
}
