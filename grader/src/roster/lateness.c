/* How late a submission is: by a person's mark; else by its time and its deadline; else by what the course system
 * itself says. The clock and the files' own dates are never consulted. */
#include "lms/moment.h"
#include "roster/context.h"
#include "roster/deadline.h"

enum {
    MINUTE = 60,
    DAY = 86400
};

typedef struct {
    SubmissionContext *context;
    const ClassRules *rules;
    const Settings *settings;
    const char *name;
    const Origin *origin;   /* never NULL */
    const HandIn *hand_in;  /* the row of a roster that says when it came, or NULL */
    const HandIn *replaced; /* the row of an older roster that gives another time, or NULL */
    const HandIn *unread;   /* a row with a deadline of its own that cannot be read, or NULL */
    gint64 extension_days;  /* the longest that the settings give any member */
} Timing;

static bool tells_time(const HandIn *hand_in)
{
    return hand_in->submitted != 0 || hand_in->participant != NULL || hand_in->status.seconds_late > 0;
}

static bool is_of_this_upload(const Timing *timing, const HandIn *hand_in)
{
    return hand_in->participant != NULL && origin_is(timing->origin, "moodle") &&
           texts_have(timing->origin->users, hand_in->participant);
}

/* The student's rows, newest first. Of each Moodle assignment only the newest worksheet counts; and if the upload shows
 * which assignments are its own, no other does. */
static GPtrArray *current_rows(const Timing *timing, const Student *student, GPtrArray *outdated)
{
    bool knows_assignment = false;
    FOR_EACH (const HandIn, hand_in, student->hand_ins)
        knows_assignment |= is_of_this_upload(timing, hand_in);
    GPtrArray *rows = g_ptr_array_new();
    for (guint i = student->hand_ins->len; i-- > 0;) {
        HandIn *hand_in = student->hand_ins->pdata[i];
        if (knows_assignment && hand_in->participant != NULL && !is_of_this_upload(timing, hand_in))
            continue;
        bool is_outdated = false;
        FOR_EACH (const HandIn, newer, rows)
            is_outdated |= hand_in->participant != NULL && newer->participant != NULL &&
                           (!knows_assignment || g_str_equal(hand_in->participant, newer->participant));
        g_ptr_array_add(is_outdated ? outdated : rows, hand_in);
    }
    return rows;
}

static bool is_later(const HandIn *one, const HandIn *other)
{
    return one->submitted != other->submitted ? one->submitted > other->submitted
                                              : one->status.seconds_late > other->status.seconds_late;
}

/* The newest roster wins. Work that came in two Moodle assignments is as late as its later part. */
static void read_time_of(Timing *timing, const GPtrArray *rows, const GPtrArray *outdated)
{
    FOR_EACH (const HandIn, hand_in, rows) {
        const HandIn *chosen = timing->hand_in;
        bool is_other_part = chosen != NULL && chosen->participant != NULL && hand_in->participant != NULL;
        bool has_no_time = chosen != NULL && chosen->submitted == 0 && chosen->status.seconds_late == 0;
        if (tells_time(hand_in) && (chosen == NULL || ((is_other_part || has_no_time) && is_later(hand_in, chosen))))
            timing->hand_in = hand_in;
        else if (!is_other_part && timing->replaced == NULL && hand_in->submitted != 0)
            timing->replaced = hand_in;
    }
    if (timing->replaced == NULL)
        timing->replaced = list_first(outdated);
}

/* The first member is who handed it in, and a teammate's row is about another upload. Any member's deadline counts. */
static void read_rosters(Timing *timing)
{
    SubmissionContext *context = timing->context;
    FOR_EACH (const Student, student, context->students) {
        g_autoptr(GPtrArray) outdated = g_ptr_array_new();
        g_autoptr(GPtrArray) rows = current_rows(timing, student, outdated);
        const HandIn *known = timing->hand_in;
        const HandIn *own = list_first(rows);
        /* Every member's status is about a group's one upload, each by their own deadline. */
        bool is_less_late = known != NULL && own != NULL && own->status.is_submitted &&
                            own->status.seconds_late < known->status.seconds_late &&
                            (context->is_group_upload || context->copy_of_team != NULL);
        if (is_less_late)
            timing->hand_in = own;
        else if (known == NULL || (known->submitted == 0 && known->status.has_no_submission))
            read_time_of(timing, rows, outdated);
        FOR_EACH (const HandIn, hand_in, rows) {
            context->deadline = MAX(context->deadline, hand_in->due);
            timing->unread = hand_in->due_is_unread ? hand_in : timing->unread;
            if (hand_in->due != 0 && hand_in->participant == NULL)
                break;
        }
    }
}

static void read_extensions(Timing *timing)
{
    SubmissionContext *context = timing->context;
    gint64 deadline = timing->settings->deadline != NULL ? g_date_time_to_unix(timing->settings->deadline) : 0;
    context->deadline = MAX(context->deadline, deadline);
    g_autofree char **keys = (char **)g_hash_table_get_keys_as_array(context->keys, NULL);
    for (char **key = keys; *key != NULL; key++) {
        const Extension *extension = g_hash_table_lookup(timing->rules->extensions, *key);
        if (extension == NULL)
            continue;
        gint64 days = extension->until != 0 ? (extension->until - deadline + DAY - 1) / DAY : extension->days;
        timing->extension_days = MAX(timing->extension_days, days);
        gint64 until = deadline == 0 || extension->until != 0 ? extension->until
                                                              : deadline_after_days(timing->settings, deadline, days);
        context->deadline = MAX(context->deadline, until);
    }
}

gint64 context_cutoff(const SubmissionContext *context, const ClassRules *rules)
{
    const Policy *policy = &rules->settings->policy;
    if (context->deadline == 0 || (policy->late_days == 0 && policy->late_percent_per_day > 0))
        return G_MAXINT64;
    return deadline_end_of_day(rules->settings, context->deadline, policy->late_days);
}

/* Blackboard gives only an abbreviation of its zone, so the settings' zone stands in for it. */
static gint64 time_in_download(const Timing *timing)
{
    const char *submitted = timing->origin->submitted;
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    GTimeZone *zone = timing->settings->zone != NULL ? timing->settings->zone : utc;
    g_autoptr(GDateTime) exact = moment_parse(submitted, zone, MOMENT_START, NULL);
    const char *abbreviation = strrchr(submitted, ' ');
    if (exact != NULL || abbreviation == NULL)
        return exact != NULL ? g_date_time_to_unix(exact) : 0;
    g_autofree char *local = g_strndup(submitted, (gsize)(abbreviation++ - submitted));
    g_autoptr(GDateTime) assumed = moment_parse(local, zone, MOMENT_START, NULL);
    if (assumed == NULL)
        return 0;
    const char *ours = g_date_time_get_timezone_abbreviation(assumed);
    if (timing->settings->deadline != NULL && g_ascii_isalpha(*ours) && !g_str_equal(ours, abbreviation))
        notices_add(timing->context->notices, "Late", "%s was handed in at %s, which was read as %s; check time_zone",
                    timing->name, submitted, ours);
    return g_date_time_to_unix(assumed);
}

static uint32_t days_late_at(const Timing *timing, gint64 time)
{
    return deadline_days_late(timing->settings, timing->context->deadline, time);
}

/* Moodle has allowed for its own extensions already. */
static uint32_t days_by_status(const Timing *timing)
{
    const Settings *settings = timing->settings;
    gint64 seconds = timing->hand_in->status.seconds_late;
    if (timing->context->deadline != 0) {
        gint64 due_in_moodle = MAX(timing->hand_in->due, g_date_time_to_unix(settings->deadline));
        return days_late_at(timing, due_in_moodle + seconds);
    }
    seconds -= timing->extension_days * DAY + (gint64)settings->grace_minutes * MINUTE;
    return seconds > 0 ? (uint32_t)MIN((seconds + DAY - 1) / DAY, G_MAXINT32) : 0;
}

static uint32_t days_by_canvas(const Timing *timing)
{
    const SubmissionContext *context = timing->context;
    bool has_extension =
        timing->extension_days > 0 ||
        (context->deadline != 0 && context->deadline > g_date_time_to_unix(timing->settings->deadline));
    g_autofree char *who = members_text(context->members);
    notices_add(context->notices, "Late",
                "%s: Canvas does not say how late, so it counts as %s; a %s mark corrects that", who,
                has_extension ? "within the extension" : "1 day", ITEM_DAYS_LATE);
    return !has_extension;
}

static void note_doubts_of_roster(const Timing *timing, uint32_t days)
{
    GPtrArray *notices = timing->context->notices;
    const HandIn *hand_in = timing->hand_in;
    const HandIn *replaced = timing->replaced;
    if (replaced != NULL && replaced->submitted != 0 && days_late_at(timing, replaced->submitted) != days)
        notices_add(notices, "Late", "%s: the time at %s replaces the one at %s", timing->name, hand_in->place,
                    replaced->place);
    if (hand_in->submitted_by != 0 && days_late_at(timing, hand_in->submitted_by) != days)
        notices_add(notices, "Late", "%s: %s gives no hour, so the start of that day counts", timing->name,
                    hand_in->place);
    if (days == 0 && hand_in->status.seconds_late > 0 && hand_in->due != 0 &&
        hand_in->due < g_date_time_to_unix(timing->settings->deadline))
        notices_add(notices, "Late", "%s is late by its own due date at %s, and on time by the deadline, which counts",
                    timing->name, hand_in->place);
}

static uint32_t count_days(const Timing *timing, bool is_by_roster)
{
    SubmissionContext *context = timing->context;
    const HandIn *hand_in = timing->hand_in;
    bool has_status = hand_in != NULL && (hand_in->status.seconds_late > 0 ||
                                          (hand_in->participant != NULL && !hand_in->status.has_no_submission));
    if (context->time != 0 && context->deadline != 0 && (timing->unread == NULL || !has_status)) {
        uint32_t days = days_late_at(timing, context->time);
        if (is_by_roster)
            note_doubts_of_roster(timing, days);
        if (days > 0 && timing->unread != NULL)
            notices_add(context->notices, "Late", "%s: the due date at %s cannot be read, so the deadline counts",
                        timing->name, timing->unread->place);
        return days;
    }
    if (has_status)
        return days_by_status(timing);
    if (timing->origin->late)
        return days_by_canvas(timing);
    if (context->deadline != 0 && timing->origin->time_doubt != NULL)
        notices_add(context->notices, "No time", "%s: %s; it counts as on time until a %s mark settles it",
                    timing->name, timing->origin->time_doubt, ITEM_DAYS_LATE);
    else
        context->is_untimed = context->deadline != 0 && !origin_is(timing->origin, "canvas");
    return 0;
}

/* The commit was chosen by the deadline of the day on which it was graded. */
static void note_commits(const Timing *timing, gint64 committed)
{
    const Origin *origin = timing->origin;
    GPtrArray *notices = timing->context->notices;
    gint64 cutoff = context_cutoff(timing->context, timing->rules);
    bool has_moved = (cutoff == G_MAXINT64 ? 0 : cutoff) != origin->cutoff;
    if (has_moved && ((origin->next_commit > 0 && origin->next_commit <= cutoff) || cutoff < committed))
        notices_add(notices, "Grade again",
                    "%s: its deadline has changed, so another commit may count; run `heapgrade grade` again",
                    timing->name);
    else if (origin->later_commits > 0)
        notices_add(notices, "Late", "%s: %d commit%s came too late to count%s", timing->name,
                    (int)origin->later_commits, origin->later_commits > 1 ? "s" : "",
                    origin->next_commit == 0 && has_moved
                        ? "; if the deadline has changed since, run `heapgrade grade` again"
                        : "");
}

static void note_status(const Timing *timing)
{
    const SubmissionContext *context = timing->context;
    if (timing->hand_in != NULL && timing->hand_in->status.is_draft && records_find(context->marks, ITEM_TOTAL) == NULL)
        notices_add(context->notices, "Draft", "%s is a draft that was never submitted (%s); it is graded as it stands",
                    timing->name, timing->hand_in->place);
    if (context->days_late > 0 && timing->origin->resubmitted)
        notices_add(context->notices, "Late", "%s counts as the latest attempt; the download also has an earlier one",
                    timing->name);
}

void context_settle_lateness(SubmissionContext *context, const ClassRules *rules, const char *name,
                             const Origin *origin)
{
    Timing timing = {context, rules, rules->settings, name,
                     .origin = origin != NULL ? origin : &(Origin){.system = ""}};
    read_rosters(&timing);
    read_extensions(&timing);
    gint64 downloaded = timing.origin->submitted != NULL ? time_in_download(&timing) : 0;
    /* A time in doubt is only the latest that is possible, which settles nothing unless it is in time. */
    if (timing.origin->time_doubt != NULL && context->deadline != 0 && days_late_at(&timing, downloaded) > 0)
        downloaded = 0;
    context->time = downloaded != 0 || timing.hand_in == NULL ? downloaded : timing.hand_in->submitted;
    const Mark *mark = records_find(context->marks, ITEM_DAYS_LATE);
    context->days_late = mark != NULL ? (uint32_t)mark->points : count_days(&timing, downloaded == 0);
    note_status(&timing);
    if (timing.origin->commit != NULL)
        note_commits(&timing, downloaded);
}

char *context_lateness_text(const SubmissionContext *context, const ClassRules *rules)
{
    if (context->deadline == 0 && context->days_late == 0)
        return NULL;
    g_autofree char *rule = deadline_rule_text(rules->settings, context->deadline, context->time);
    const Mark *mark = records_find(context->marks, ITEM_DAYS_LATE);
    return mark != NULL ? g_strdup_printf("%s The course staff set the late days to %u: %s", rule, context->days_late,
                                          mark->reason)
                        : g_steal_pointer(&rule);
}
