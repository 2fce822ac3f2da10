#include "heap/edges.h"

#include "heap/policy.h"

#include <inttypes.h>

enum {
    /* A churn may leave the heap this many times as large as the blocks of one round, and this much more. */
    CHURN_FACTOR = 16,
    CHURN_BYTES = 1 << 20
};

static const char *const keys[RULE_COUNT + 1] = {
    [RULE_REALLOC_ZERO] = "edges.realloc_zero",   [RULE_ZERO_SIZE] = "edges.zero_size",
    [RULE_TOO_LARGE] = "edges.too_large",         [RULE_CALLOC_OVERFLOW] = "edges.calloc_overflow",
    [RULE_OUT_OF_MEMORY] = "edges.out_of_memory", [RULE_FREE_RESULT] = "edges.good_free",
    [RULE_FREE_NULL] = "edges.free_null",         [RULE_DOUBLE_FREE] = "edges.double_free",
    [RULE_BAD_FREE] = "edges.bad_free",
};

bool edges_cover(HeapRule rule)
{
    return keys[rule] != NULL;
}

/* What the step did that the outcome does not allow, or NULL. */
static char *wrong_deed(const State *state, const Outcome *outcome)
{
    const HgStep *step = state->step;
    const int64_t *value = step->value;
    bool must_stop = outcome->kind >= OUTCOME_ABORT;
    if (value[HEAP_STOP] == HEAP_EXITED &&
        (outcome->kind != OUTCOME_EXIT || value[HEAP_EXIT_STATUS] != (outcome->number & 0xff)))
        return g_strdup_printf("calls exit with status %" PRId64, value[HEAP_EXIT_STATUS]);
    if (value[HEAP_STOP] == HEAP_ABORTED && outcome->kind != OUTCOME_ABORT)
        return g_strdup("calls abort");
    if (must_stop && value[HEAP_STOP] == 0)
        return g_strdup("does not stop the program");
    if (outcome->kind == OUTCOME_NULL && value[HEAP_RESULT] != 0)
        return g_strdup("does not return NULL");
    if (outcome->kind == OUTCOME_BLOCK && value[HEAP_RESULT] == 0)
        return g_strdup("returns NULL");
    if (outcome->kind == OUTCOME_RETURNS && value[HEAP_RESULT] != outcome->number)
        return g_strdup_printf("returns %" PRId64, value[HEAP_RESULT]);
    if (outcome->error != 0 && value[HEAP_ERROR] != outcome->error)
        return g_strdup_printf("leaves %" PRId64 " in %s", value[HEAP_ERROR], lab.says.edges.error_variable);
    if (outcome->prints != NULL && !strstr(step->output, outcome->prints) && !strstr(step->errors, outcome->prints))
        return g_strdup_printf("does not print \"%s\"", outcome->prints);
    return NULL;
}

void edges_judge(State *state, HeapRule rule)
{
    const Outcome *outcome = G_STRUCT_MEMBER_P(&lab.says, description_key(keys[rule])->offset);
    g_autofree char *deed = wrong_deed(state, outcome);
    if (deed != NULL)
        state_violate(state, rule, 0, EFFECT_NONE, "%s", deed)->key = keys[rule];
    /* After a wrong free that was not refused, or a block of an impossible size, the heap is anyone's guess. */
    state->is_over |= state->step->value[HEAP_STOP] != 0 || (deed != NULL && rule != RULE_FREE_RESULT);
}

void edges_judge_init(State *state)
{
    int64_t result = state->step->value[HEAP_RESULT];
    bool succeeded = !prototype_has_result(&lab.says.calls.init) || result == lab.says.init.success;
    bool must_fail = state->index > 0 && lab.says.init.again == AGAIN_REFUSED;
    if (succeeded == must_fail)
        state_violate(state, state->index > 0 ? RULE_INIT_AGAIN : RULE_ALLOCATE, 0, EFFECT_HARM,
                      "returns %" PRId64 ", which means %s", result, succeeded ? "success" : "failure")
            ->key = state->index > 0 ? "init.again" : "init.success";
    if (state->index == 0 || must_fail)
        return;
    g_array_set_size(state->live, 0);
    g_array_set_size(state->map.blocks, 0);
    state->live_bytes = 0;
}

static void expect_between(State *state, const Prototype *function, int64_t value, int64_t least, int64_t most)
{
    if (!prototype_exists(function) || (value >= least && value <= most))
        return;
    g_autofree char *right = least == most ? g_strdup_printf("%" PRId64, least)
                                           : g_strdup_printf("between %" PRId64 " and %" PRId64, MAX(least, 0), most);
    state_violate(state, RULE_STATISTICS, 0, EFFECT_NONE, "gives %" PRId64 " from %s, where it should be %s", value,
                  function->name, right);
}

/* Blocks that were cut one after another from new memory are as large as they are far apart. */
static int64_t least_bytes_of(const Map *map, const Block *block)
{
    const Block *next = map_next(map, block);
    bool is_known = lab_is_strict() && block->is_pristine && map_adjoin(map, block, next) && next->is_pristine;
    return is_known ? next->address - block->address : block->asked;
}

void edges_judge_statistics(State *state)
{
    int64_t used = 0;
    int64_t freed = 0;
    int64_t blocks = 0;
    bool is_exact = state->map.is_exact && state->policy_stopped_by == RULE_COUNT && state->known->broken == 0;
    FOR_EACH_BLOCK (block, &state->map) {
        blocks += !block_is_free(block);
        used += block_is_free(block) ? 0 : is_exact ? block->size : block->asked;
        if (block_is_free(block) && block->is_sure && block->origin == RULE_REUSE)
            freed += least_bytes_of(&state->map, block);
    }
    int64_t most = memory_bytes(&state->memory);
    int64_t least = (description_is_fixed(&lab.says) ? lab.says.memory.size : most) - policy_reserve(state);
    freed = MAX(freed - policy_reserve(state), 0);
    const int64_t *value = state->step->value;
    expect_between(state, &lab.says.statistics.heap_bytes, value[HEAP_HEAP_BYTES], least, most);
    expect_between(state, &lab.says.statistics.free_bytes, value[HEAP_FREE_BYTES],
                   is_exact || blocks == 0 ? MAX(least - used, freed) : freed, most - used);
    expect_between(state, &lab.says.statistics.used_blocks, value[HEAP_USED_BLOCKS], blocks, blocks);
}

void edges_judge_churn(State *state)
{
    const int64_t *value = state->step->value;
    const int64_t *argument = state->op->arg;
    int64_t allowed = CHURN_FACTOR * argument[1] * argument[2] + MAX(CHURN_BYTES, 2 * state->map.layout->first_heap);
    RuleSet policies = RULE_BIT(RULE_REUSE) | RULE_BIT(RULE_SPLIT) | RULE_BIT(RULE_MERGE);
    if (value[HEAP_CHURN_HARM] != 0)
        state_violate(state, RULE_LONG_RUN, state_harm_suspects(state) | policies, EFFECT_HARM,
                      "changes a block that is in use");
    else if (value[HEAP_RESULT] != argument[0])
        state_violate(state, RULE_LONG_RUN, policies, EFFECT_POLICY,
                      "returns NULL in round %" PRId64 ". Each round allocates %" PRId64 " blocks of %" PRId64
                      " bytes, and frees them",
                      CLAMP(value[HEAP_RESULT], 0, argument[0]) + 1, argument[1], argument[2]);
    else if (!description_is_fixed(&lab.says) && state->memory.most_bytes > allowed)
        state_violate(state, RULE_LONG_RUN, policies, EFFECT_POLICY,
                      "lets the heap grow to %" PRId64 " bytes, though each of the %" PRId64
                      " rounds only allocates %" PRId64 " blocks of %" PRId64 " bytes and frees them",
                      state->memory.most_bytes, argument[0], argument[1], argument[2]);
    state->is_over = true;
}
