#include "roster/context.h"

#include "roster/marks.h"
#include "score/score.h"

static SubmissionContext *empty_context(void)
{
    SubmissionContext *context = g_new(SubmissionContext, 1);
    *context = (SubmissionContext){.members = records_new(),
                                   .keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                                   .students = g_ptr_array_new(),
                                   .notices = records_new(),
                                   .candidates = records_new()};
    return context;
}

SubmissionContext *context_new(const ClassRules *rules, const char *name, const Origin *origin, const char *sources)
{
    SubmissionContext *context = empty_context();
    context_find_members(context, rules, name, origin, sources);
    context->marks = marks_for(rules->marks, context->keys, context->notices);
    context_settle_lateness(context, rules, name, origin);
    for (guint i = 0; origin != NULL && i < origin->notes->len; i++)
        notices_add(context->notices, "How it was read", "%s: %s", name, (const char *)origin->notes->pdata[i]);
    return context;
}

SubmissionContext *context_of_student(const ClassRules *rules, const Student *student)
{
    SubmissionContext *context = empty_context();
    context_add_student(context, student, false);
    context->marks = marks_for(rules->marks, context->keys, context->notices);
    context_settle_lateness(context, rules, "", NULL);
    return context;
}

void context_free(SubmissionContext *context)
{
    g_ptr_array_unref(context->members);
    g_hash_table_unref(context->keys);
    g_ptr_array_unref(context->marks);
    g_ptr_array_unref(context->notices);
    g_ptr_array_unref(context->students);
    g_ptr_array_unref(context->candidates);
    g_free(context->copy_of_team);
    g_free(context);
}

Result *context_score(const SubmissionContext *context, const ClassRules *rules, const Examination *examination,
                      const Exercise *only)
{
    const Settings *settings = rules->settings;
    ScorePolicy policy = {settings->policy, settings->weights, context->marks, context->days_late, .only = only};
    /* A replay command names the file that the student has, not the download's name for it. */
    const GPtrArray *files = examination->origin != NULL ? examination->origin->files : NULL;
    policy.path = list_length(files) > 1 ? "." : list_first(files);
    Result *result = score_result(rules->assignment, examination, &policy);
    result->lateness = context_lateness_text(context, rules);
    FOR_EACH (const TeamMember, member, context->members) {
        if (!member->is_unknown)
            texts_add(result->students, "%s", member->id);
    }
    return result;
}

Summary *context_summary(const SubmissionContext *context, const Result *result)
{
    Summary *summary = summary_new(result);
    records_add_shared(summary->members, context->members);
    records_add_shared(summary->marks, context->marks);
    records_add_shared(summary->notices, context->notices);
    summary->who = members_text(context->members);
    summary->time = context->time;
    records_add_shared(summary->candidates, context->candidates);
    summary->is_by_name = context->is_by_name;
    summary->is_group_upload = context->is_group_upload;
    summary->hides_teammates = context->hides_teammates;
    summary->copy_of_team = g_strdup(context->copy_of_team);
    summary->is_untimed = context->is_untimed;
    return summary;
}
