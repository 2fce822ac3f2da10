#include "output/notices.h"

#include "common/text.h"
#include "roster/identities.h"

enum {
    MOST_OF_A_KIND = 8
};

static void add_kind(GString *text, const GPtrArray *notices, const char *kind)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    guint count = 0;
    FOR_EACH (const Notice, notice, notices) {
        if (!g_str_equal(notice->kind, kind) || ++count > MOST_OF_A_KIND)
            continue;
        g_autofree char *line = g_strdelimit(g_strdup(notice->message), "\n", ' ');
        g_string_append_printf(lines, "  %s\n", line);
    }
    g_string_append_printf(text, "%s (%u):\n%s", kind, count, lines->str);
    if (count > MOST_OF_A_KIND)
        g_string_append_printf(text, "  and %u more, on the class page\n", count - MOST_OF_A_KIND);
}

char *notices_text(const ClassResults *results, const char *marks_form)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GHashTable) told = g_hash_table_new(g_str_hash, g_str_equal);
    FOR_EACH (const Notice, notice, results->notices) {
        if (g_hash_table_add(told, notice->kind))
            add_kind(text, results->notices, notice->kind);
    }
    guint unknown = 0;
    FOR_EACH (const StudentRow, row, results->students)
        unknown += row->status == ROW_UNKNOWN;
    g_autofree char *folder = g_path_get_dirname(marks_form);
    if (unknown > 0)
        g_string_append_printf(text,
                               "%u submission%s for nobody: name the student in %s/" IDENTITIES_FORM
                               ", then run heapgrade rescore.\n",
                               unknown, unknown > 1 ? "s count" : " counts", folder);
    guint pending = 0;
    FOR_EACH (const Summary, summary, results->summaries)
        pending += summary->pending_score > 0;
    if (pending > 0)
        g_string_append_printf(text, "%u submission%s for marks: fill in %s, then run heapgrade rescore.\n", pending,
                               pending > 1 ? "s wait" : " waits", marks_form);
    return text_printable(text->str);
}
