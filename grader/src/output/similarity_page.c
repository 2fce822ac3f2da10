#include "common/files.h"
#include "common/text.h"
#include "output/html.h"
#include "output/pages.h"

enum {
    MOST_PAIRS_ON_CLASS_PAGE = 10,
    MOST_PAIRS_IN_FULL = 30,
    MOST_RUNS = 20,
    MOST_LINES = 150,
    MOST_COLUMNS = 200
};

static const PairSide *side_of(const SimilarPair *pair, size_t side)
{
    return pair->sides->pdata[side];
}

static const char *who_is(const SimilarPair *pair, size_t side)
{
    return side_of(pair, side)->summary->who;
}

void html_add_similar_pairs(GString *html, const GPtrArray *pairs)
{
    html_add(html, "<section id=\"similar\"><h2>Similar code</h2><table><tbody>\n");
    for (size_t i = 0; i < MIN(pairs->len, MOST_PAIRS_ON_CLASS_PAGE); i++) {
        const SimilarPair *pair = pairs->pdata[i];
        html_add(html, "<tr><th scope=\"row\"><a href=\"" SIMILARITY_PAGE "#pair-%zu\">%s and %s</a></th><td>", i + 1,
                 who_is(pair, 0), who_is(pair, 1));
        html_add_meter(html, (double)pair->percent, 100);
        html_add(html, "</td><td class=\"number\">%d%%</td></tr>\n", (int)pair->percent);
    }
    html_add(html, "</tbody></table><p class=\"quiet\">%s</p></section>\n",
             pairs->len > 0 ? "The share of their own code that two submissions have in common, starter "
                              "code aside. It is evidence to read, and changes no score."
                            : "No two submissions share much of their own code.");
}

static void add_lines(GString *html, const PairSide *side, const Passage *place)
{
    g_autofree char *path = g_build_filename(side->folder, place->file, NULL);
    g_autoptr(GBytes) bytes = file_read(path, NULL);
    g_autofree char *source = bytes != NULL ? text_from_bytes(bytes) : g_strdup("");
    int from = (int)place->from;
    int to = (int)place->to;
    html_add(html, "<div><p class=\"quiet\">%s, lines %d to %d</p><pre>\n", place->file, from, to);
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

static void add_pair(GString *html, const SimilarPair *pair, size_t rank)
{
    const GPtrArray *runs = side_of(pair, 0)->passages;
    html_add(html,
             "<section id=\"pair-%zu\"><h2 class=\"line\"><span>%zu. %s and %s</span>"
             "<span class=\"points\">%g%%</span></h2>\n<div class=\"beside names\">",
             rank, rank, who_is(pair, 0), who_is(pair, 1), (double)pair->percent);
    for (size_t side = 0; side < 2; side++)
        html_add(html, "<p><strong>%s</strong>: %g%% of their own code</p>", who_is(pair, side),
                 (double)side_of(pair, side)->percent);
    html_add(html, "</div>\n");
    for (size_t i = 0; rank <= MOST_PAIRS_IN_FULL && i < MIN(runs->len, MOST_RUNS); i++) {
        html_add(html, "<div class=\"beside\">");
        for (size_t side = 0; side < 2; side++)
            add_lines(html, side_of(pair, side), side_of(pair, side)->passages->pdata[i]);
        html_add(html, "</div>\n");
    }
    if (rank > MOST_PAIRS_IN_FULL)
        html_add(html, "<p class=\"quiet\">Lines are shown for the first %d pairs only.</p>", MOST_PAIRS_IN_FULL);
    else if (runs->len > MOST_RUNS)
        html_add(html, "<p class=\"quiet\">And %u shorter matches.</p>", runs->len - MOST_RUNS);
    html_add(html, "</section>\n");
}

char *similarity_page(const ClassResults *results, const GPtrArray *pairs, GError **error)
{
    g_autoptr(GString) html = g_string_new(NULL);
    html_add(html,
             "<header class=\"wide\"><div><h1>Similar code</h1><p class=\"quiet\">%s \u00B7 <a href=\"" CLASS_PAGE
             "\">class page</a></p></div></header>\n<p class=\"callout\">%u pair%s, the most alike first. Names, "
             "comments, layout and the order of functions are ignored, and starter code is left out. Short honest "
             "solutions can match too: read the lines before you judge.</p>\n",
             results->assignment->title, pairs->len, plural((double)pairs->len));
    for (size_t i = 0; i < pairs->len; i++)
        add_pair(html, pairs->pdata[i], i + 1);
    return html_page("Similar code", html, NULL, error);
}
