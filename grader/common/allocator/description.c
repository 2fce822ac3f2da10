#include "common/allocator/description.h"

#include "common/pattern.h"

#include <inttypes.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define ROW(member, value_kind, ...)                                                                                   \
    {                                                                                                                  \
#member, value_kind, offsetof(Description, member), __VA_ARGS__                                                \
    }
#define SECTION(member) ROW(member, VALUE_SECTION, .words = NULL)
#define FUNCTION(member, usual) ROW(member, VALUE_FUNCTION, .words = WORDS(usual))
#define CHOICE(member, ...) ROW(member, VALUE_CHOICE, .words = WORDS(__VA_ARGS__))
#define NUMBER(member, from, to) ROW(member, VALUE_NUMBER, .least = (from), .most = (to))
#define REQUEST_EDGE(member, ...) ROW(member, VALUE_OUTCOME, .words = WORDS("open", "null", __VA_ARGS__))
#define FREE_EDGE(member) ROW(member, VALUE_OUTCOME, .words = WORDS("open", "ignored", "returns N", "abort", "exit N"))

enum {
    LEAST_HEAP = 4096,
    MOST_HEAP = 256 << 20
};

const DescriptionKey description_keys[] = {
    {"allocator", VALUE_SECTION, .words = NULL},
    SECTION(calls),
    FUNCTION(calls.malloc, "void *NAME(size_t)"),
    FUNCTION(calls.free, "void NAME(void *)"),
    FUNCTION(calls.realloc, "void *NAME(void *, size_t)"),
    FUNCTION(calls.calloc, "void *NAME(size_t, size_t)"),
    FUNCTION(calls.init, "int NAME(void)"),
    SECTION(init),
    CHOICE(init.again, "open", "resets", "refused"),
    NUMBER(init.success, 0, 255),
    SECTION(memory),
    CHOICE(memory.from, "sbrk", "mmap", "given-break", "region", "static-array"),
    NUMBER(memory.size, LEAST_HEAP, MOST_HEAP),
    NUMBER(memory.mmap_from, LEAST_HEAP, 16 << 20),
    NUMBER(memory.calloc_mmap_from, 1024, 16 << 20),
    CHOICE(memory.extend_top, "open", "required"),
    FUNCTION(memory.grow, "void *NAME(void)"),
    NUMBER(memory.step, 256, 1 << 20),
    FUNCTION(memory.first_byte, "void *NAME(void)"),
    FUNCTION(memory.last_byte, "void *NAME(void)"),
    FUNCTION(memory.end, "void *NAME(void)"),
    FUNCTION(memory.heap_size, "size_t NAME(void)"),
    FUNCTION(memory.page_size, "size_t NAME(void)"),
    NUMBER(align, 1, 64),
    ROW(header, VALUE_NUMBER, .words = WORDS("measured"), .least = 0, .most = 96),
    NUMBER(footer, 0, 32),
    NUMBER(least_block, 1, 128),
    NUMBER(round_to, 1, 64),
    NUMBER(largest_request, 1024, G_MAXINT32 - 1),
    SECTION(fit),
    CHOICE(fit.policy, "open", "any", "first", "next", "best", "worst"),
    CHOICE(fit.ties, "open", "lowest"),
    SECTION(split),
    CHOICE(split.when, "open", "required", "never"),
    NUMBER(split.least_remainder, 0, 1024),
    CHOICE(split.side, "open", "low"),
    CHOICE(merge, "open", "none", "right", "both"),
    SECTION(realloc),
    CHOICE(realloc.shrink, "open", "in-place"),
    CHOICE(realloc.grow, "open", "in-place"),
    CHOICE(realloc.split, "open", "required"),
    SECTION(edges),
    REQUEST_EDGE(edges.zero_size, "block", "abort", "exit N"),
    REQUEST_EDGE(edges.too_large, "abort", "exit N"),
    REQUEST_EDGE(edges.out_of_memory, "abort", "exit N"),
    REQUEST_EDGE(edges.calloc_overflow, "abort", "exit N"),
    ROW(edges.realloc_zero, VALUE_OUTCOME, .words = WORDS("open", "null")),
    ROW(edges.good_free, VALUE_OUTCOME, .words = WORDS("open", "returns N")),
    FREE_EDGE(edges.free_null),
    FREE_EDGE(edges.double_free),
    FREE_EDGE(edges.bad_free),
    ROW(edges.error_variable, VALUE_TEXT, .words = WORDS("\\A[A-Za-z_]\\w*\\z", "the name of an int variable")),
    SECTION(statistics),
    FUNCTION(statistics.heap_bytes, "size_t NAME(void)"),
    FUNCTION(statistics.free_bytes, "size_t NAME(void)"),
    FUNCTION(statistics.used_blocks, "size_t NAME(void)"),
    CHOICE(threads, "open", "safe"),
    ROW(flags, VALUE_TEXT,
        .words = WORDS("\\A-[\\w=.,+-]+( -[\\w=.,+-]+)*\\z", "a line of flags, such as -DDRIVER -O2")),
    {0},
};
G_STATIC_ASSERT(G_N_ELEMENTS(description_keys) <= DESCRIPTION_SLOTS);

const DescriptionKey *description_key(const char *name)
{
    for (const DescriptionKey *key = description_keys; key->name != NULL; key++) {
        if (g_str_equal(key->name, name))
            return key;
    }
    return NULL;
}

const char *description_text(const Description *description, const char *key)
{
    const char *text = description->texts[description_key(key) - description_keys];
    return g_strcmp0(text, "open") != 0 ? text : NULL;
}

static char *read_choice(const char *text, const DescriptionKey *key, int *choice)
{
    for (*choice = 0; key->words[*choice] != NULL; ++*choice) {
        if (g_str_equal(key->words[*choice], text))
            return NULL;
    }
    g_autofree char *known = g_strjoinv(", ", (char **)key->words);
    return g_strdup_printf("'%s' is not one of: %s", text, known);
}

static char *read_number(const char *text, const DescriptionKey *key, int64_t *number)
{
    gint64 value = g_str_equal(text, "open") ? NUMBER_OPEN : HEADER_MEASURED;
    if (value != NUMBER_OPEN && (key->words == NULL || !g_str_equal(text, key->words[0])) &&
        !g_ascii_string_to_signed(text, 10, key->least, key->most, &value, NULL))
        return g_strdup_printf("'%s' is not one of: open, %sa whole number from %" PRId64 " to %" PRId64, text,
                               key->words != NULL ? "measured, " : "", key->least, key->most);
    *number = value;
    return NULL;
}

static char *read_value(const char *text, const DescriptionKey *key, void *value)
{
    switch (key->kind) {
    case VALUE_FUNCTION:
        return g_str_equal(text, "open") ? NULL : prototype_parse(text, key->words[0], value);
    case VALUE_CHOICE:
        return read_choice(text, key, value);
    case VALUE_NUMBER:
        return read_number(text, key, value);
    case VALUE_OUTCOME:
        return outcome_parse(text, key->words, value);
    case VALUE_TEXT:
        if (g_str_equal(text, "open"))
            return NULL;
        *(const char **)value = text;
        return pattern_occurs(key->words[0], text) ? NULL : g_strdup_printf("'%s' is not %s", text, key->words[1]);
    default:
        return (key[1].kind == VALUE_CHOICE && !g_str_equal(key->name, "realloc")) || g_str_equal(text, "open")
                   ? NULL
                   : g_strdup_printf("expected open, or keys such as %s", key[1].name);
    }
}

char *description_read(Description *description, const char **key)
{
    description->edges.error_variable = "errno";
    for (const DescriptionKey *row = description_keys; row->name != NULL; row++) {
        const char **text = &description->texts[row - description_keys];
        void *value = G_STRUCT_MEMBER_P(description, row->offset);
        if (row->kind == VALUE_NUMBER)
            *(int64_t *)value = NUMBER_OPEN;
        if (row->kind == VALUE_SECTION && *text != NULL)
            text[1] = *text;
        *key = row->name;
        char *problem = *text != NULL ? read_value(*text, row, value) : NULL;
        if (problem != NULL)
            return problem;
    }
    if (description->split.least_remainder != NUMBER_OPEN && description->split.when == SPLIT_OPEN) {
        description->split.when = SPLIT_REQUIRED;
        description->texts[description_key("split.when") - description_keys] = "required";
    }
    if (description->init.success == NUMBER_OPEN)
        description->init.success = g_str_equal(description->calls.init.result.type, "bool");
    if (description->memory.calloc_mmap_from == NUMBER_OPEN)
        description->memory.calloc_mmap_from = description->memory.mmap_from;
    return description_conflict(description, key);
}

json_t *description_to_json(const Description *description)
{
    json_t *json = json_object();
    for (const DescriptionKey *key = description_keys; key->name != NULL; key++)
        json_set_text(json, key->name, description->texts[key - description_keys]);
    return json;
}

bool description_from_json(Description *description, const json_t *json)
{
    for (const DescriptionKey *key = description_keys; key->name != NULL; key++)
        description->texts[key - description_keys] = json_get_text(json, key->name);
    const char *key = NULL;
    g_autofree char *problem = description_read(description, &key);
    return problem == NULL;
}

bool description_is_fixed(const Description *description)
{
    return description->memory.from >= FROM_REGION || description->calls.init.count > 0;
}

int64_t description_overhead(const Description *description)
{
    return description->header < 0 ? description->header : description->header + MAX(description->footer, 0);
}
