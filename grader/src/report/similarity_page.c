#include "report/html.h"
#include "report/pages.h"
#include "util/files.h"
#include "util/text.h"

enum {
    MOST_PAIRS_IN_FULL = 30,
    MOST_RUNS = 20,
    MOST_LINES = 150,
    MOST_COLUMNS = 200
};

static const char *who_is(const json_t *pair, size_t side)
{
    return text_of(json_object_get(json_array_get(json_object_get(pair, "sides"), side), "summary"), "who");
}

static void add_lines(GString *html, const json_t *side, const json_t *place)
{
    g_autofree char *path = g_build_filename(text_of(side, "folder"), text_of(place, "file"), NULL);
    g_autoptr(GBytes) bytes = file_read(path, NULL);
    g_autofree char *source = bytes != NULL ? text_from_bytes(bytes) : g_strdup("");
    int from = (int)json_get_number(place, "from");
    int to = (int)json_get_number(place, "to");
    html_add(html, "<div><p class=\"quiet\">%s, lines %d to %d</p><pre>\n", text_of(place, "file"), from, to);
    const char *at = source;
    for (int line = 1; *at != '\0' && line <= MIN(to, from + MOST_LINES); line++) {
        size_t length = strcspn(at, "\n");
        if (line >= from) {
            g_autofree char *whole = g_strndup(at, length);
            g_autofree char *shown = text_excerpt(line < from + MOST_LINES ? whole : "[...]", 1, MOST_COLUMNS);
            html_add(html, "<span class=\"quiet\">%4d</span> %s\n", line, shown);
        }
        at += length + (at[length] == '\n');
    }
    html_add(html, "</pre></div>");
}

static void add_pair(GString *html, const json_t *pair, size_t rank)
{
    const json_t *sides = json_object_get(pair, "sides");
    const json_t *runs = json_object_get(pair, "runs");
    html_add(html,
             "<section id=\"pair-%zu\"><h2 class=\"line\"><span>%zu. %s and %s</span>"
             "<span class=\"points\">%g%%</span></h2>\n<div class=\"beside names\">",
             rank, rank, who_is(pair, 0), who_is(pair, 1), json_get_number(pair, "percent"));
    for (size_t side = 0; side < 2; side++)
        html_add(html, "<p><strong>%s</strong>: %g%% of their own code</p>", who_is(pair, side),
                 json_get_number(json_array_get(sides, side), "percent"));
    html_add(html, "</div>\n");
    for (size_t i = 0; rank <= MOST_PAIRS_IN_FULL && i < MIN(json_array_size(runs), MOST_RUNS); i++) {
        html_add(html, "<div class=\"beside\">");
        for (size_t side = 0; side < 2; side++)
            add_lines(html, json_array_get(sides, side), json_array_get(json_array_get(runs, i), side));
        html_add(html, "</div>\n");
    }
    if (rank > MOST_PAIRS_IN_FULL)
        html_add(html, "<p class=\"quiet\">Lines are shown for the first %d pairs only.</p>", MOST_PAIRS_IN_FULL);
    else if (json_array_size(runs) > MOST_RUNS)
        html_add(html, "<p class=\"quiet\">And %zu shorter matches.</p>", json_array_size(runs) - MOST_RUNS);
    html_add(html, "</section>\n");
}

char *similarity_page(const json_t *document, GError **error)
{
    const json_t *pairs = json_object_get(document, "similar");
    g_autoptr(GString) html = g_string_new(NULL);
    html_add(html,
             "<header class=\"wide\"><div><h1>Similar code</h1><p class=\"quiet\">%s \u00B7 <a href=\"" CLASS_PAGE
             "\">class page</a></p></div></header>\n<p class=\"callout\">%zu pair%s, the most alike first. Names, "
             "comments, layout and the order of functions are ignored, and starter code is left out. Short honest "
             "solutions can match too: read the lines before you judge.</p>\n",
             text_of(document, "title"), json_array_size(pairs), plural((double)json_array_size(pairs)));
    for (size_t i = 0; i < json_array_size(pairs); i++)
        add_pair(html, json_array_get(pairs, i), i + 1);
    return html_page("Similar code", html, NULL, error);
}
