#include "common/text.h"
#include "output/html.h"
#include "output/pages.h"
#include "similarity/source.h"

enum {
    MOST_PAIRS_ON_CLASS_PAGE = 10,
    MOST_OPEN_PAIRS = 10,
    /* Beyond these sizes a browser struggles, so further lines are left out. */
    MOST_PAGE_BYTES = 12 << 20,
    MOST_PAIR_BYTES = 3 << 20,
    MOST_COLUMNS = 2000
};

/* One side of a passage, while its rows are written. */
typedef struct {
    const GPtrArray *lines;
    guint next;    /* the number of the next line to show */
    guint counted; /* the last line of the latest match that counts */
    size_t indent; /* what all of its lines begin with, which a narrow screen has no room for */
} Column;

static void add_notes(GString *html, const Comparison *comparison)
{
    FOR_EACH (const char, note, comparison->notes)
        html_add(html, "<p class=\"callout\">%s</p>\n", note);
}

void html_add_similar_pairs(GString *html, const Comparison *comparison)
{
    const GPtrArray *pairs = comparison->pairs;
    html_add(html, "<section id=\"similar\"><h2>Similar code</h2><table><tbody>\n");
    for (guint i = 0; i < MIN(pairs->len, MOST_PAIRS_ON_CLASS_PAGE); i++) {
        const SimilarPair *pair = pairs->pdata[i];
        html_add(html,
                 "<tr><th scope=\"row\"><a href=\"" SIMILARITY_PAGE "#pair-%u\">%s and %s</a>"
                 "<div class=\"why quiet\">%s</div></th><td>",
                 i + 1, pair->works[0]->who, pair->works[1]->who, (const char *)pair->reasons->pdata[0]);
        html_add_meter(html, pair->percent, 100);
        html_add(html, "</td><td class=\"number\">%d%%</td></tr>\n", pair->percent);
    }
    html_add(html, "</tbody></table><p class=\"quiet\">");
    if (pairs->len > MOST_PAIRS_ON_CLASS_PAGE)
        html_add(html, "<a href=\"" SIMILARITY_PAGE "\">See all %u pairs.</a> ", pairs->len);
    html_add(html, "%s</p>\n",
             pairs->len > 0 ? "The percentage is how much of one submission's own code the other has. It is evidence "
                              "to read, and changes no score."
                            : "No two submissions share much of their own code.");
    add_notes(html, comparison);
    html_add(html, "</section>\n");
}

/* `files` keeps each file's lines, so that it is read once for a pair. */
static const GPtrArray *lines_of(GHashTable *files, const Work *work, const char *file)
{
    GPtrArray *lines = g_hash_table_lookup(files, file);
    if (lines != NULL)
        return lines;
    lines = texts_new();
    g_autofree char *text = source_text(work->folder, file);
    for (const char *at = text; *at != '\0';) {
        size_t length = strcspn(at, "\n");
        g_ptr_array_add(lines, g_strchomp(g_strndup(at, length)));
        at += length + (at[length] == '\n');
    }
    g_hash_table_insert(files, (char *)file, lines);
    return lines;
}

static const char *line_at(const Column *column, guint number)
{
    return number <= column->lines->len ? column->lines->pdata[number - 1] : "";
}

static Column column_of(const GPtrArray *lines, guint from, guint to)
{
    Column column = {lines, from, .indent = G_MAXSIZE};
    for (guint number = from; number <= to; number++) {
        const char *line = line_at(&column, number);
        if (*line != '\0')
            column.indent = MIN(column.indent, strspn(line, " \t"));
    }
    return column;
}

/* The indentation is padding, so that a line that wraps stays under its own start. */
static void add_cells(GString *html, Column *column)
{
    const char *line = line_at(column, column->next);
    size_t blanks = strspn(line, " \t");
    size_t depth = 0;
    for (size_t i = column->indent; i < blanks; i++)
        depth += line[i] == '\t' ? 4 : 1;
    g_autofree char *shown = text_excerpt(line + blanks, 1, MOST_COLUMNS);
    html_add(html, "<th>%u</th><td class=\"%s\" style=\"--depth:%zu\">%s</td>", column->next,
             column->next <= column->counted ? "same" : "", depth, shown);
    column->next++;
}

/* Shows each side's lines before the given one, with blanks below the side that has fewer. */
static void add_rows(GString *html, Column columns[2], const guint before[2], gsize most_bytes)
{
    while ((columns[0].next < before[0] || columns[1].next < before[1]) && html->len < most_bytes) {
        g_string_append(html, "<tr>");
        for (guint side = 0; side < 2; side++) {
            if (columns[side].next < before[side])
                add_cells(html, &columns[side]);
            else
                g_string_append(html, "<th></th><td></td>");
        }
        g_string_append(html, "</tr>\n");
    }
}

static void add_lines(GString *html, const Passage *passage, Column columns[2], gsize most_bytes)
{
    for (guint i = 0; i < passage->lines->len; i++) {
        const MatchingLines *match = &g_array_index(passage->lines, MatchingLines, i);
        add_rows(html, columns, match->from, most_bytes);
        for (guint side = 0; side < 2 && match->counts; side++)
            columns[side].counted = match->to[side];
        /* Where one side has several statements on a line, that line goes beside the first of them. */
        const MatchingLines *next = i + 1 < passage->lines->len ? match + 1 : NULL;
        if (next != NULL && (next->from[0] > match->from[0] || next->from[1] > match->from[1]))
            add_rows(html, columns, (guint[]){match->from[0] + 1, match->from[1] + 1}, most_bytes);
    }
    add_rows(html, columns, (guint[]){passage_to(passage, 0) + 1, passage_to(passage, 1) + 1}, most_bytes);
}

static void add_passages(GString *html, const SimilarPair *pair)
{
    gsize most_bytes = html->len + MOST_PAIR_BYTES;
    GHashTable *files[2];
    html_add(html, "<table class=\"beside\"><colgroup><col><col><col><col></colgroup><thead><tr>");
    for (guint side = 0; side < 2; side++) {
        files[side] = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
        html_add(html, "<th colspan=\"2\" scope=\"colgroup\">%s</th>", pair->works[side]->who);
    }
    html_add(html, "</tr></thead>\n");
    FOR_EACH (const Passage, passage, pair->passages) {
        if (html->len >= most_bytes)
            break;
        Column columns[2];
        html_add(html, "<tbody><tr class=\"place\">");
        for (guint side = 0; side < 2; side++) {
            guint from = passage_from(passage, side);
            guint to = passage_to(passage, side);
            columns[side] = column_of(lines_of(files[side], pair->works[side], passage->files[side]), from, to);
            html_add(html, "<th colspan=\"2\">%s, line%s %u", passage->files[side], plural(to - from + 1), from);
            if (to > from)
                html_add(html, " to %u", to);
            html_add(html, "%s</th>", passage->is_code ? "" : ": the same words");
        }
        html_add(html, "</tr>\n");
        add_lines(html, passage, columns, most_bytes);
        html_add(html, "</tbody>\n");
    }
    html_add(html, "</table>%s", html->len >= most_bytes ? "The rest is too long to show." : "");
    g_hash_table_unref(files[0]);
    g_hash_table_unref(files[1]);
}

static void add_pair(GString *html, const SimilarPair *pair, guint rank)
{
    html_add(html,
             "<section id=\"pair-%u\"><h2 class=\"line\"><span>%u. %s and %s</span>"
             "<span class=\"points\">%d%%</span></h2>\n<ul class=\"reasons\">",
             rank, rank, pair->works[0]->who, pair->works[1]->who, pair->percent);
    FOR_EACH (const char, reason, pair->reasons)
        html_add(html, "<li>%s</li>\n", reason);
    html_add(html, "<li>The shared code is %d%% of the own code of %s, and %d%% of that of %s.</li></ul>\n",
             pair->percents[0], pair->works[0]->who, pair->percents[1], pair->works[1]->who);
    if (html->len < MOST_PAGE_BYTES) {
        html_add(html, "<details%s><summary>%u matching passage%s</summary>\n", rank <= MOST_OPEN_PAIRS ? " open" : "",
                 pair->passages->len, plural(pair->passages->len));
        add_passages(html, pair);
        html_add(html, "</details>");
    } else {
        html_add(html, "<p class=\"quiet\">The page has no room left for this pair's lines.</p>");
    }
    html_add(html, "</section>\n");
}

char *similarity_page(const ClassResults *results, const Comparison *comparison, GError **error)
{
    const GPtrArray *pairs = comparison->pairs;
    g_autoptr(GString) html = g_string_new(NULL);
    html_add(html,
             "<header class=\"wide\"><div><h1>Similar code</h1><p class=\"quiet\">%s \u00B7 <a href=\"" CLASS_PAGE
             "\">class page</a></p></div></header>\n<p>%u pair%s among %u submissions, the most alike first. "
             "A submission's own code is what is left without the starter and what most of the class has. "
             "<mark>Marked lines</mark> match and count. The rest were inserted, changed, given or are common. "
             "Honest solutions can match too, so read the lines before you judge.</p>\n",
             results->assignment->title, pairs->len, plural(pairs->len), comparison->works->len);
    add_notes(html, comparison);
    for (guint i = 0; i < pairs->len; i++)
        add_pair(html, pairs->pdata[i], i + 1);
    return html_page("Similar code", html, NULL, error);
}
