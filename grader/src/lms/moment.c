#include "lms/moment.h"

#include "common/error.h"

#define DAY_NUMBER "(?<day>\\d{1,2})(?:st|nd|rd|th)?"
#define MONTH_NAME "(?<month>[a-z]{3,9})\\.?"

static const char moment_pattern[] =
    "(?J)^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\\s+)?"
    "(?:(?<year>\\d{4})[-/.](?<month>\\d{1,2})[-/.](?<day>\\d{1,2})"
    "|(?<first>\\d{1,2})[-/.](?<second>\\d{1,2})[-/.](?<year>\\d{4})"
    "|" DAY_NUMBER "[-\\s]+" MONTH_NAME "[-,\\s]+(?<year>\\d{4})"
    "|" MONTH_NAME "\\s+" DAY_NUMBER ",?\\s+(?<year>\\d{4}))"
    "(?:(?:T|,?\\s+(?:at\\s+)?)(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<seconds>\\d\\d)(?:\\.\\d+)?)?"
    "\\s*(?:(?<half>[ap])\\.?m\\b\\.?)?(?:\\s*o'clock)?)?\\s*(?<zone>\\S+)?$";

/* -1 if the part is absent. */
static int part(const GMatchInfo *match, const char *name)
{
    static const char *const months[] = {"january", "february", "march",     "april",   "may",      "june",
                                         "july",    "august",   "september", "october", "november", "december"};
    g_autofree char *text = g_match_info_fetch_named(match, name);
    if (text == NULL || *text == '\0')
        return -1;
    for (size_t i = 0; i < G_N_ELEMENTS(months); i++) {
        if (g_ascii_strncasecmp(text, months[i], strlen(text)) == 0)
            return (int)i + 1;
    }
    return (int)g_ascii_strtoll(text, NULL, 10);
}

GTimeZone *moment_zone(const char *name)
{
    if (g_regex_match_simple("^(z|utc|gmt)$", name, G_REGEX_CASELESS, 0))
        return g_time_zone_new_utc();
    /* GLib would read UTC+8 as POSIX does, as eight hours west. */
    g_autoptr(GRegex) offset = g_regex_new("^(?:utc|gmt)?(?<sign>[-+])(?<hour>[01]?\\d)(?::?(?<minute>[0-5]\\d))?$",
                                           G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (g_regex_match(offset, name, 0, &match)) {
        int seconds = part(match, "hour") * 3600 + MAX(part(match, "minute"), 0) * 60;
        return g_time_zone_new_offset(strchr(name, '-') != NULL ? -seconds : seconds);
    }
    /* An abbreviation such as CST or IST means several zones. */
    return g_regex_match_simple("^[A-Za-z]+(/[-+\\w]+)+$", name, 0, 0) ? g_time_zone_new_identifier(name) : NULL;
}

static GDateTime *in_zone(const GMatchInfo *match, int month, int day, GTimeZone *zone, MomentEdge edge)
{
    int hour = part(match, "hour");
    int minute = part(match, "minute");
    int seconds = part(match, "seconds");
    g_autofree char *half = g_match_info_fetch_named(match, "half");
    if (half != NULL && *half != '\0' && hour <= 12)
        hour = hour % 12 + (g_ascii_tolower(*half) == 'p' ? 12 : 0);
    if (edge == MOMENT_END && (hour < 0 || (hour == 24 && minute == 0))) {
        hour = 23;
        minute = 59;
        seconds = 59;
    }
    if (seconds < 0)
        seconds = edge == MOMENT_END ? 59 : 0;
    return g_date_time_new(zone, part(match, "year"), month, day, MAX(hour, 0), MAX(minute, 0), seconds);
}

GDateTime *moment_parse(const char *text, GTimeZone *zone, MomentEdge edge, GError **error)
{
    g_autoptr(GRegex) pattern = g_regex_new(moment_pattern, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(pattern, text, 0, &match)) {
        fail_usage(error, "'%s' is not a date; write it as in 2024-03-04 23:59", text);
        return NULL;
    }
    int month = part(match, "month");
    int day = part(match, "day");
    int first = part(match, "first");
    int second = part(match, "second");
    if (first >= 0) {
        month = MIN(first, second);
        day = MAX(first, second);
        if (day <= 12 && day != month) {
            fail_usage(error, "'%s' could have the day or the month first; write it as in 2024-03-04 23:59", text);
            return NULL;
        }
    }
    g_autofree char *zone_name = g_match_info_fetch_named(match, "zone");
    bool names_zone = zone_name != NULL && *zone_name != '\0';
    g_autoptr(GTimeZone) named = names_zone ? moment_zone(zone_name) : NULL;
    if (names_zone ? named == NULL : zone == NULL) {
        fail_usage(error, "the time zone of '%s' is not clear; set time_zone, or end it with an offset such as +08:00",
                   text);
        return NULL;
    }
    GDateTime *moment = in_zone(match, month, day, names_zone ? named : zone, edge);
    if (moment == NULL)
        fail_usage(error, "there is no such date as '%s'", text);
    return moment;
}
