#include "pipeline/similar_pairs.h"

#include "common/error.h"
#include "common/files.h"
#include "common/text.h"
#include "output/pages.h"
#include "pipeline/earlier_years.h"
#include "pipeline/rescore.h"
#include "similarity/jplag.h"
#include "store/submissions.h"

#include <stdio.h>

/* A Work for each submission whose files are in the folder. */
static GPtrArray *works_of(const GradedClass *graded)
{
    GPtrArray *works = records_new();
    FOR_EACH (const Summary, summary, graded->results->summaries) {
        if (summary->page == NULL)
            continue;
        Work *work = records_add(works, &work_type);
        work->who = g_strdup(summary->who);
        work->folder = store_sources_folder(graded->course->store, summary->submission);
        work->group = g_strdup(summary->copy_of_team);
        records_add_shared(work->members, summary->members);
    }
    return works;
}

Comparison *similar_pairs_of(const GradedClass *graded)
{
    const Settings *settings = graded->course->rules->settings;
    g_autoptr(GPtrArray) works = works_of(graded);
    return settings->similarity && works->len > 1 ? comparison_new(graded->course->assignment, settings->starter, works)
                                                  : NULL;
}

static void print_line(const char *indent, const char *text)
{
    g_autofree char *safe = text_printable(text);
    printf("%s%s\n", indent, g_strdelimit(safe, "\n", ' '));
}

static void print_pairs(const Comparison *comparison, const char *page)
{
    FOR_EACH (const SimilarPair, pair, comparison->pairs) {
        g_autofree char *heading =
            g_strdup_printf("%3d%%  %s and %s", pair->percent, pair->works[0]->who, pair->works[1]->who);
        print_line("", heading);
        FOR_EACH (const char, reason, pair->reasons)
            print_line("        ", reason);
    }
    if (comparison->pairs->len > 0)
        print_line("The matching lines: ", page);
    else
        puts("No two submissions share much of their own code.");
    FOR_EACH (const char, note, comparison->notes)
        print_line("Note: ", note);
}

static bool compare(const GradedClass *graded, GPtrArray *works, bool has_earlier, GError **error)
{
    const Course *course = graded->course;
    g_autoptr(GPtrArray) handed_in = store_names(course->store);
    if (!course->rules->settings->similarity)
        return fail_usage(error, "nothing was compared, because the settings say 'similarity: no'");
    if (!has_earlier && handed_in->len < 2)
        return fail_usage(error, "nothing was compared: that takes two submissions, or --earlier");
    g_autoptr(Comparison) comparison = comparison_new(course->assignment, course->rules->settings->starter, works);
    /* Earlier years get a page of their own, which the next rescore does not replace. */
    g_autofree char *path = course_path(course, has_earlier ? EARLIER_SIMILARITY_PAGE : SIMILARITY_PAGE);
    g_autofree char *page = has_earlier ? similarity_page(graded->results, comparison, error) : NULL;
    if (has_earlier && (page == NULL || !file_write(path, page, -1, error)))
        return false;
    print_pairs(comparison, path);
    return true;
}

static bool export_for_jplag(const Course *course, const GPtrArray *works, const char *folder, GError **error)
{
    g_autofree char *command = jplag_export(course->assignment, course->rules->settings->starter, works, folder, error);
    if (command != NULL)
        printf("Now run: %s\n", command);
    return command != NULL;
}

static bool serve(const GradedClass *graded, void *data, GError **error)
{
    const SimilarityRequest *request = data;
    bool has_earlier = request->earlier != NULL;
    g_autofree char *scratch = has_earlier ? g_dir_make_tmp("heapgrade-XXXXXX", error) : NULL;
    g_autoptr(GPtrArray) works = works_of(graded);
    bool is_done = (!has_earlier ||
                    (scratch != NULL && earlier_years_add(graded->course, request->earlier, scratch, works, error))) &&
                   (request->jplag != NULL ? export_for_jplag(graded->course, works, request->jplag, error)
                                           : compare(graded, works, has_earlier, error));
    if (scratch != NULL)
        tree_remove(scratch);
    return is_done;
}

bool similar_pairs_list(const char *folder, const CourseOptions *options, const SimilarityRequest *request,
                        GError **error)
{
    return rescore_folder(folder, options, serve, (void *)request, error);
}
