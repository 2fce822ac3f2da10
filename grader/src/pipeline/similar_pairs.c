#include "pipeline/similar_pairs.h"

#include "common/error.h"
#include "common/text.h"
#include "output/pages.h"
#include "pipeline/rescore.h"

#include <stdio.h>

/* Those whose files are in the folder. */
static GPtrArray *comparable(const GradedClass *graded)
{
    GPtrArray *summaries = g_ptr_array_new();
    FOR_EACH (Summary, summary, graded->results->summaries) {
        if (summary->digest != NULL)
            g_ptr_array_add(summaries, summary);
    }
    return summaries;
}

GPtrArray *similar_pairs_of(const GradedClass *graded, GError **error)
{
    const Course *course = graded->course;
    const Settings *settings = course->rules->settings;
    g_autoptr(GPtrArray) summaries = comparable(graded);
    return settings->similarity && summaries->len > 1
               ? similarity_pairs(course->store, course->assignment, settings->starter, summaries, error)
               : NULL;
}

static bool print_pairs(const GradedClass *graded, G_GNUC_UNUSED void *data, GError **error)
{
    g_autoptr(GPtrArray) pairs = similar_pairs_of(graded, NULL);
    if (pairs == NULL)
        return fail_usage(
            error, "nothing was compared: that takes two submissions, sim_c, and 'similarity: yes' in the settings");
    FOR_EACH (const SimilarPair, pair, pairs) {
        printf("%3d%%", (int)pair->percent);
        FOR_EACH (const PairSide, side, pair->sides) {
            g_autofree char *who = text_printable(side->summary->who);
            printf("%s%s", side == pair->sides->pdata[0] ? "  " : " and ", g_strdelimit(who, "\n", ' '));
        }
        putchar('\n');
    }
    g_autofree char *page = course_path(graded->course, SIMILARITY_PAGE);
    if (pairs->len > 0)
        printf("The matching lines: %s\n", page);
    else
        puts("No two submissions share much of their own code.");
    return true;
}

static bool export_for_jplag(const GradedClass *graded, void *jplag, GError **error)
{
    const Course *course = graded->course;
    g_autoptr(GPtrArray) summaries = comparable(graded);
    if (!similarity_export(course->store, course->assignment, summaries, jplag, error))
        return false;
    g_autofree char *folder = g_shell_quote(jplag);
    printf("Now run: java -jar jplag.jar -l %s -M RUN -bc %s/base %s/submissions\n",
           assignment_is_cpp(course->assignment) ? "cpp" : "c", folder, folder);
    return true;
}

bool similar_pairs_list(const char *folder, const CourseOptions *options, const char *jplag, GError **error)
{
    return rescore_folder(folder, options, jplag != NULL ? export_for_jplag : print_pairs, (void *)jplag, error);
}
