#include "common/allocator/catalogue.h"

/* In a title or a text, {KEY} stands for that key's value. What is in [brackets] is left out if a key in it is open, or
 * if it starts with KEY=VALUE: and the key has another value. */
static const struct {
    const char *name;
    const char *needs; /* keys, of which one must be stated */
    const char *title;
    const char *text;
} rules[RULE_COUNT] = {
    [RULE_ALLOCATE] = {"allocate", "calls.malloc", "{calls.malloc} gives memory that can be used",
                       "While there is room, {calls.malloc} must return a block of at least the size asked for, from "
                       "[memory.from=sbrk:memory that sbrk gave][memory.from=mmap:memory that mmap gave]"
                       "[memory.from=given-break:memory that {memory.grow} gave]"
                       "[memory.from=region:the region that {calls.init} was given]"
                       "[memory.from=static-array:one static array of {memory.size} bytes]."},
    [RULE_ALIGN] = {"align", "align", "blocks are aligned to {align} bytes",
                    "The address of every block must be a multiple of {align}."},
    [RULE_HEADER] = {"header", "header", "a block has a header of {header} bytes",
                     "A block must take only its payload, a header of {header} bytes[, a footer of {footer} bytes] and "
                     "padding[ up to a multiple of {round_to}].[ The smallest block takes {least_block} bytes.]"},
    [RULE_REUSE] = {"reuse", "calls.free", "freed memory is used again",
                    "Memory that {calls.free} has released must serve later requests, whatever data it held."},
    [RULE_FIT] = {"fit", "fit.policy", "{calls.malloc} uses {fit.policy} fit",
                  "{calls.malloc} must take [fit.policy=any:a free block that fits, if there is one]"
                  "[fit.policy=first:the free block with the lowest address that fits]"
                  "[fit.policy=next:the next free block that fits, going on from where its last search ended]"
                  "[fit.policy=best:the smallest free block that fits][fit.policy=worst:the largest free block]."
                  "[fit.ties=lowest: Among equals, it takes the one with the lowest address.]"},
    [RULE_SPLIT] = {"split", "split.when",
                    "[split.when=required:a large free block is split][split.when=never:a free block is used whole]",
                    "[split.when=never:A free block must never be split.]"
                    "[split.when=required:A free block that is larger than a request must be split, so that the rest "
                    "can be used.][ Split it only if the rest can hold a block of {split.least_remainder} bytes or "
                    "more, not counting its header.][split.side=low: The request gets the lower part.]"},
    [RULE_MERGE] = {"merge", "merge",
                    "[merge=none:free blocks stay apart][merge=right:a freed block merges with the next one]"
                    "[merge=both:free neighbours are merged]",
                    "[merge=none:Free blocks must not be merged.]"
                    "[merge=right:A freed block must be merged with a free block just above it.]"
                    "[merge=both:A freed block must be merged with its free neighbours on both sides.]"},
    [RULE_EXTEND_TOP] = {"extend-top", "memory.extend_top", "a free block at the top is extended",
                         "If nothing fits and the last block is free, {calls.malloc} must make that block larger."},
    [RULE_INTACT] = {"intact", "calls.malloc", "blocks do not overlap, and keep their contents",
                     "No two blocks in use may share a byte, and the allocator must not change what they hold."},
    [RULE_MAPPED] =
        {"mapped", "memory.mmap_from", "large blocks come from mmap",
         "A request for {memory.mmap_from} bytes or more[ (with {calls.calloc}, {memory.calloc_mmap_from})] "
         "must get a mapping of its own, which {calls.free} unmaps. A smaller one must not."},
    [RULE_CALLOC] = {"calloc", "calls.calloc", "{calls.calloc} gives a block of zeroes",
                     "{calls.calloc} must return room for all the elements, and every byte must be 0."},
    [RULE_REALLOC] = {"realloc", "calls.realloc", "{calls.realloc} resizes a block and keeps its contents",
                      "{calls.realloc} must keep the contents up to the smaller size, and read nothing past the old "
                      "block. If it moves the block, it frees the old one."
                      "[realloc.split=required: It splits off what it does not need.]"},
    [RULE_REALLOC_IN_PLACE] = {"realloc-in-place", "realloc.shrink realloc.grow",
                               "{calls.realloc} does not move a block without need",
                               "[realloc.shrink=in-place:A block that does not grow must stay where it is. ]"
                               "[realloc.grow=in-place:A block must grow in place if the free blocks just above it "
                               "have room.]"},
    [RULE_REALLOC_NULL] = {"realloc-null", "calls.realloc", "{calls.realloc} of NULL allocates",
                           "Given NULL, {calls.realloc} must act as {calls.malloc}."},
    [RULE_REALLOC_ZERO] = {"realloc-zero", "calls.realloc", "{calls.realloc} to 0 bytes frees",
                           "Given a size of 0, {calls.realloc} must free the block[ and {edges.realloc_zero}]."},
    [RULE_ZERO_SIZE] = {"zero-size", "calls.malloc", "a request for 0 bytes is handled",
                        "Asked for 0 bytes, {calls.malloc} must do no harm[, and {edges.zero_size}]."},
    [RULE_TOO_LARGE] = {"too-large", "edges.too_large", "a request that is too large is refused",
                        "Asked for a negative or impossible size[, or for more than {largest_request} bytes], "
                        "{calls.malloc} must {edges.too_large}."},
    [RULE_CALLOC_OVERFLOW] =
        {"calloc-overflow", "edges.calloc_overflow", "{calls.calloc} notices an overflow",
         "If the product of its arguments overflows, {calls.calloc} must {edges.calloc_overflow}."},
    [RULE_OUT_OF_MEMORY] = {"out-of-memory", "edges.out_of_memory", "running out of memory is handled",
                            "When no memory is left, a request must {edges.out_of_memory}. Blocks in use stay as they "
                            "are."},
    [RULE_FREE_RESULT] = {"free-result", "edges.good_free", "{calls.free} reports success",
                          "Given a block in use, {calls.free} must {edges.good_free}."},
    [RULE_FREE_NULL] = {"free-null", "edges.free_null", "freeing NULL is handled",
                        "Given NULL, {calls.free} must {edges.free_null}."},
    [RULE_DOUBLE_FREE] = {"double-free", "edges.double_free", "freeing a block twice is handled",
                          "Given a block that is already free, {calls.free} must {edges.double_free}."},
    [RULE_BAD_FREE] = {"bad-free", "edges.bad_free", "freeing a wrong address is handled",
                       "Given an address outside the heap, or one byte into a block, {calls.free} must "
                       "{edges.bad_free}."},
    [RULE_INIT_AGAIN] = {"init-again", "init.again", "a second call of {calls.init} is handled",
                         "A second call of {calls.init} must [init.again=resets:start an empty heap, whatever the "
                         "memory holds][init.again=refused:fail, and change nothing]."},
    [RULE_STATISTICS] = {"statistics", "statistics.heap_bytes statistics.free_bytes statistics.used_blocks",
                         "the statistics are right",
                         "[{statistics.heap_bytes} must give the size of the heap, headers included. ]"
                         "[{statistics.free_bytes} must give the size of all free blocks, headers included. ]"
                         "[{statistics.used_blocks} must give the number of blocks in use.]"},
    [RULE_LONG_RUN] = {"long-run", "calls.free", "it keeps working in a long program",
                       "The allocator must still work, and still use freed memory, after very many calls and with very "
                       "many blocks."},
    [RULE_THREADS] = {"threads", "threads", "it is safe to call from several threads",
                      "Calls from several threads at once must not crash, wait for ever, or hand out memory twice."},
    [RULE_UTILISATION] = {"utilisation", "calls.free", "it wastes little memory",
                          "Utilisation is the most bytes in use at one time, as a share of the heap that they needed."},
    [RULE_MEMCHECK] = {"memcheck", "calls.malloc", "valgrind finds no memory error",
                       "The code must not use a value that was never set, or touch memory that is not its own."},
};

const char *catalogue_name(HeapRule rule)
{
    return rules[rule].name;
}

HeapRule catalogue_find(const Description *description, const char *name)
{
    const char *policy = description_text(description, "fit.policy");
    if (policy != NULL && g_str_has_prefix(name, policy) && g_str_equal(name + strlen(policy), "-fit"))
        return RULE_FIT;
    HeapRule rule = 0;
    while (rule < RULE_COUNT && !g_str_equal(rules[rule].name, name))
        rule++;
    return rule;
}

char *catalogue_lack(const Description *description, HeapRule rule)
{
    bool is_exact = description->header != NUMBER_OPEN &&
                    (description->split.when == SPLIT_NEVER || description->split.least_remainder != NUMBER_OPEN);
    if (rule == RULE_HEADER && description->header < 0)
        return g_strdup("a number for `header`");
    /* Only a map of every block can show that something did not happen. */
    if (!is_exact && ((rule == RULE_SPLIT && description->split.when == SPLIT_NEVER) ||
                      (rule == RULE_MERGE && description->merge == MERGE_NONE)))
        return g_strdup("`header`, and either `split.least_remainder` or `split: never`");
    g_auto(GStrv) keys = g_strsplit(rules[rule].needs, " ", -1);
    for (char **key = keys; *key != NULL; key++) {
        if (description_text(description, *key) != NULL)
            return NULL;
    }
    g_autofree char *names = g_strjoinv("` or `", keys);
    return g_strdup_printf("`%s`", names);
}

static char *value_words(const Description *description, const char *name)
{
    const DescriptionKey *key = description_key(name);
    const void *value = G_STRUCT_MEMBER_P(description, key->offset);
    const char *text = description_text(description, name);
    if (text != NULL && key->kind == VALUE_OUTCOME)
        return outcome_words(value, description->edges.error_variable);
    return g_strdup(text != NULL && key->kind == VALUE_FUNCTION ? ((const Prototype *)value)->name : text);
}

/* Appends nothing if the part's condition does not hold, or one of its keys is open. */
static void append_part(GString *text, const Description *description, const char *part)
{
    g_auto(GStrv) condition = g_strsplit_set(part, "=:", 3);
    bool has_condition = g_strv_length(condition) == 3 && description_key(condition[0]) != NULL;
    if (has_condition && g_strcmp0(description_text(description, condition[0]), condition[1]) != 0)
        return;
    gsize start = text->len;
    g_auto(GStrv) pieces = g_strsplit_set(has_condition ? condition[2] : part, "{}", -1);
    for (guint i = 0; pieces[i] != NULL; i++) {
        g_autofree char *words = i % 2 == 1 ? value_words(description, pieces[i]) : g_strdup(pieces[i]);
        if (words == NULL) {
            g_string_truncate(text, start);
            return;
        }
        g_string_append(text, words);
    }
}

static char *filled_in(const Description *description, const char *form)
{
    GString *text = g_string_new(NULL);
    g_auto(GStrv) parts = g_strsplit_set(form, "[]", -1);
    for (char **part = parts; *part != NULL; part++)
        append_part(text, description, *part);
    return g_strchomp(g_string_free(text, FALSE));
}

char *catalogue_title(const Description *description, HeapRule rule)
{
    return filled_in(description, rules[rule].title);
}

char *catalogue_text(const Description *description, HeapRule rule)
{
    return filled_in(description, rules[rule].text);
}
