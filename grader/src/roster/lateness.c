/* How late a submission is: by a person's mark; else by its time and the deadline; else by what the
 * course system itself says. The clock and the files' own dates are never consulted. */
#include "lms/moment.h"
#include "roster/context.h"

enum {
    MINUTE = 60,
    DAY = 86400
};

/* In seconds: the longest that any member has. */
static gint64 extension_of(const ClassRules *rules, const SubmissionContext *context)
{
    const Settings *settings = rules->settings;
    gint64 longest = 0;
    FOR_EACH (const Extension, extension, settings->extensions) {
        if (!g_hash_table_contains(context->keys, extension->key))
            continue;
        gint64 seconds = extension->days * DAY;
        if (settings->deadline != NULL) {
            /* A day is not always 24 hours long. */
            g_autoptr(GDateTime) later = g_date_time_add_days(settings->deadline, (gint)extension->days);
            seconds = (extension->until != 0 ? extension->until : g_date_time_to_unix(later)) -
                      g_date_time_to_unix(settings->deadline);
        }
        longest = MAX(longest, seconds);
    }
    return longest;
}

static gint64 allowance(const ClassRules *rules, const SubmissionContext *context)
{
    return extension_of(rules, context) + (gint64)rules->settings->grace_minutes * MINUTE;
}

static gint64 due_time(const ClassRules *rules, const SubmissionContext *context)
{
    GDateTime *deadline = rules->settings->deadline;
    return deadline != NULL ? g_date_time_to_unix(deadline) + allowance(rules, context) : G_MAXINT64;
}

gint64 context_cutoff(const SubmissionContext *context, const ClassRules *rules)
{
    const Policy *policy = &rules->settings->policy;
    gint64 due = due_time(rules, context);
    if (due == G_MAXINT64 || (policy->late_days == 0 && policy->late_percent_per_day > 0))
        return G_MAXINT64;
    return due + (gint64)policy->late_days * DAY;
}

/* Blackboard gives only an abbreviation of its zone, so the settings' zone stands in for it. */
static gint64 time_in_download(const ClassRules *rules, SubmissionContext *context, const char *name,
                               const char *submitted)
{
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    GTimeZone *zone = rules->settings->zone != NULL ? rules->settings->zone : utc;
    g_autoptr(GDateTime) exact = moment_parse(submitted, zone, MOMENT_START, NULL);
    const char *abbreviation = strrchr(submitted, ' ');
    if (exact != NULL || abbreviation == NULL)
        return exact != NULL ? g_date_time_to_unix(exact) : 0;
    g_autofree char *local = g_strndup(submitted, (gsize)(abbreviation++ - submitted));
    g_autoptr(GDateTime) assumed = moment_parse(local, zone, MOMENT_START, NULL);
    if (assumed == NULL)
        return 0;
    const char *ours = g_date_time_get_timezone_abbreviation(assumed);
    if (rules->settings->deadline != NULL && g_ascii_isalpha(*ours) && !g_str_equal(ours, abbreviation))
        notices_add(context->notices, "Late", "%s was handed in at %s, which was read as %s; check time_zone", name,
                    submitted, ours);
    return g_date_time_to_unix(assumed);
}

static uint32_t days_in(gint64 seconds)
{
    return seconds > 0 ? (uint32_t)MIN((seconds + DAY - 1) / DAY, G_MAXINT32) : 0;
}

void context_settle_lateness(SubmissionContext *context, const ClassRules *rules, const char *name,
                             const Origin *origin)
{
    const char *submitted = origin != NULL ? origin->submitted : NULL;
    gint64 listed_time = 0;
    gint64 listed_lateness = 0;
    bool has_moodle_extension = false;
    FOR_EACH (const TeamMember, member, context->members) {
        const Student *student = roster_find_typed(rules->roster, member->id);
        if (student == NULL || member->is_claimed)
            continue;
        listed_time = MAX(listed_time, student->submitted);
        listed_lateness = MAX(listed_lateness, student->seconds_late);
        has_moodle_extension |= student->has_moodle_extension;
        /* The first member is who handed it in; a teammate's row is about another upload. */
        if (student->submitted != 0 || student->seconds_late != 0 || student->person.of[FIELD_SUBMITTED] != NULL)
            break;
    }
    context->time = submitted != NULL ? time_in_download(rules, context, name, submitted) : listed_time;

    const Mark *mark = records_find(context->marks, ITEM_DAYS_LATE);
    if (mark != NULL) {
        context->days_late = (uint32_t)mark->points;
    } else if (context->time != 0 && rules->settings->deadline != NULL && !has_moodle_extension) {
        context->days_late = days_in(context->time - due_time(rules, context));
    } else if (listed_lateness > 0) {
        context->days_late = days_in(listed_lateness - allowance(rules, context));
    } else if (origin != NULL && origin->late) {
        context->days_late = extension_of(rules, context) == 0;
        g_autofree char *who = members_text(context->members);
        notices_add(context->notices, "Late",
                    "%s: Canvas does not say how late, so it counts as %s; a %s mark corrects that", who,
                    context->days_late > 0 ? "1 day" : "within the extension", ITEM_DAYS_LATE);
    }
    if (context->days_late > 0 && origin != NULL && origin->resubmitted)
        notices_add(context->notices, "Late", "%s counts as the latest attempt; the download also has an earlier one",
                    name);
    if (origin != NULL && origin->later_commits > 0)
        notices_add(context->notices, "Late", "%s: %d commit%s came too late to count", name,
                    (int)origin->later_commits, origin->later_commits > 1 ? "s" : "");
}
