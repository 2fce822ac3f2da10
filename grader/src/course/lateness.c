/* How late a submission is: by a person's mark; else by its time and the deadline; else by what the
 * course system itself says. The clock and the files' own dates are never consulted. */
#include "course/internal.h"
#include "lms/moment.h"

enum {
    MINUTE = 60,
    DAY = 86400
};

/* In seconds: the longest that any member has. */
static gint64 extension_of(const Course *course, const Standing *standing)
{
    const Settings *settings = course->settings;
    gint64 longest = 0;
    size_t index;
    const json_t *extension;
    json_array_foreach (settings->extensions, index, extension) {
        if (json_object_get(standing->keys, json_get_text(extension, "key")) == NULL)
            continue;
        gint64 seconds = json_integer_value(json_object_get(extension, "days")) * DAY;
        if (settings->deadline != NULL) {
            /* A day is not always 24 hours long. */
            g_autoptr(GDateTime) later = g_date_time_add_days(settings->deadline, (gint)(seconds / DAY));
            const json_t *until = json_object_get(extension, "until");
            seconds = (until != NULL ? json_integer_value(until) : g_date_time_to_unix(later)) -
                      g_date_time_to_unix(settings->deadline);
        }
        longest = MAX(longest, seconds);
    }
    return longest;
}

static gint64 allowance(const Course *course, const Standing *standing)
{
    return extension_of(course, standing) + (gint64)course->settings->grace_minutes * MINUTE;
}

gint64 due_time(const Course *course, const Standing *standing)
{
    GDateTime *deadline = course->settings->deadline;
    return deadline != NULL ? g_date_time_to_unix(deadline) + allowance(course, standing) : G_MAXINT64;
}

/* Blackboard gives only an abbreviation of its zone, so the settings' zone stands in for it. */
static gint64 time_in_download(const Course *course, Standing *standing, const char *name, const char *submitted)
{
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    GTimeZone *zone = course->settings->zone != NULL ? course->settings->zone : utc;
    g_autoptr(GDateTime) exact = moment_parse(submitted, zone, MOMENT_START, NULL);
    const char *abbreviation = strrchr(submitted, ' ');
    if (exact != NULL || abbreviation == NULL)
        return exact != NULL ? g_date_time_to_unix(exact) : 0;
    g_autofree char *local = g_strndup(submitted, (gsize)(abbreviation++ - submitted));
    g_autoptr(GDateTime) assumed = moment_parse(local, zone, MOMENT_START, NULL);
    if (assumed == NULL)
        return 0;
    const char *ours = g_date_time_get_timezone_abbreviation(assumed);
    if (course->settings->deadline != NULL && g_ascii_isalpha(*ours) && !g_str_equal(ours, abbreviation))
        add_notice(standing->notices, "Late", "%s was handed in at %s, which was read as %s; check time_zone", name,
                   submitted, ours);
    return g_date_time_to_unix(assumed);
}

static uint32_t days_in(gint64 seconds)
{
    return seconds > 0 ? (uint32_t)MIN((seconds + DAY - 1) / DAY, G_MAXINT32) : 0;
}

void settle_lateness(const Course *course, Standing *standing, const char *name, const json_t *origin)
{
    const char *submitted = json_get_text(origin, "submitted");
    gint64 listed_time = 0;
    gint64 listed_lateness = 0;
    bool has_moodle_extension = false;
    for (size_t i = 0; i < json_array_size(standing->members); i++) {
        const json_t *member = json_array_get(standing->members, i);
        const Student *student = roster_find_typed(course->roster, json_get_text(member, "id"));
        if (student == NULL || json_is_true(json_object_get(member, "is_claimed")))
            continue;
        listed_time = MAX(listed_time, student->submitted);
        listed_lateness = MAX(listed_lateness, student->seconds_late);
        has_moodle_extension |= student->has_moodle_extension;
        /* The first member is who handed it in; a teammate's row is about another upload. */
        if (student->submitted != 0 || student->seconds_late != 0 || student->person.of[FIELD_SUBMITTED] != NULL)
            break;
    }
    standing->time = submitted != NULL ? time_in_download(course, standing, name, submitted) : listed_time;

    const json_t *mark = json_find(standing->marks, "item", ITEM_DAYS_LATE);
    if (mark != NULL) {
        standing->days_late = (uint32_t)json_get_number(mark, "points");
    } else if (standing->time != 0 && course->settings->deadline != NULL && !has_moodle_extension) {
        standing->days_late = days_in(standing->time - due_time(course, standing));
    } else if (listed_lateness > 0) {
        standing->days_late = days_in(listed_lateness - allowance(course, standing));
    } else if (json_is_true(json_object_get(origin, "late"))) {
        standing->days_late = extension_of(course, standing) == 0;
        g_autofree char *who = members_text(standing->members);
        add_notice(standing->notices, "Late",
                   "%s: Canvas does not say how late, so it counts as %s; a %s mark corrects that", who,
                   standing->days_late > 0 ? "1 day" : "within the extension", ITEM_DAYS_LATE);
    }
}
