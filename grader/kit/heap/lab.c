#include "heap/lab.h"

enum {
    MOST_ROUNDS = 100000
};

Lab lab;

const HgOpType heap_op_types[HEAP_OP_COUNT] = {
    [HEAP_INIT] = {"init", {HG_ARG_NONE}},
    [HEAP_MALLOC] = {"malloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}},
    [HEAP_CALLOC] = {"calloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE, HG_ARG_SIZE}},
    [HEAP_REALLOC] = {"realloc", {HG_ARG_BLOCK, HG_ARG_SIZE}},
    [HEAP_REALLOC_NULL] = {"realloc-null", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}},
    [HEAP_FREE] = {"free", {HG_ARG_BLOCK}},
    [HEAP_FILL_FREE] = {"fill-and-free", {HG_ARG_BLOCK, HG_ARG_NUMBER}},
    [HEAP_FREE_NULL] = {"free-null", {HG_ARG_NONE}},
    [HEAP_FREE_AGAIN] = {"free-again", {HG_ARG_BLOCK}},
    [HEAP_FREE_INSIDE] = {"free-inside", {HG_ARG_BLOCK}},
    [HEAP_FREE_FOREIGN] = {"free-stack-address", {HG_ARG_NONE}},
    [HEAP_DENY_MEMORY] = {"deny-memory", {HG_ARG_NONE}},
    [HEAP_ALLOW_MEMORY] = {"allow-memory", {HG_ARG_NONE}},
    [HEAP_STATISTICS] = {"statistics", {HG_ARG_NONE}},
    [HEAP_CHURN] = {"churn", {HG_ARG_NUMBER, HG_ARG_NUMBER, HG_ARG_NUMBER}},
};

bool lab_judges(HeapRule rule)
{
    return lab.checks[rule] != NULL;
}

bool lab_is_strict(void)
{
    return lab.says.fit.policy != FIT_OPEN;
}

bool lab_demands_reuse(void)
{
    return lab_is_strict() || lab.says.split.when == SPLIT_REQUIRED || lab.says.merge >= MERGE_RIGHT ||
           lab_judges(RULE_REUSE) || lab_judges(RULE_LONG_RUN) || lab_judges(RULE_REALLOC_ZERO);
}

HgScript *lab_script(void)
{
    HgScript *script = hg_script_new();
    if (prototype_exists(&lab.says.calls.init))
        hg_add(script, HEAP_INIT, 0);
    return script;
}

bool op_allocates(const HgOp *op)
{
    return op->code >= HEAP_MALLOC && op->code <= HEAP_REALLOC_NULL;
}

bool op_frees(const HgOp *op)
{
    return op->code == HEAP_FREE || op->code == HEAP_FILL_FREE;
}

static bool is_possible(int64_t bytes)
{
    return bytes >= 0 && bytes < HEAP_IMPOSSIBLE;
}

int64_t op_bytes(const HgOp *op)
{
    int64_t count = op->code == HEAP_CALLOC ? op->arg[2] : 1;
    if (!is_possible(op->arg[1]) || !is_possible(count))
        return -1;
    int64_t bytes = op->arg[1] * count;
    int64_t largest = lab.says.largest_request;
    return is_possible(bytes) && (largest == NUMBER_OPEN || bytes <= largest) ? bytes : -1;
}

HeapRule op_rule(const HgOp *op)
{
    static const HeapRule rules[HEAP_OP_COUNT] = {
        [HEAP_CALLOC] = RULE_CALLOC,
        [HEAP_REALLOC] = RULE_REALLOC,
        [HEAP_REALLOC_NULL] = RULE_REALLOC_NULL,
        [HEAP_FREE_NULL] = RULE_FREE_NULL,
        [HEAP_FREE_AGAIN] = RULE_DOUBLE_FREE,
        [HEAP_FREE_INSIDE] = RULE_BAD_FREE,
        [HEAP_FREE_FOREIGN] = RULE_BAD_FREE,
        [HEAP_DENY_MEMORY] = RULE_OUT_OF_MEMORY,
        [HEAP_ALLOW_MEMORY] = RULE_OUT_OF_MEMORY,
        [HEAP_STATISTICS] = RULE_STATISTICS,
        [HEAP_CHURN] = RULE_LONG_RUN,
    };
    if (op_allocates(op) && op_bytes(op) < 0)
        return op->code == HEAP_CALLOC ? RULE_CALLOC_OVERFLOW : RULE_TOO_LARGE;
    if (op_allocates(op) && op_bytes(op) == 0)
        return op->code == HEAP_REALLOC ? RULE_REALLOC_ZERO : RULE_ZERO_SIZE;
    return rules[op->code] != RULE_ALLOCATE ? rules[op->code] : RULE_COUNT;
}

bool op_is_mapped(const HgOp *op)
{
    int64_t from = op->code == HEAP_CALLOC ? lab.says.memory.calloc_mmap_from : lab.says.memory.mmap_from;
    return from != NUMBER_OPEN && op_bytes(op) >= from;
}

static bool has_function_for(const HgOp *op)
{
    if (op->code == HEAP_CALLOC)
        return prototype_exists(&lab.says.calls.calloc);
    if (op->code == HEAP_REALLOC || op->code == HEAP_REALLOC_NULL)
        return prototype_exists(&lab.says.calls.realloc);
    return !op_frees(op) || prototype_exists(&lab.says.calls.free);
}

static bool is_allowed(const HgOp *op)
{
    HeapRule rule = op_rule(op);
    if (op->thread != 0 && (!lab_judges(RULE_THREADS) || rule > RULE_REALLOC) && rule != RULE_COUNT)
        return false;
    if (op->code == HEAP_CHURN && (op->arg[0] < 1 || op->arg[0] > MOST_ROUNDS || op->arg[1] < 1 ||
                                   op->arg[1] > HEAP_MOST_CHURNED || op->arg[2] < 1 || op->arg[2] > HEAP_MOST_CHURNED))
        return false;
    return has_function_for(op) && (rule <= RULE_REALLOC || rule == RULE_COUNT || lab_judges(rule));
}

bool lab_allows(HgRule *rule, const HgScript *script)
{
    (void)rule;
    g_autofree int64_t *sizes = g_new0(int64_t, HG_MAX_BLOCKS); /* 1 + the size of each block in use */
    int64_t just_freed = -1;
    bool has_init = prototype_exists(&lab.says.calls.init);
    for (const HgOp *op = script->ops; op < script->ops + script->count; op++) {
        bool is_first = op == script->ops;
        bool is_init = op->code == HEAP_INIT;
        if (!is_allowed(op) || (is_first ? is_init != has_init : is_init && !lab_judges(RULE_INIT_AGAIN)))
            return false;
        HgArgKind kind = heap_op_types[op->code].args[0];
        if (kind == HG_ARG_NEW_BLOCK && sizes[op->arg[0]] != 0)
            return false;
        if (op->code == HEAP_FREE_AGAIN ? op->arg[0] != just_freed : kind == HG_ARG_BLOCK && sizes[op->arg[0]] == 0)
            return false;
        if (op->code == HEAP_FREE_INSIDE && sizes[op->arg[0]] <= 2)
            return false;
        if (op_frees(op) || op_rule(op) == RULE_REALLOC_ZERO)
            sizes[op->arg[0]] = 0;
        else if (op_allocates(op) && op_bytes(op) >= 0)
            sizes[op->arg[0]] = 1 + op_bytes(op);
        else if (is_init && lab.says.init.again == AGAIN_RESETS)
            memset(sizes, 0, HG_MAX_BLOCKS * sizeof *sizes);
        just_freed = op_frees(op) ? op->arg[0] : -1;
    }
    return script->count > 0;
}
