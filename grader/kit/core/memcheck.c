/* Owns the reading of valgrind's XML. An error is the student's when the innermost
 * frame that belongs to the module lies in one of the student's files. */
#include "core/internal.h"

#include "common/text.h"

enum {
    MOST_ERRORS_SHOWN = 3,
    MOST_FRAMES_SHOWN = 4
};

typedef struct {
    HgRule *rule;
    GString *text;       /* of the element being read */
    json_t *fields;      /* of the frame being read */
    GString *story;      /* valgrind's words for the error being read */
    char *place;         /* the student's line that it happened at */
    bool placed;         /* its first stack has reached the module */
    bool counts;         /* it is of a kind that the assignment lists */
    bool mismatched;     /* it is a new that was paired with free, or the like */
    guint stacks;        /* how many it has had */
    guint frames;        /* how many of this stack are in the story */
    guint errors;        /* all so far, the student's or not */
    bool first_is_found; /* the very first error is the student's */
    GPtrArray *places;
    GString *log;
} Reader;

static void end_frame(Reader *reader)
{
    const char *file = json_get_text(reader->fields, "file");
    const char *line = json_get_text(reader->fields, "line");
    const char *function = json_get_text(reader->fields, "fn");
    const char *directory = json_get_text(reader->fields, "dir");
    /* Inlined library code, such as std::list, counts as its caller's. */
    bool in_module = json_text_is(reader->fields, "obj", reader->rule->module) &&
                     !(directory != NULL && g_str_has_prefix(directory, "/usr/include"));
    bool students = in_module && plan_lists("sources", file) && line != NULL;
    if (reader->stacks == 1 && in_module && !reader->placed) {
        reader->placed = true;
        reader->place = students ? g_strdup_printf("%s:%s", file, line) : NULL;
    }
    if (function != NULL && reader->frames < MOST_FRAMES_SHOWN && (students || reader->frames == 0)) {
        g_string_append_printf(reader->story, "   %s %s", reader->frames++ == 0 ? "at" : "by", function);
        if (students)
            g_string_append_printf(reader->story, " (%s:%s)", file, line);
        g_string_append_c(reader->story, '\n');
    }
}

static void end_error(Reader *reader)
{
    g_autofree char *place = g_steal_pointer(&reader->place);
    bool first = reader->errors++ == 0;
    if (place != NULL && !reader->counts && reader->mismatched)
        hg_remark(reader->rule, "At %s, memory is not released in the way that it was allocated.", place);
    else if (place != NULL && !reader->counts)
        hg_remark(reader->rule, "At %s, valgrind says: %.*s", place, (int)strcspn(reader->story->str, "\n"),
                  reader->story->str);
    if (place == NULL || !reader->counts || g_ptr_array_find_with_equal_func(reader->places, place, g_str_equal, NULL))
        return;
    reader->first_is_found |= first;
    if (reader->places->len < MOST_ERRORS_SHOWN)
        g_string_append(reader->log, reader->story->str);
    g_ptr_array_add(reader->places, g_steal_pointer(&place));
}

static void on_start(GMarkupParseContext *context, const char *element, const char **names, const char **values,
                     void *data, GError **error)
{
    (void)context, (void)names, (void)values, (void)error;
    Reader *reader = data;
    g_string_truncate(reader->text, 0);
    if (g_str_equal(element, "error")) {
        g_string_truncate(reader->story, 0);
        g_clear_pointer(&reader->place, g_free);
        reader->placed = false;
        reader->stacks = 0;
    } else if (g_str_equal(element, "stack")) {
        reader->stacks++;
        reader->frames = 0;
    } else if (g_str_equal(element, "frame")) {
        json_object_clear(reader->fields);
    }
}

/* Addresses in valgrind's heap depend on what its server did before. */
static char *without_addresses(const char *text)
{
    g_autoptr(GRegex) address = g_regex_new("Address 0x[0-9a-fA-F]{5,}", G_REGEX_RAW, 0, NULL);
    return g_regex_replace_literal(address, text, -1, 0, "The address", 0, NULL);
}

static void on_end(GMarkupParseContext *context, const char *element, void *data, GError **error)
{
    (void)context, (void)error;
    Reader *reader = data;
    if (g_str_equal(element, "error")) {
        end_error(reader);
    } else if (g_str_equal(element, "frame")) {
        end_frame(reader);
    } else if (g_str_equal(element, "kind")) {
        /* Leaks cost nothing. */
        reader->placed = g_str_has_prefix(reader->text->str, "Leak_");
        reader->mismatched = g_str_has_prefix(reader->text->str, "Mismatched");
        reader->counts = plan_lists("memcheck_errors", reader->text->str);
    } else if (g_str_equal(element, "what") || g_str_equal(element, "auxwhat")) {
        g_autofree char *words = without_addresses(reader->text->str);
        g_string_append_printf(reader->story, "%s%s\n", element[0] == 'a' ? " " : "", words);
    } else {
        json_set_text(reader->fields, element, reader->text->str);
    }
}

static void on_text(GMarkupParseContext *context, const char *text, gsize length, void *data, GError **error)
{
    (void)context, (void)error;
    g_string_append_len(((Reader *)data)->text, text, (gssize)length);
}

/* A child's XML is a piece of its server's document, so each error is parsed alone. */
static void read_errors(Reader *reader, const char *xml)
{
    static const GMarkupParser parser = {.start_element = on_start, .end_element = on_end, .text = on_text};
    for (const char *end = xml, *start; (start = strstr(end, "<error>")) && (end = strstr(start, "</error>"));) {
        g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, reader, NULL);
        g_markup_parse_context_parse(context, start, end + strlen("</error>") - start, NULL);
    }
}

void memcheck_judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GString) story = g_string_new(NULL);
    g_autoptr(GString) log = g_string_new(NULL);
    g_autoptr(json_t) fields = json_object();
    g_autoptr(GPtrArray) places = g_ptr_array_new_with_free_func(g_free);
    Reader reader = {.rule = rule, .text = text, .fields = fields, .story = story, .places = places, .log = log};
    g_autofree char *xml = trace->memcheck_xml != NULL ? text_from_bytes(trace->memcheck_xml) : g_strdup("");
    read_errors(&reader, xml);
    g_free(reader.place);
    if (places->len == 0) {
        if (trace->ending != NULL)
            hg_blocked(rule);
        return;
    }
    size_t step = 0;
    while (step < MIN(trace->done, script->count - 1) && !(reader.first_is_found && trace->steps[step].memcheck_spoke))
        step++;
    HgFault *fault = hg_fault(rule, NULL, step, "Valgrind finds a memory error at %s.", (char *)places->pdata[0]);
    hg_log(fault, log->str);
}
