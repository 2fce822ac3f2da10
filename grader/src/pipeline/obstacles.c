#include "pipeline/obstacles.h"

#include "common/pattern.h"
#include "common/text.h"

static char *other_edition(const Assignment *assignment, GHashTable *files)
{
    for (uint32_t i = 0; i < assignment->other_editions_count; i++) {
        GHashTableIter each;
        void *contents = NULL;
        g_hash_table_iter_init(&each, files);
        while (g_hash_table_iter_next(&each, NULL, &contents)) {
            g_autofree char *source = text_from_bytes(contents);
            g_autofree char *code = text_without_comments(source);
            if (pattern_occurs(assignment->other_editions[i].match, code))
                return g_strdup_printf("This was written for another edition of the assignment: %s.",
                                       assignment->other_editions[i].name);
        }
    }
    return NULL;
}

Intake *obstacles_read(const Assignment *assignment, const Limits *limits, const Submission *submission, GError **error)
{
    Intake *intake = intake_read(assignment->package_rules, limits, submission, error);
    if (intake != NULL && intake->cause == NULL)
        intake->cause = other_edition(assignment, intake->files);
    return intake;
}

/* Why the exercise cannot run, or NULL. `*absent`: none of its files is there at all. */
static char *obstacle(const Exercise *exercise, const Intake *intake, bool *absent)
{
    g_autoptr(GString) causes = g_string_new(NULL);
    *absent = true;
    for (uint32_t i = 0; i < exercise->sources.count; i++) {
        const char *path = exercise->sources.items[i];
        const char *problem = g_hash_table_lookup(intake->problems, path);
        bool present = g_hash_table_contains(intake->files, path);
        *absent &= !present && problem == NULL;
        if (problem != NULL)
            g_string_append_printf(causes, " %s", problem);
        else if (!present)
            g_string_append_printf(causes, " The submission has no %s.", path);
    }
    if (intake->cause != NULL)
        return g_strdup(intake->cause);
    return causes->len > 0 ? g_strdup(causes->str + 1) : NULL;
}

GPtrArray *obstacles_findings(const Exercise *exercise, const Intake *intake, const RunOptions *options)
{
    bool absent = false;
    g_autofree char *cause = obstacle(exercise, intake, &absent);
    return cause != NULL
               ? checks_without_running(exercise, options, cause, absent ? exercise->when_absent : ABSENT_FAILS)
               : NULL;
}
