#include "lms/people.h"

#include "common/list.h"
#include "common/pattern.h"

#define DAY_HEADINGS "submissiondate datesubmitted submitteddate submitdate handindate uploaddate"
#define TIME_HEADINGS "submissiontime timesubmitted submittedtime submittime handintime uploadtime"

/* For each field, the surest heading comes first. */
static const char *const headings[FIELD_COUNT] = {
    [FIELD_ID] = ("sisuserid studentid studentnumber studentno idnumber matricnumber matricno rosteridentifier id "
                  "userid identifier sid studentidnumber studentnum matric matriculationnumber orgdefinedid sisid"),
    [FIELD_LOGIN] = "sisloginid username login loginid netid account",
    [FIELD_EMAIL] = "emailaddress email mail studentemail",
    [FIELD_GITHUB] = "githubusername github githublogin githubuser githubhandle gitlabusername gitlab",
    [FIELD_CANVAS] = "canvasuserid canvasid",
    [FIELD_PARTICIPANT] = "participant",
    [FIELD_NAME] = "fullname name studentname student",
    [FIELD_FIRST_NAME] = "firstname givenname",
    [FIELD_LAST_NAME] = "lastname surname familyname",
    [FIELD_GROUP] = "team teamname groupname group groups teamnumber teamno groupnumber groupno teamid groupid pair",
    [FIELD_GROUP_ID] = "canvasgroupid",
    [FIELD_SECTION] = "section sections sectionname labsection tutorial tutorialgroup labgroup recitation lab class",
    [FIELD_SUBMITTED] =
        ("lastmodifiedsubmission submissiontimestamp submitted submittedat submittedon submissiondatetime "
         "submissiondateandtime handedin handedinat turnedin uploaded uploadedat " DAY_HEADINGS " " TIME_HEADINGS),
    [FIELD_SUBMITTED_HOUR] = (TIME_HEADINGS " time"),
    [FIELD_DUE] = "extendedduedate extendeddeadline extendeduntil duedate",
    [FIELD_STATUS] = "status",
    [FIELD_REPOSITORY] = "studentrepositoryname repository",
    [FIELD_NUMBER] = "",
    [FIELD_MAILBOX] = "",
};

bool people_header_is_canvas(const Row *header)
{
    return row_find(header, "id") >= 0 && row_find(header, "student lastname") >= 0 &&
           row_find(header, "section sisuserid sisloginid") >= 0;
}

/* Beside a column of teams, "Group" or "Lab session" is a section. */
static int other_section_column(const Row *header, int team_column)
{
    static const char *const beginnings[] = {"sec",    "tut",     "labs",    "labn",   "class",
                                             "cohort", "session", "lecture", "stream", "recit"};
    g_autofree char *team = typed_squash(row_cell(header, team_column));
    for (int column = 0; column < (int)header->cells->len; column++) {
        g_autofree char *heading = typed_squash(row_cell(header, column));
        bool is_section = g_str_has_prefix(team, "team") && g_str_equal(heading, "group");
        for (size_t i = 0; i < G_N_ELEMENTS(beginnings); i++)
            is_section |= g_str_has_prefix(heading, beginnings[i]) && !g_str_has_prefix(heading, "second");
        if (is_section)
            return column;
    }
    return -1;
}

PeopleColumns people_columns(const Row *header)
{
    PeopleColumns columns;
    for (int field = 0; field < FIELD_COUNT; field++)
        columns.of[field] = *headings[field] != '\0' ? row_find(header, headings[field]) : -1;
    if (columns.of[FIELD_SECTION] < 0 && columns.of[FIELD_GROUP] >= 0)
        columns.of[FIELD_SECTION] = other_section_column(header, columns.of[FIELD_GROUP]);
    if (columns.of[FIELD_SUBMITTED_HOUR] == columns.of[FIELD_SUBMITTED])
        columns.of[FIELD_SUBMITTED_HOUR] = -1;
    if (people_header_is_canvas(header)) {
        columns.of[FIELD_CANVAS] = row_find(header, "id");
        columns.of[FIELD_ID] = row_find(header, "sisuserid");
    } else if (row_find(header, "identifier") >= 0 && row_find(header, "grade") >= 0) {
        columns.of[FIELD_PARTICIPANT] = row_find(header, "identifier");
        columns.of[FIELD_ID] = row_find(header, "idnumber");
    } else if (columns.of[FIELD_ID] < 0 && row_find(header, "name fullname") >= 0) {
        columns.of[FIELD_ID] = row_find(header, "student");
    }
    return columns;
}

guint people_header_score(const Row *header)
{
    PeopleColumns columns = people_columns(header);
    guint known = 0;
    bool names_someone = false;
    for (int field = 0; field < FIELD_COUNT; field++) {
        known += columns.of[field] >= 0;
        names_someone |= columns.of[field] >= 0 && field <= FIELD_LAST_NAME;
    }
    return names_someone ? known : 0;
}

bool people_columns_are_exported(const PeopleColumns *columns)
{
    return columns->of[FIELD_CANVAS] >= 0 || columns->of[FIELD_PARTICIPANT] >= 0 || columns->of[FIELD_REPOSITORY] >= 0;
}

/* Do most of the column's filled cells match, and are they all different if they must be? */
static bool column_holds(const Table *table, int column, const GRegex *pattern, bool each_once)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    guint filled = 0;
    guint matches = 0;
    FOR_EACH (const Row, row, table->rows) {
        const char *cell = row_cell(row, column);
        bool is_match = g_regex_match(pattern, cell, 0, NULL);
        if (is_match && each_once && !g_hash_table_add(seen, (char *)cell))
            return false;
        filled += cell[strspn(cell, "-")] != '\0';
        matches += is_match;
    }
    return 2 * matches > filled;
}

static int unread_column(const Table *table, const PeopleColumns *columns, const char *unwanted_heading,
                         const char *wanted_cell, bool each_once)
{
    g_autoptr(GRegex) pattern = g_regex_new(wanted_cell, G_REGEX_CASELESS, 0, NULL);
    for (int column = 0; column < (int)table->header->cells->len; column++) {
        bool is_read = false;
        for (int field = 0; field < FIELD_COUNT; field++)
            is_read |= columns->of[field] == column && field != FIELD_NAME;
        if (!is_read && !pattern_occurs(unwanted_heading, row_cell(table->header, column)) &&
            column_holds(table, column, pattern, each_once))
            return column;
    }
    return -1;
}

int people_unread_numbers(const Table *table, const PeopleColumns *columns)
{
    return unread_column(table, columns, "(?i)group|team|git|phone|mobile|date|birth|submission|download|zip|post",
                         "^[a-z]{0,3}\\d{5,}[a-z]?$", true);
}

int people_unread_dates(const Table *table, const PeopleColumns *columns)
{
    return unread_column(table, columns, "(?i)access|grade|birth|enrol|allow|cut-?off",
                         "\\d[-/.]\\d\\d?[-/.]\\d|\\b\\d{4}\\b.*\\d:\\d\\d", false);
}

/* People write these where a student has no such id. */
static bool means_none(const char *cell)
{
    static const char *const words[] = {"n/a", "#n/a", "none", "null", "tbd", "?", "\u2013", "\u2014", NULL};
    g_autofree char *lower = g_ascii_strdown(cell, -1);
    return cell[strspn(cell, "-")] == '\0' || g_strv_contains(words, lower);
}

static void add_derived_fields(Person *person)
{
    char **of = person->of;
    if (of[FIELD_EMAIL] != NULL && *of[FIELD_EMAIL] != '@')
        of[FIELD_MAILBOX] = g_strndup(of[FIELD_EMAIL], strcspn(of[FIELD_EMAIL], "@"));
    if (of[FIELD_SUBMITTED] != NULL && of[FIELD_SUBMITTED_HOUR] != NULL && strchr(of[FIELD_SUBMITTED], ':') == NULL) {
        g_autofree char *day = of[FIELD_SUBMITTED];
        bool is_hour_alone = pattern_occurs("^\\d\\d?:", of[FIELD_SUBMITTED_HOUR]);
        of[FIELD_SUBMITTED] =
            is_hour_alone ? g_strjoin(" ", day, of[FIELD_SUBMITTED_HOUR], NULL) : g_strdup(of[FIELD_SUBMITTED_HOUR]);
    }
}

bool person_read(const PeopleColumns *columns, const Row *row, Person *person)
{
    *person = (Person){0};
    if (row_find(row, "pointspossible") >= 0)
        return false;
    for (int field = 0; field < FIELD_COUNT; field++) {
        const char *cell = row_cell(row, columns->of[field]);
        if (field == FIELD_PARTICIPANT)
            cell += strcspn(cell, "0123456789");
        if (!means_none(cell))
            person->of[field] = g_strdup(cell);
    }
    char **of = person->of;
    if (of[FIELD_NAME] == NULL && (of[FIELD_FIRST_NAME] != NULL || of[FIELD_LAST_NAME] != NULL))
        of[FIELD_NAME] = g_strstrip(g_strjoin(" ", row_cell(row, columns->of[FIELD_FIRST_NAME]),
                                              row_cell(row, columns->of[FIELD_LAST_NAME]), NULL));
    add_derived_fields(person);
    return person_label(person) != NULL;
}

const char *person_label(const Person *person)
{
    for (int field = 0; field <= FIELD_NAME; field++) {
        if (person->of[field] != NULL)
            return person->of[field];
    }
    return NULL;
}

void person_clear(Person *person)
{
    for (int field = 0; field < FIELD_COUNT; field++)
        g_clear_pointer(&person->of[field], g_free);
}

static gint64 seconds_late_in(const char *status)
{
    static const struct {
        char initial;
        gint64 seconds;
    } units[] = {{'y', 365L * 86400}, {'d', 86400}, {'h', 3600}, {'m', 60}, {'s', 1}};

    g_autoptr(GRegex) pattern = g_regex_new(
        "(\\d{1,6})\\s+(year|day|hour|min|sec)s?(?=(\\s+\\d+\\s+\\w+){0,4}\\s+late)", G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    gint64 seconds = 0;
    for (g_regex_match(pattern, status, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *count = g_match_info_fetch(match, 1);
        g_autofree char *unit = g_match_info_fetch(match, 2);
        for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
            if (units[i].initial == g_ascii_tolower(unit[0]))
                seconds += g_ascii_strtoll(count, NULL, 10) * units[i].seconds;
        }
    }
    /* Moodle prints two units and drops the rest, so from an hour on the truth is a little more. */
    return seconds + (seconds >= 3600);
}

MoodleStatus moodle_status_read(const char *status)
{
    g_autofree char *words = typed_squash(status != NULL ? status : "");
    return (MoodleStatus){strstr(words, "late") != NULL ? seconds_late_in(status) : 0,
                          g_str_has_prefix(words, "submitted"),
                          g_str_has_prefix(words, "draft") || g_str_has_prefix(words, "reopened"),
                          g_str_has_prefix(words, "nosubmission") || g_str_has_prefix(words, "noattempt")};
}

char *moodle_status_extension(const char *status)
{
    return status != NULL ? pattern_capture("(?i)extension granted(?: until)?:?\\s*(.*?)\\s*(?: - |$)", status, 1)
                          : NULL;
}
