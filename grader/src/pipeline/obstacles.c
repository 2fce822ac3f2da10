#include "pipeline/obstacles.h"

#include "common/files.h"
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

/* Why the exercise cannot run, or NULL. `*effect` is what that does to its points. */
static char *obstacle(const Exercise *exercise, const Intake *intake, WhenAbsent *effect)
{
    g_autoptr(GPtrArray) causes = texts_new();
    bool is_absent = true;
    bool is_unread = false;
    uint32_t required = exercise->sources.count;
    for (uint32_t i = 0; i < required + exercise->optional_sources.count; i++) {
        const char *path = i < required ? exercise->sources.items[i] : exercise->optional_sources.items[i - required];
        const char *problem = g_hash_table_lookup(intake->problems, path);
        bool is_present = g_hash_table_contains(intake->files, path);
        if (i >= required && !(path_is_code(path) && g_hash_table_contains(intake->unread, path)))
            continue;
        is_absent &= !is_present && problem == NULL;
        is_unread |= g_hash_table_contains(intake->unread, path);
        if (problem != NULL && !texts_have(causes, problem))
            texts_add(causes, "%s", problem);
        else if (problem == NULL && !is_present)
            texts_add(causes, "The submission has no %s.", path);
    }
    *effect = is_unread ? ABSENT_IS_PENDING : is_absent ? exercise->when_absent : ABSENT_FAILS;
    if (intake->cause != NULL && !is_unread)
        return g_strdup(intake->cause);
    return causes->len > 0 ? texts_join(causes, " ") : NULL;
}

GPtrArray *obstacles_findings(const Exercise *exercise, const Intake *intake, const RunOptions *options)
{
    WhenAbsent effect = ABSENT_FAILS;
    g_autofree char *cause = obstacle(exercise, intake, &effect);
    /* A student who checks unreadable work can still mend it, and must not think that it passed. */
    if (options->students_view && effect == ABSENT_IS_PENDING && g_hash_table_size(intake->unread) > 0)
        effect = ABSENT_FAILS;
    return cause != NULL ? checks_without_running(exercise, options, cause, effect) : NULL;
}
