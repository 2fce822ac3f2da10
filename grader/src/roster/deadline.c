#include "roster/deadline.h"

enum {
    MINUTE = 60,
    DAY = 86400
};

/* NULL outside the years 1 to 9999. */
static GDateTime *local_time(const Settings *settings, gint64 time)
{
    g_autoptr(GDateTime) utc = g_date_time_new_from_unix_utc(time);
    return utc != NULL ? g_date_time_to_timezone(utc, settings->zone) : NULL;
}

gint64 deadline_after_days(const Settings *settings, gint64 deadline, gint64 days)
{
    g_autoptr(GDateTime) start = days > 0 && days < G_MAXUINT16 ? local_time(settings, deadline) : NULL;
    g_autoptr(GDateTime) later = start != NULL ? g_date_time_add_days(start, (gint)days) : NULL;
    return later != NULL ? g_date_time_to_unix(later) : deadline + days * DAY;
}

gint64 deadline_end_of_day(const Settings *settings, gint64 deadline, gint64 days)
{
    return deadline_after_days(settings, deadline, days) + (gint64)settings->grace_minutes * MINUTE;
}

uint32_t deadline_days_late(const Settings *settings, gint64 deadline, gint64 time)
{
    gint64 days = MAX((time - deadline_end_of_day(settings, deadline, 0)) / DAY - 1, 0);
    while (time > deadline_end_of_day(settings, deadline, days))
        days++;
    return (uint32_t)MIN(days, G_MAXINT32);
}

char *deadline_time_text(const Settings *settings, gint64 time)
{
    g_autoptr(GDateTime) local = local_time(settings, time);
    return local != NULL ? g_date_time_format(local, "%Y-%m-%d %H:%M") : g_strdup("an impossible time");
}

static void add_times(GString *text, const Settings *settings, gint64 deadline, gint64 time)
{
    const char *zone = g_time_zone_get_identifier(settings->zone);
    bool is_offset = *zone == '+' || *zone == '-';
    g_autofree char *due = deadline_time_text(settings, deadline);
    g_string_append_printf(text, "Due %s (%s%.*s)", due, is_offset ? "UTC" : "", is_offset ? 6 : (int)strlen(zone),
                           zone);
    if (deadline > g_date_time_to_unix(settings->deadline))
        g_string_append(text, ", with your extension");
    if (settings->grace_minutes > 0)
        g_string_append_printf(text, ", plus %u minute%s of grace", settings->grace_minutes,
                               settings->grace_minutes > 1 ? "s" : "");
    g_autofree char *handed_in = time != 0 ? deadline_time_text(settings, time) : NULL;
    if (handed_in != NULL)
        g_string_append_printf(text, ". Handed in %s", handed_in);
    g_string_append(text, ". Late days are calendar days in that zone: each ends at the deadline's time of day. ");
}

char *deadline_rule_text(const Settings *settings, gint64 deadline, gint64 time)
{
    const Policy *policy = &settings->policy;
    GString *text = g_string_new(NULL);
    if (deadline != 0)
        add_times(text, settings, deadline, time);
    g_string_append_printf(text, "Each late day that has begun costs %g%% of the score.", policy->late_percent_per_day);
    if (policy->late_days > 0)
        g_string_append_printf(text, " Work more than %u day%s late scores 0.", policy->late_days,
                               policy->late_days > 1 ? "s" : "");
    return g_string_free(text, FALSE);
}
