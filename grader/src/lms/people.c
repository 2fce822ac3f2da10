#include "lms/people.h"

static const char *const headings[FIELD_COUNT] = {
    [FIELD_ID] = ("sisuserid studentid studentnumber studentno idnumber matricnumber matricno rosteridentifier id "
                  "userid identifier"),
    [FIELD_LOGIN] = "sisloginid username login loginid netid account",
    [FIELD_EMAIL] = "emailaddress email mail",
    [FIELD_GITHUB] = "githubusername github",
    [FIELD_CANVAS] = "canvasuserid",
    [FIELD_PARTICIPANT] = "participant",
    [FIELD_NAME] = "fullname name studentname student",
    [FIELD_FIRST_NAME] = "firstname givenname",
    [FIELD_LAST_NAME] = "lastname surname familyname",
    [FIELD_GROUP] = "team teamname groupname group",
    [FIELD_REPOSITORY] = "studentrepositoryname repository",
    [FIELD_SUBMITTED] = "lastmodifiedsubmission submissiontimestamp submitted submittedat",
    [FIELD_STATUS] = "status",
};

bool people_header_is_canvas(const Row *header)
{
    return row_find(header, "id") >= 0 && row_find(header, "student lastname") >= 0 &&
           row_find(header, "section sisuserid sisloginid") >= 0;
}

PeopleColumns people_columns(const Row *header)
{
    PeopleColumns columns;
    for (int field = 0; field < FIELD_COUNT; field++)
        columns.of[field] = row_find(header, headings[field]);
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

bool person_read(const PeopleColumns *columns, const Row *row, Person *person)
{
    *person = (Person){0};
    if (row_find(row, "pointspossible") == 0)
        return false;
    for (int field = 0; field < FIELD_COUNT; field++) {
        const char *cell = row_cell(row, columns->of[field]);
        if (field == FIELD_PARTICIPANT)
            cell += strcspn(cell, "0123456789");
        if (*cell != '\0' && !g_str_equal(cell, "-"))
            person->of[field] = g_strdup(cell);
    }
    char **of = person->of;
    if (of[FIELD_NAME] == NULL && (of[FIELD_FIRST_NAME] != NULL || of[FIELD_LAST_NAME] != NULL))
        of[FIELD_NAME] = g_strstrip(g_strjoin(" ", row_cell(row, columns->of[FIELD_FIRST_NAME]),
                                              row_cell(row, columns->of[FIELD_LAST_NAME]), NULL));
    for (int field = 0; field <= FIELD_NAME; field++) {
        if (of[field] != NULL)
            return true;
    }
    return false;
}

void person_clear(Person *person)
{
    for (int field = 0; field < FIELD_COUNT; field++)
        g_clear_pointer(&person->of[field], g_free);
}

gint64 moodle_status_lateness(const char *status)
{
    static const struct {
        char initial;
        gint64 seconds;
    } units[] = {{'y', 365L * 86400}, {'d', 86400}, {'h', 3600}, {'m', 60}, {'s', 1}};

    g_autoptr(GRegex) pattern = g_regex_new("(\\d{1,6})\\s+(year|day|hour|min|sec)s?(?=(\\s+\\d+\\s+\\w+)*\\s+late)",
                                            G_REGEX_CASELESS, 0, NULL);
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
    return seconds;
}

bool moodle_status_has_extension(const char *status)
{
    return g_regex_match_simple("extension granted", status, G_REGEX_CASELESS, 0);
}
