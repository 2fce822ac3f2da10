/* Turns an address in the compiled module into the student's file and line. The module cannot be trusted, so only
 * addr2line reads it, inside the sandbox. */
#include "threads/parts.h"

#include "common/text.h"

enum {
    MOST_SOURCE_COLUMNS = 52
};

static void place_free(void *pointer)
{
    Place *place = pointer;
    g_free(place->file);
    g_free(place->source);
    g_free(place);
}

static char *source_line(HgRule *rule, const char *file, guint number)
{
    g_autofree char *text = hg_read_file(rule, file);
    g_auto(GStrv) lines = g_strsplit(text != NULL ? text : "", "\n", -1);
    if (number > g_strv_length(lines))
        return g_strdup("");
    g_autofree char *line = text_printable(g_strstrip(g_strdelimit(lines[number - 1], "\t\r", ' ')));
    if (g_utf8_strlen(line, -1) <= MOST_SOURCE_COLUMNS)
        return g_steal_pointer(&line);
    *g_utf8_offset_to_pointer(line, MOST_SOURCE_COLUMNS - 3) = '\0';
    char *space = strrchr(line, ' ');
    if (space != NULL)
        space[1] = '\0';
    return g_strconcat(line, "...", NULL);
}

/* Reads "PATH:LINE". */
static Place *read_place(HgRule *rule, const char *text)
{
    const char *colon = strrchr(text, ':');
    if (colon == NULL || g_str_has_prefix(text, "/usr/"))
        return NULL;
    g_autofree char *path = g_strndup(text, (gsize)(colon - text));
    g_autofree char *file = g_path_get_basename(path);
    guint line = (guint)g_ascii_strtoull(colon + 1, NULL, 10);
    if (line == 0 || !plan_lists("sources", file))
        return NULL;
    return g_memdup2(&(Place){g_strdup(file), line, source_line(rule, file, line)}, sizeof(Place));
}

GHashTable *places_of(HgRule *rule, const GPtrArray *events)
{
    /* A place is a return address, so the call is just before it. */
    g_autoptr(GString) addresses = g_string_new(NULL);
    g_autoptr(GHashTable) asked = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < events->len; i++) {
        uint32_t place = EVENT_PLACE((const HgEvent *)events->pdata[i]);
        if (place != 0 && g_hash_table_add(asked, GUINT_TO_POINTER(place)))
            g_string_append_printf(addresses, "%x\n", place - 1);
    }
    g_autofree char *module = g_shell_quote(rule->module);
    g_autofree char *command = g_strdup_printf("addr2line --addresses --inlines -e %s", module);
    g_autoptr(HgProgramRun) run = run_program_at(rule, command, addresses->str, PACE_HEAVY);

    /* Each address is followed by its lines, from the innermost inlined function outwards. */
    GHashTable *places = g_hash_table_new_full(NULL, NULL, NULL, place_free);
    g_auto(GStrv) lines = g_strsplit(run->output, "\n", -1);
    void *key = NULL;
    for (char **line = lines; *line != NULL; line++) {
        Place *place = NULL;
        if (g_str_has_prefix(*line, "0x"))
            key = GUINT_TO_POINTER((guint)g_ascii_strtoull(*line, NULL, 16) + 1);
        else if (key != NULL && !g_hash_table_contains(places, key) && (place = read_place(rule, *line)) != NULL)
            g_hash_table_insert(places, key, place);
    }
    return places;
}

const Place *place_of(GHashTable *places, const HgEvent *event)
{
    return g_hash_table_lookup(places, GUINT_TO_POINTER(EVENT_PLACE(event)));
}
