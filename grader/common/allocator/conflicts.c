/* Finds the keys of a description that do not go together, so that no key is accepted and then has no effect. */
#include "common/allocator/description.h"

/* A key that means nothing unless another is stated too. */
static const struct {
    const char *key;
    const char *needs;
} dependencies[] = {
    {"calls.realloc", "calls.free"},
    {"init.again", "calls.init"},
    {"init.success", "calls.init"},
    {"memory.calloc_mmap_from", "memory.mmap_from"},
    {"memory.calloc_mmap_from", "calls.calloc"},
    {"memory.mmap_from", "calls.free"},
    {"memory.extend_top", "fit.policy"},
    {"footer", "header"},
    {"least_block", "header"},
    {"round_to", "header"},
    {"fit.policy", "calls.free"},
    {"split.when", "calls.free"},
    {"split.least_remainder", "header"},
    {"split.least_remainder", "fit.policy"},
    {"split.side", "split.least_remainder"},
    {"merge", "calls.free"},
    {"realloc.shrink", "calls.realloc"},
    {"realloc.grow", "calls.realloc"},
    {"realloc.split", "calls.realloc"},
    {"realloc.split", "split.when"},
    {"edges.realloc_zero", "calls.realloc"},
    {"edges.calloc_overflow", "calls.calloc"},
    {"edges.free_null", "calls.free"},
    {"edges.double_free", "calls.free"},
    {"edges.bad_free", "calls.free"},
};

typedef struct {
    bool holds;
    const char *key;
    const char *problem;
} Conflict;

static char *first_conflict(const Conflict *conflicts, size_t count, const char **key)
{
    for (size_t i = 0; i < count; i++) {
        *key = conflicts[i].key;
        if (conflicts[i].holds)
            return g_strdup(conflicts[i].problem);
    }
    return NULL;
}

static bool is_open_or_power_of_two(int64_t number)
{
    return number == NUMBER_OPEN || (number & (number - 1)) == 0;
}

static char *memory_conflict(const Description *lab, const char **key)
{
    const Prototype *init = &lab->calls.init;
    const Prototype *grow = &lab->memory.grow;
    MemorySource from = lab->memory.from;
    bool takes_region = init->count == 2 && init->parameters[0].is_pointer && !init->parameters[1].is_pointer;
    bool takes_size = init->count == 1 && !init->parameters[0].is_pointer;
    bool names_break = prototype_exists(grow) || prototype_exists(&lab->memory.first_byte) ||
                       prototype_exists(&lab->memory.last_byte) || prototype_exists(&lab->memory.end) ||
                       prototype_exists(&lab->memory.heap_size) || prototype_exists(&lab->memory.page_size);
    bool has_size = description_is_fixed(lab) || from == FROM_GIVEN_BREAK;
    const Conflict conflicts[] = {
        {description_text(lab, "memory.from") == NULL, "memory",
         "say where memory comes from: sbrk, mmap, given-break, region or static-array"},
        {init->count > 0 && !takes_region && !takes_size, "calls.init", "it may take nothing, a size, or a region"},
        {(from == FROM_REGION) != takes_region, "memory.from",
         "`region` goes with an init that takes one, such as `init: bool NAME(void *start, size_t size)`"},
        {takes_size && from > FROM_MMAP, "calls.init", "an init that takes a size goes with sbrk or mmap"},
        {has_size && lab->memory.size == NUMBER_OPEN, "memory", "give the heap's `size` in bytes"},
        {!has_size && lab->memory.size != NUMBER_OPEN, "memory.size", "this heap grows, and so has no size"},
        {lab->memory.mmap_from != NUMBER_OPEN && (from != FROM_SBRK || takes_size), "memory.mmap_from",
         "it goes with a heap that grows by sbrk"},
        {lab->memory.extend_top == DEMANDED && (description_is_fixed(lab) || from == FROM_MMAP), "memory.extend_top",
         "it goes with a heap that grows at a break"},
        {from == FROM_GIVEN_BREAK && !prototype_exists(grow), "memory",
         "name the function that moves the break, such as `grow: void *mem_sbrk(int)`"},
        {from != FROM_GIVEN_BREAK && names_break, "memory.from", "only `given-break` has functions of its own"},
        {grow->count > 1 || (grow->count == 1 && grow->parameters[0].is_pointer), "memory.grow",
         "it may take a number of bytes, or nothing"},
        {(prototype_exists(grow) && grow->count == 0) != (lab->memory.step != NUMBER_OPEN), "memory.grow",
         "give a `step` if it takes no number of bytes, and only then"},
        {lab->init.again == AGAIN_RESETS && from != FROM_REGION && from != FROM_GIVEN_BREAK, "init.again",
         "`resets` goes with a region or a given break"},
        {lab->init.again == AGAIN_REFUSED && !prototype_has_result(init), "init.again",
         "`refused` needs an init that returns a result"},
    };
    return first_conflict(conflicts, G_N_ELEMENTS(conflicts), key);
}

static char *policy_conflict(const Description *lab, const char **key)
{
    bool free_returns = lab->edges.good_free.kind == OUTCOME_RETURNS || lab->edges.free_null.kind == OUTCOME_RETURNS ||
                        lab->edges.double_free.kind == OUTCOME_RETURNS || lab->edges.bad_free.kind == OUTCOME_RETURNS;
    bool sizes_stated = lab->footer != NUMBER_OPEN || lab->least_block != NUMBER_OPEN || lab->round_to != NUMBER_OPEN;
    const Conflict conflicts[] = {
        {!is_open_or_power_of_two(lab->align), "align", "use open, 1, 2, 4, 8, 16, 32 or 64"},
        {!is_open_or_power_of_two(lab->round_to), "round_to", "use open, 1, 2, 4, 8, 16, 32 or 64"},
        {lab->header == HEADER_MEASURED && sizes_stated, "header",
         "`footer`, `least_block` and `round_to` need a number here"},
        {lab->fit.ties == DEMANDED && lab->fit.policy < FIT_BEST, "fit.ties", "only best and worst fit have ties"},
        {lab->split.when == SPLIT_NEVER && lab->split.least_remainder != NUMBER_OPEN, "split.least_remainder",
         "a block that is never split has no remainder"},
        {lab->split.when == SPLIT_NEVER && lab->realloc.split == DEMANDED, "realloc.split", "`split` says never"},
        {lab->split.least_remainder * 8 > lab->memory.size && lab->memory.size > 0, "split.least_remainder",
         "it may be an eighth of `memory.size` at most"},
        {free_returns && !prototype_has_result(&lab->calls.free), "calls.free",
         "an edge says what it returns, so give its prototype, such as `int NAME(void *)`"},
    };
    return first_conflict(conflicts, G_N_ELEMENTS(conflicts), key);
}

char *description_conflict(const Description *description, const char **key)
{
    *key = "calls";
    if (!prototype_exists(&description->calls.malloc))
        return g_strdup("name the function that allocates, such as `malloc: my_malloc`");
    for (size_t i = 0; i < G_N_ELEMENTS(dependencies); i++) {
        *key = dependencies[i].key;
        if (description_text(description, *key) != NULL && description_text(description, dependencies[i].needs) == NULL)
            return g_strdup_printf("it cannot be judged while `%s` is open", dependencies[i].needs);
    }
    char *problem = memory_conflict(description, key);
    return problem != NULL ? problem : policy_conflict(description, key);
}
