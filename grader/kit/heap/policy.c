#include "heap/policy.h"

#include "heap/fit.h"

#include <inttypes.h>

enum {
    /* Where the fit is open, a block need only serve a request of this part of its size. That suits a buddy system. */
    LOOSE_FACTOR = 4,
    /* And the heap may grow until such blocks are this part of it, and this large. That suits size classes. */
    IDLE_PART = 3,
    IDLE_BYTES = 32 << 10,
    RESERVE = 128,
    EVEN_SIZE = 16
};

static bool is_judged(const State *state)
{
    return state->policy_stopped_by == RULE_COUNT && lab_demands_reuse() && !op_is_mapped(state->op);
}

static RuleSet suspects_of(const State *state)
{
    return (state->calls | state->map.exercised | RULE_BIT(RULE_REUSE) | RULE_BIT(RULE_INTACT)) & ~RULE_BIT(RULE_FIT);
}

static int64_t offset_of(const State *state, int64_t address)
{
    return address - memory_origin(&state->memory);
}

static int64_t room_in(const State *state, const Block *block)
{
    return block->size - (state->map.is_exact ? state->map.layout->overhead : 0);
}

int64_t policy_reserve(const State *state)
{
    bool may_hold_tables = description_is_fixed(&lab.says) && !layout_is_exact(state->map.layout);
    return RESERVE + state->map.layout->overhead + (may_hold_tables ? lab.says.memory.size / 8 : 0);
}

/* Reports that a free block was passed over. The likeliest cause is that it was never made. */
static void report_unused(State *state, const Block *block, int64_t address, RuleSet more_suspects, const char *instead)
{
    HeapRule rule = block->origin == RULE_REUSE && more_suspects != 0 ? RULE_FIT : block->origin;
    if (rule == RULE_REUSE && (state->known->broken & RULE_BIT(RULE_FIT)))
        more_suspects = RULE_BIT(RULE_FIT);
    RuleSet suspects = suspects_of(state) | more_suspects;
    Violation *violation = NULL;
    if (rule == RULE_SPLIT && state->map.is_exact && blame_rule(state->known, rule, suspects, EFFECT_POLICY) == rule) {
        violation =
            state_violate(state, rule, suspects, EFFECT_POLICY,
                          "%s, because it leaves a remainder of %" PRId64 " unsplit", instead, room_in(state, block));
        violation->key = "split.least_remainder";
    } else {
        violation = state_violate(state, rule, suspects, EFFECT_POLICY,
                                  "%s, and not the %" PRId64 " bytes at offset %" PRId64 " that %s", instead,
                                  room_in(state, block), offset_of(state, block->address),
                                  rule == RULE_MERGE   ? "should be one free block"
                                  : rule == RULE_SPLIT ? "should have been split off"
                                                       : "are free");
        violation->key = violation->rule == RULE_FIT     ? "fit.policy"
                         : violation->rule == RULE_MERGE ? "merge"
                         : violation->rule == RULE_SPLIT ? "split.when"
                                                         : NULL;
    }
    state_draw(state, violation, block->address, address);
}

/* Where the fit is open: a block of those that could serve, if they are together too many for any right design. */
static const Block *idle_block(const State *state, int64_t bytes)
{
    int64_t idle[RULE_COUNT] = {0};
    const Block *largest[RULE_COUNT] = {NULL};
    FOR_EACH_BLOCK (block, &state->map) {
        bool is_twin = block->origin != RULE_SPLIT && block->origin != RULE_MERGE && block->asked == bytes;
        bool may_be_cut = lab.says.split.when == SPLIT_REQUIRED || block->origin == RULE_MERGE;
        if (!map_serves(&state->map, block, bytes) || !(is_twin || (may_be_cut && block->size >= LOOSE_FACTOR * bytes)))
            continue;
        idle[block->origin] += block->size;
        if (largest[block->origin] == NULL || block->size > largest[block->origin]->size)
            largest[block->origin] = block;
    }
    int64_t heap = memory_bytes(&state->memory) - (state->memory.fresh.end - state->memory.fresh.start);
    int64_t too_much = MAX(
        heap / IDLE_PART, lab.says.memory.size != NUMBER_OPEN ? MIN(IDLE_BYTES, lab.says.memory.size / 8) : IDLE_BYTES);
    for (HeapRule origin = 0; origin < RULE_COUNT; origin++) {
        if (idle[origin] >= too_much)
            return largest[origin];
    }
    return NULL;
}

static const Block *block_that_must_serve(const State *state)
{
    if (!is_judged(state))
        return NULL;
    return lab_is_strict() ? fit_choice(&state->map, op_bytes(state->op)) : idle_block(state, op_bytes(state->op));
}

static bool is_ample(const State *state, int64_t room)
{
    int64_t bytes = op_bytes(state->op);
    room -= policy_reserve(state);
    return lab_is_strict() ? room >= bytes : room >= LOOSE_FACTOR * bytes && room >= lab.says.memory.size / IDLE_PART;
}

static bool has_untouched_room(const State *state)
{
    if (!description_is_fixed(&lab.says))
        return !state->memory.was_refused &&
               (lab.says.memory.size == NUMBER_OPEN ||
                memory_bytes(&state->memory) + 2 * op_bytes(state->op) < lab.says.memory.size / 2);
    return is_ample(state, state->memory.highest == 0 ? lab.says.memory.size : memory_untouched(&state->memory));
}

/* The last block, if it must serve once it is merged with the untouched memory above it. */
static const Block *top_that_must_serve(const State *state)
{
    const Block *top = map_before(&state->map, NULL);
    bool merges = is_judged(state) && lab.says.merge == MERGE_BOTH && description_is_fixed(&lab.says) &&
                  block_is_free(top) && top->is_sure && !state->map.layout->descends;
    return merges && is_ample(state, state->memory.highest - top->address + memory_untouched(&state->memory)) ? top
                                                                                                              : NULL;
}

bool policy_may_be_full(const State *state)
{
    return !has_untouched_room(state) && block_that_must_serve(state) == NULL && top_that_must_serve(state) == NULL;
}

bool policy_judge_refusal(State *state)
{
    const Block *block = state->op->code != HEAP_REALLOC ? block_that_must_serve(state) : NULL;
    if (block != NULL) {
        report_unused(state, block, 0, 0, "returns NULL");
    } else if (has_untouched_room(state)) {
        /* In a heap that is all there from the start, the second block exists only if the first was split off. */
        bool needs_split = description_is_fixed(&lab.says) && state->memory.highest != 0 && lab_judges(RULE_SPLIT);
        /* Or a block of an odd size was too small, and its contents have overwritten the next header. */
        const Block *last = map_before(&state->map, NULL);
        HeapRule of_second = last != NULL && last->asked % EVEN_SIZE != 0 ? RULE_INTACT : RULE_SPLIT;
        HeapRule rule = state->has_freed ? RULE_REUSE : needs_split ? of_second : RULE_ALLOCATE;
        state_violate(state, rule, state_harm_suspects(state) | (needs_split ? RULE_BIT(RULE_SPLIT) : 0), EFFECT_HARM,
                      "returns NULL, though there is room");
    } else if (state->op->code != HEAP_REALLOC && top_that_must_serve(state) != NULL) {
        state_violate(state, RULE_MERGE, suspects_of(state), EFFECT_POLICY,
                      "returns NULL, though the last block and the memory above it are free and together have room")
            ->key = "merge";
    } else {
        return false;
    }
    return true;
}

/* In an exact map, a request starts at one end of a free block that has room, or above all blocks. */
static bool judge_landing(State *state, int64_t address)
{
    const Map *map = &state->map;
    const Block *block = map_at(map, address);
    if (block == NULL || map_next(map, block) == NULL)
        return true;
    int64_t rest = block->size - map_need(map, op_bytes(state->op));
    bool is_high = block_is_free(block) && rest > 0 && address == block->address + rest;
    Violation *violation = NULL;
    if (!block_is_free(block) || (is_high && rest < layout_least_allowed_rest(map->layout))) {
        violation = state_violate(state, RULE_SPLIT, suspects_of(state), EFFECT_POLICY,
                                  "has split off a remainder of %" PRId64 ", which should stay part of its block",
                                  (is_high ? rest : block->size - map_need(map, block->asked)) - map->layout->overhead);
        violation->key = lab.says.split.when == SPLIT_NEVER ? "split.when" : "split.least_remainder";
    } else if (is_high && lab.says.split.side == DEMANDED) {
        violation =
            state_violate(state, RULE_SPLIT, suspects_of(state), EFFECT_POLICY, "uses the upper part of a free block");
        violation->key = "split.side";
    } else if (rest < 0 || (address != block->address && !is_high)) {
        bool is_merge = rest < 0 ? block_is_free(map_next(map, block)) || block_is_free(map_before(map, block))
                                 : block->origin == RULE_MERGE;
        violation = state_violate(state, is_merge ? RULE_MERGE : RULE_SPLIT, suspects_of(state), EFFECT_POLICY,
                                  rest < 0 ? "uses more than the free block at offset %" PRId64 " should have"
                                           : "starts a block in the middle of the free block at offset %" PRId64,
                                  offset_of(state, block->address));
        violation->key = is_merge ? "merge" : "split.least_remainder";
    }
    if (violation != NULL)
        state_draw(state, violation, 0, address);
    return violation == NULL;
}

static void judge_growth(State *state, int64_t address)
{
    const Block *block = block_that_must_serve(state);
    const Block *top = map_before(&state->map, NULL);
    if (block != NULL) {
        report_unused(state, block, address, 0, "uses new memory");
    } else if (lab.says.memory.extend_top == DEMANDED && block_is_free(top) && top->is_sure && address > top->address) {
        Violation *violation = state_violate(state, RULE_EXTEND_TOP, suspects_of(state), EFFECT_NONE,
                                             "adds a new block, though the last block is free");
        violation->key = "memory.extend_top";
        state_draw(state, violation, top->address, address);
    }
}

void policy_judge_request(State *state, int64_t address)
{
    if (!is_judged(state) || (state->map.is_exact && !judge_landing(state, address)))
        return;
    const Range *fresh = &state->memory.fresh;
    if (address < fresh->end && address + op_bytes(state->op) > fresh->start) {
        judge_growth(state, address);
        return;
    }
    const Block *better = fit_better(&state->map, &state->memory, address, op_bytes(state->op));
    if (better == NULL)
        return;
    g_autofree char *instead = g_strdup_printf("uses the memory at offset %" PRId64, offset_of(state, address));
    report_unused(state, better, address, RULE_BIT(RULE_FIT), instead);
}

void policy_judge_resize(State *state, int64_t address)
{
    const Map *map = &state->map;
    const Block *old = map_named(map, state->op->arg[0]);
    int64_t bytes = op_bytes(state->op);
    if (old == NULL || old->address == address || state->policy_stopped_by != RULE_COUNT || op_is_mapped(state->op))
        return;
    const Block *last = old;
    for (const Block *next = map_next(map, old); block_is_free(next) && next->is_sure && map_adjoin(map, last, next);
         next = map_next(map, next))
        last = next;
    bool grows = bytes > old->asked;
    bool must_stay = grows ? lab.says.realloc.grow == DEMANDED && last != old &&
                                 block_end(last) - old->address >= map_need(map, bytes)
                           : lab.says.realloc.shrink == DEMANDED;
    if (!must_stay)
        return;
    RuleSet suspects = grows ? map->exercised & (RULE_BIT(RULE_SPLIT) | RULE_BIT(RULE_MERGE)) : 0;
    Violation *violation = state_violate(state, RULE_REALLOC_IN_PLACE, suspects, EFFECT_NONE,
                                         "moves the block, though it has room where it is");
    violation->key = grows ? "realloc.grow" : "realloc.shrink";
    state_draw(state, violation, old->address, address);
}

void policy_judge_spacing(State *state)
{
    const Description *says = &lab.says;
    const Layout *layout = state->map.layout;
    int64_t spacing =
        says->header >= 0 && state->index > 0 ? layout_spacing(state->script, state->trace, state->index - 1) : 0;
    if (spacing < 0 && says->split.side == DEMANDED)
        state_violate(state, RULE_SPLIT, 0, EFFECT_NONE, "uses the upper part of a free block")->key = "split.side";
    /* Going downwards, the last block of a chunk may take all that is left of it. */
    if (spacing == 0 || (spacing < 0 && layout_spacing(state->script, state->trace, state->index) >= 0))
        return;
    /* Going downwards, the distance is the later block's size. */
    const HgOp *op = spacing > 0 ? state->op - 1 : state->op;
    int64_t span = ABS(spacing);
    int64_t bare = op->arg[1] + description_overhead(says);
    int64_t grain = says->round_to != NUMBER_OPEN ? says->round_to : layout->grain;
    int64_t least = says->least_block != NUMBER_OPEN ? says->least_block : layout->is_regular ? layout->least : RESERVE;
    bool is_too_small = span < MAX(bare, says->least_block);
    if (span < op->arg[1] || (!is_too_small && span < MAX(bare + grain, least + 1)))
        return;
    Violation *violation = state_violate(state, RULE_HEADER, 0, EFFECT_NONE,
                                         "has used %" PRId64 " bytes for block %s, which asked for %" PRId64, span,
                                         hg_block_name(op->arg[0]), op->arg[1]);
    violation->key = layout->overhead != description_overhead(says) ? "header"
                     : span <= MAX(least, layout->least)            ? "least_block"
                                                                    : "round_to";
}
