#include "assignment/yaml_document.h"

#include "common/error.h"
#include "common/text.h"

/* docs/settings.md states the limits. libyaml's time grows with the square of the depth, and of the anchors. */
enum {
    MOST_MEGABYTES = 4,
    MOST_DEPTH = 32,
    MOST_VALUES = 200000,
    MOST_ANCHORS = 1000,
    BYTES_IN_A_VALUE = 64, /* a longer text counts as several values */
    LONGEST_MESSAGE = 1000
};

/* What editors and pasting bring, and YAML does not take for what it looks like. */
static const struct {
    const char *pattern;
    const char *advice;
} lookalikes[] = {
    {"^[ -]*\\t", "is indented with a tab; use spaces"},
    {"[\\x{A0}\\x{2007}\\x{202F}]", "holds a no-break space; type an ordinary space in its place"},
    {"[\\x{2000}-\\x{200F}\\x{2060}\\x{3000}]", "holds a wide or invisible space; type the line again"},
    {"^[^:]*\\x{FF1A}", "has a wide colon; type ': ' in its place"},
    {"[:\\[,-] *[\\x{2018}\\x{201C}]", "has curly quotation marks; type straight ones"},
    {"^ *[\\x{2013}\\x{2014}\\x{2022}]", "starts with a dash or a bullet; type '- ' in its place"},
    {"^\\s*```", "is a Markdown fence; remove it"},
    {"(^[ -]*|: +)[@%]", "has a text that starts with '@' or '%'; put quotes round it"},
    {"^[ -]*[a-z_]+:[^\\s/]", "needs a space after its colon"},
};

/* Looks at the line `last`, its neighbours, and `first`, counted from 0. NULL if none has a lookalike. */
static char *lookalike_advice(const char *text, size_t first, size_t last)
{
    char *advice = NULL;
    for (size_t line = 0; line <= last + (advice == NULL) && *text != '\0'; line++, text += line_length(text)) {
        if (line != first && line + 1 < last)
            continue;
        g_autofree char *content = g_strndup(text, line_length(text));
        for (size_t i = 0; line >= first && content[strspn(content, " ")] != '#' && i < G_N_ELEMENTS(lookalikes); i++) {
            if (g_regex_match_simple(lookalikes[i].pattern, content, 0, 0)) {
                g_free(advice);
                advice = g_strdup_printf("; line %zu %s", line + 1, lookalikes[i].advice);
                break;
            }
        }
    }
    return advice;
}

static bool fail_between(const SavedFile *file, size_t first, size_t last, const char *problem, GError **error)
{
    g_autofree char *advice = lookalike_advice(file->text, first, last);
    g_autofree char *cut = text_excerpt(problem, 2, LONGEST_MESSAGE);
    g_autofree char *shown = text_printable(cut);
    return fail_usage(error, "%s:%zu: %s%s", file->path, last + 1, shown, advice != NULL ? advice : "");
}

bool yaml_fail_at(const SavedFile *file, const yaml_mark_t *mark, const char *problem, GError **error)
{
    return fail_between(file, mark->line, mark->line, problem, error);
}

static size_t line_at_offset(const char *text, size_t offset)
{
    size_t line = 0;
    for (const char *at = text; *at != '\0' && at + line_length(at) <= text + offset; at += line_length(at))
        line++;
    return line;
}

static bool fail_parsing(const SavedFile *file, const yaml_parser_t *parser, GError **error)
{
    if (parser->error == YAML_READER_ERROR)
        return fail_usage(error, "%s:%zu: this line holds a control character; remove it", file->path,
                          line_at_offset(file->text, parser->problem_offset) + 1);
    if (parser->problem == NULL)
        return fail_machine(error, "cannot read %s: out of memory", file->path);
    /* The cause is often before the place where the parser gave up. */
    size_t last = parser->problem_mark.line;
    size_t first = parser->context != NULL ? parser->context_mark.line : last;
    g_autoptr(GString) problem = g_string_new(parser->problem);
    if (first < last)
        g_string_append_printf(problem, " %s that starts on line %zu", parser->context, first + 1);
    if (g_str_has_prefix(parser->problem, "mapping values are not allowed"))
        g_string_assign(problem, "a colon is out of place; indent the line as its neighbours are, or put quotes round "
                                 "a text that holds ': '");
    return fail_between(file, MIN(first, last - (last > 0)), last, problem->str, error);
}

/* Counts the values of a document as if each alias were written out. */
typedef struct {
    size_t values;
    guint depth;
    guint documents;
    guint anchor_count;
    GHashTable *anchors; /* name -> the values that it stands for */
    struct {
        char *anchor;
        size_t values_before;
    } open[MOST_DEPTH];
} Census;

static void close_anchor(Census *census, char *anchor, size_t values_before)
{
    if (anchor == NULL)
        return;
    census->anchor_count++;
    g_hash_table_insert(census->anchors, anchor, GSIZE_TO_POINTER(census->values - values_before));
}

/* These two return what is wrong, or NULL. */
static char *open_collection(Census *census, const yaml_char_t *anchor)
{
    if (census->depth == MOST_DEPTH)
        return g_strdup_printf("this is nested deeper than the limit of %d levels", MOST_DEPTH);
    census->open[census->depth].anchor = g_strdup((const char *)anchor);
    census->open[census->depth++].values_before = census->values++;
    return NULL;
}

static char *count_event(Census *census, const yaml_event_t *event)
{
    size_t before = census->values;
    switch (event->type) {
    case YAML_DOCUMENT_START_EVENT:
        census->documents++;
        return NULL;
    case YAML_SEQUENCE_START_EVENT:
        return open_collection(census, event->data.sequence_start.anchor);
    case YAML_MAPPING_START_EVENT:
        return open_collection(census, event->data.mapping_start.anchor);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        census->depth--;
        close_anchor(census, census->open[census->depth].anchor, census->open[census->depth].values_before);
        return NULL;
    case YAML_SCALAR_EVENT:
        census->values += 1 + event->data.scalar.length / BYTES_IN_A_VALUE;
        close_anchor(census, g_strdup((const char *)event->data.scalar.anchor), before);
        return NULL;
    case YAML_ALIAS_EVENT:
        census->values += GPOINTER_TO_SIZE(g_hash_table_lookup(census->anchors, event->data.alias.anchor));
        return census->values > before
                   ? NULL
                   : g_strdup_printf("the alias *%s names no anchor that ends before it; put quotes round a text that "
                                     "starts with '*'",
                                     (const char *)event->data.alias.anchor);
    default:
        return NULL;
    }
}

static char *problem_after(Census *census, const yaml_event_t *event)
{
    char *problem = count_event(census, event);
    if (problem != NULL)
        return problem;
    if (census->values > MOST_VALUES)
        return g_strdup_printf("this passes the limit of %d values, with each alias written out", MOST_VALUES);
    if (census->anchor_count > MOST_ANCHORS)
        return g_strdup_printf("this passes the limit of %d anchors", MOST_ANCHORS);
    if (census->documents > 1 && event->type == YAML_SCALAR_EVENT && event->data.scalar.length > 0)
        return g_strdup("this would not be read; remove the line '---' or '...' above it");
    return NULL;
}

static void start_parser(yaml_parser_t *parser, const SavedFile *file)
{
    yaml_parser_initialize(parser);
    yaml_parser_set_input_string(parser, (const unsigned char *)file->text, strlen(file->text));
}

/* Events take no memory, so a file is measured by them before it is loaded. */
static bool check_shape(const SavedFile *file, GError **error)
{
    g_autoptr(GHashTable) anchors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Census census = {.anchors = anchors};
    yaml_parser_t parser;
    start_parser(&parser, file);
    bool is_sound = true;
    for (bool has_ended = false; is_sound && !has_ended;) {
        yaml_event_t event;
        is_sound = yaml_parser_parse(&parser, &event) || fail_parsing(file, &parser, error);
        g_autofree char *problem = is_sound ? problem_after(&census, &event) : NULL;
        if (problem != NULL)
            is_sound = fail_usage(error, "%s:%zu: %s", file->path, event.start_mark.line + 1, problem);
        has_ended = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
    }
    while (census.depth > 0)
        g_free(census.open[--census.depth].anchor);
    yaml_parser_delete(&parser);
    return is_sound;
}

/* A tag's prefix is copied into every value that uses it, so it could fill the memory. */
static bool check_no_tag_directive(const SavedFile *file, GError **error)
{
    size_t line = 1;
    for (const char *at = file->text; *at != '\0'; at += line_length(at), line++) {
        if (strncmp(at, "%TAG", strlen("%TAG")) == 0)
            return fail_usage(error, "%s:%zu: %%TAG has no use here; remove this line", file->path, line);
    }
    return true;
}

bool yaml_check_size(const SavedFile *file, GError **error)
{
    return strlen(file->text) <= (size_t)MOST_MEGABYTES << 20 ||
           fail_usage(error, "%s is larger than the limit of %d MB; is it the right file?", file->path, MOST_MEGABYTES);
}

bool yaml_parse_guarded(const SavedFile *file, yaml_document_t *document, GError **error)
{
    if (!yaml_check_size(file, error) || !check_no_tag_directive(file, error) || !check_shape(file, error))
        return false;
    yaml_parser_t parser;
    start_parser(&parser, file);
    bool is_loaded = yaml_parser_load(&parser, document) || fail_parsing(file, &parser, error);
    yaml_parser_delete(&parser);
    return is_loaded;
}
