#include "pipeline/shard.h"

#include "common/error.h"
#include "intake/intake.h"

bool shard_parse(const char *text, Shard *shard, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "/", -1);
    guint64 number = 0;
    guint64 count = 0;
    if (g_strv_length(parts) != 2 || !g_ascii_string_to_unsigned(parts[1], 10, 1, G_MAXINT, &count, NULL) ||
        !g_ascii_string_to_unsigned(parts[0], 10, 1, count, &number, NULL))
        return fail_usage(error, "--shard takes I/N with I from 1 to N, such as 2/8, not '%s'", text);
    *shard = (Shard){(guint)number, (guint)count};
    return true;
}

static int compare_names(const void *left, const void *right)
{
    return strcmp((*(Submission *const *)left)->name, (*(Submission *const *)right)->name);
}

void shard_select(const Shard *shard, GPtrArray *submissions)
{
    /* By name, so that the slices do not depend on the order of the paths. */
    g_ptr_array_sort(submissions, compare_names);
    for (guint i = submissions->len; i-- > 0;) {
        if (i % shard->count != shard->number - 1)
            g_ptr_array_remove_index(submissions, i);
    }
}
