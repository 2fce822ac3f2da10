#include "lms/moment.h"

#include "common/error.h"

#define EXAMPLE "write it as in 2024-03-04 23:59"
#define DAY_NUMBER "(?<day>\\d{1,2})(?:st|nd|rd|th|\\.)?"
#define MONTH_NAME "(?<month>[a-z]{3,9})\\.?"
#define HALF_OF_DAY "\\s*(?<half>[ap])\\.?m\\b\\.?"

enum {
    LONGEST_MOMENT = 200 /* bytes */
};

/* Whatever follows the date and the time is `rest`: a zone, or something that could not be read. */
static const char moment_pattern[] =
    "(?J)^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,?\\s+)?"
    "(?:(?<year>\\d{4})[-/.](?<month>\\d{1,2})[-/.](?<day>\\d{1,2})"
    "|(?<year>\\d{4})\u5E74(?<month>\\d{1,2})\u6708(?<day>\\d{1,2})\u65E5"
    "|(?<first>\\d{1,2})[-/.](?<second>\\d{1,2})[-/.](?<year>\\d{4})"
    "|" DAY_NUMBER "[-/\\s]+" MONTH_NAME "[-/,\\s]+(?<year>\\d{4})"
    "|" MONTH_NAME "\\s+" DAY_NUMBER ",?\\s+(?<year>\\d{4}))(?!\\d)"
    "(?:(?:T|,?\\s+(?:at\\s+)?)(?:(?<noon>noon)|(?<hour>\\d{1,2})"
    "(?:[:.h](?<minute>\\d\\d)(?:[:.](?<seconds>\\d\\d)(?:[.,]\\d+)?)?(?:" HALF_OF_DAY ")?|" HALF_OF_DAY "))"
    "(?:\\s*(?:o'clock|uhr))?)?(?<gap>\\s*)(?<rest>.*)$";

/* Compiled once, since a roster has a time in every row. */
static const GRegex *moment_regex(void)
{
    static GRegex *regex;
    if (g_once_init_enter(&regex))
        g_once_init_leave(&regex, g_regex_new(moment_pattern, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL));
    return regex;
}

/* "" if the part is absent. */
static char *part_text(const GMatchInfo *match, const char *name)
{
    char *text = g_match_info_fetch_named(match, name);
    return text != NULL ? text : g_strdup("");
}

/* -1 if the part is absent. */
static int part(const GMatchInfo *match, const char *name)
{
    static const char *const months[] = {"january", "february", "march",     "april",   "may",      "june",
                                         "july",    "august",   "september", "october", "november", "december"};
    g_autofree char *text = part_text(match, name);
    if (*text == '\0')
        return -1;
    for (size_t i = 0; i < G_N_ELEMENTS(months); i++) {
        if (g_ascii_strncasecmp(text, months[i], strlen(text)) == 0)
            return (int)i + 1;
    }
    return (int)g_ascii_strtoll(text, NULL, 10);
}

static bool matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

GTimeZone *moment_zone(const char *name)
{
    if (matches("^(z|utc|gmt)$", name))
        return g_time_zone_new_utc();
    /* GLib would read UTC+8 as POSIX does, as eight hours west. */
    g_autoptr(GRegex) offset =
        g_regex_new("^(?:(?:utc|gmt) ?)?(?<sign>[-+])(?<hour>0?\\d|1[0-4])(?::?(?<minute>[0-5]\\d))?$",
                    G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (g_regex_match(offset, name, 0, &match)) {
        int seconds = part(match, "hour") * 3600 + MAX(part(match, "minute"), 0) * 60;
        return g_time_zone_new_offset(strchr(name, '-') != NULL ? -seconds : seconds);
    }
    /* An abbreviation such as CST or IST means several zones. */
    return matches("^[a-z]+(/[-+\\w]+)+$", name) ? g_time_zone_new_identifier(name) : NULL;
}

/* What a calendar and a clock show, in no zone yet. */
typedef struct {
    int year;
    int month;
    int day;
    int hour;
    int minute;
    int second;
} Reading;

static GDateTime *in_zone(const Reading *reading, GTimeZone *zone)
{
    return g_date_time_new(zone, reading->year, reading->month, reading->day, reading->hour, reading->minute,
                           reading->second);
}

static bool read_date(const GMatchInfo *match, const char *text, Reading *reading, GError **error)
{
    int first = part(match, "first");
    int second = part(match, "second");
    reading->year = part(match, "year");
    reading->month = first >= 0 ? MIN(first, second) : part(match, "month");
    reading->day = first >= 0 ? MAX(first, second) : part(match, "day");
    if (!g_date_valid_dmy((GDateDay)reading->day, (GDateMonth)MIN(reading->month, 13), (GDateYear)reading->year))
        return fail_usage(error, "there is no such date as '%s'", text);
    return first == second || reading->day > 12 ||
           fail_usage(error, "'%s' could have the day or the month first; " EXAMPLE, text);
}

static bool read_time(const GMatchInfo *match, const char *text, MomentEdge edge, Reading *reading, GError **error)
{
    int hour = part(match, "noon") >= 0 ? 12 : part(match, "hour");
    int minute = MAX(part(match, "minute"), 0);
    int second = part(match, "seconds");
    g_autofree char *half = part_text(match, "half");
    bool is_afternoon = g_ascii_tolower(*half) == 'p';
    bool contradicts = *half != '\0' && hour > 12 && !is_afternoon;
    if (*half != '\0' && hour <= 12)
        hour = hour % 12 + (is_afternoon ? 12 : 0);
    bool ends_day = hour < 0 ? edge == MOMENT_END : hour == 24 && minute == 0 && second <= 0;
    reading->hour = ends_day ? 23 : MAX(hour, 0);
    reading->minute = ends_day ? 59 : minute;
    reading->second = ends_day || (second < 0 && edge == MOMENT_END) ? 59 : MAX(second, 0);
    return (!contradicts && reading->hour < 24 && reading->minute < 60 && reading->second < 60) ||
           fail_usage(error, "there is no such time of day as in '%s'", text);
}

/* The offset that `zone` calls `abbreviation` at that time, or NULL. When clocks go back, an hour has two. */
static GTimeZone *abbreviated_offset(const Reading *reading, GTimeZone *zone, const char *abbreviation)
{
    static const GTimeType types[] = {G_TIME_TYPE_STANDARD, G_TIME_TYPE_DAYLIGHT};
    g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
    g_autoptr(GDateTime) local = in_zone(reading, utc);
    for (size_t i = 0; zone != NULL && i < G_N_ELEMENTS(types); i++) {
        int interval = g_time_zone_find_interval(zone, types[i], g_date_time_to_unix(local));
        if (interval >= 0 && g_ascii_strcasecmp(g_time_zone_get_abbreviation(zone, interval), abbreviation) == 0)
            return g_time_zone_new_offset(g_time_zone_get_offset(zone, interval));
    }
    return NULL;
}

static GTimeZone *read_zone(const GMatchInfo *match, const char *text, const Reading *reading, GTimeZone *usual,
                            GError **error)
{
    g_autofree char *rest = part_text(match, "rest");
    if (*rest == '\0') {
        if (usual == NULL)
            fail_usage(error,
                       "the time zone of '%s' is not clear; set time_zone, or end it with an offset such as +08:00",
                       text);
        return usual != NULL ? g_time_zone_ref(usual) : NULL;
    }
    /* The end of 2024-03-04-11 is more likely an hour than an offset. */
    bool runs_on = part(match, "hour") < 0 && part(match, "gap") < 0 && *rest == '-';
    GTimeZone *zone = runs_on ? NULL : moment_zone(rest);
    bool is_abbreviation = matches("^[a-z]{1,4}[tk]$|^aoe$", rest);
    if (zone == NULL && is_abbreviation)
        zone = abbreviated_offset(reading, usual, rest);
    if (zone != NULL)
        return zone;
    if (is_abbreviation)
        fail_usage(error, "'%s' in '%s' may mean several time zones; write an offset such as +08:00 in its place", rest,
                   text);
    else if (matches("^midnight", rest))
        fail_usage(error, "midnight in '%s' may be the start or the end of the day; write 00:00 or 23:59", text);
    else if (matches("^[a-z]+/", rest))
        fail_usage(error, "there is no time zone '%s'", rest);
    else
        fail_usage(error, "the time of day in '%s' could not be read; " EXAMPLE, text);
    return NULL;
}

GDateTime *moment_parse(const char *text, GTimeZone *zone, MomentEdge edge, GError **error)
{
    /* This makes wide digits and no-break spaces plain. */
    bool is_readable = strlen(text) <= LONGEST_MOMENT && g_utf8_validate(text, -1, NULL);
    g_autofree char *plain = is_readable ? g_utf8_normalize(text, -1, G_NORMALIZE_ALL_COMPOSE) : g_strdup("");
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(moment_regex(), g_strstrip(plain), 0, &match)) {
        bool has_short_year = matches("^\\d\\d?([-/.])(\\d\\d?|[a-z]{3})\\1\\d\\d(?!\\d)", plain);
        fail_usage(error, "'%s' %s; " EXAMPLE, text, has_short_year ? "has a year of two digits" : "is not a date");
        return NULL;
    }
    Reading reading = {0};
    if (!read_date(match, text, &reading, error) || !read_time(match, text, edge, &reading, error))
        return NULL;
    g_autoptr(GTimeZone) own = read_zone(match, text, &reading, zone, error);
    GDateTime *moment = own != NULL ? in_zone(&reading, own) : NULL;
    if (own != NULL && moment == NULL)
        fail_usage(error, "there is no such date as '%s'", text);
    return moment;
}
