#include "course/course.h"

#include "score/score.h"

struct Course {
    Store *store;
    const Assignment *assignment;
};

GOptionGroup *course_options(void)
{
    return g_option_group_new("course", "Course files:", "Show the options for course files", NULL, NULL);
}

Course *course_open(Store *store, const Assignment *assignment, G_GNUC_UNUSED GError **error)
{
    Course *course = g_new0(Course, 1);
    *course = (Course){store, assignment};
    return course;
}

void course_close(Course *course)
{
    g_free(course);
}

const Limits *course_limits(G_GNUC_UNUSED const Course *course)
{
    return &default_limits;
}

const uint64_t *course_seed(G_GNUC_UNUSED const Course *course)
{
    return NULL;
}

bool course_collect(Course *course, char **paths, const char *scratch, GPtrArray *submissions, GError **error)
{
    for (; *paths != NULL; paths++) {
        if (!intake_discover(course->assignment->package_rules, &default_limits, *paths, scratch, submissions, error))
            return false;
    }
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < submissions->len; i++) {
        Submission *submission = submissions->pdata[i];
        g_autofree char *given = g_strdup(submission->name);
        for (guint copy = 2; g_hash_table_contains(taken, submission->name); copy++) {
            g_free(submission->name);
            submission->name = g_strdup_printf("%s~%u", given, copy);
        }
        g_hash_table_add(taken, submission->name);
    }
    return true;
}

json_t *course_result(const Course *course, const json_t *findings)
{
    return score_result(course->assignment, findings, &(ScoreTerms){.policy = course->assignment->policy});
}

bool course_save(Course *course, G_GNUC_UNUSED const json_t *findings, const json_t *result, GError **error)
{
    return store_save_result(course->store, result, error);
}

bool course_publish(G_GNUC_UNUSED Course *course, G_GNUC_UNUSED GError **error)
{
    return true;
}

char *course_page_path(const Course *course)
{
    return g_build_filename(store_folder(course->store), "class.html", NULL);
}
