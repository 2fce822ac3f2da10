#include "roster/owners.h"

#include "common/pattern.h"

/* An account in a download, and what the roster can say of it. */
typedef struct {
    const ClassNames *names;
    const Origin *origin;
    const char *name; /* of its owner, or "" */
    Field field;      /* where a roster has such accounts; FIELD_COUNT if its ids are for another assignment */
} Account;

Owners *owners_new(void)
{
    Owners *owners = g_new(Owners, 1);
    *owners = (Owners){.students = g_ptr_array_new(), .candidates = g_ptr_array_new()};
    return owners;
}

void owners_free(Owners *owners)
{
    g_ptr_array_unref(owners->students);
    g_ptr_array_unref(owners->candidates);
    g_free(owners->remark);
    g_free(owners->copy_of_team);
    g_free(owners);
}

static bool are_teammates(const Student *one, const Student *other)
{
    return one == other || (one->team != NULL && one->team == other->team);
}

void owners_choose(Owners *owners, const GPtrArray *students, Evidence evidence)
{
    bool are_one = true;
    FOR_EACH (const Student, student, students)
        are_one &= are_teammates(student, students->pdata[0]);
    students_add(are_one ? owners->students : owners->candidates, students);
    owners->evidence = owners->students->len > 0 ? evidence : EVIDENCE_NONE;
}

static void add_team(Owners *owners, const GPtrArray *members)
{
    students_add(owners->students, members);
    owners->evidence = EVIDENCE_ACCOUNT;
    owners->is_team = true;
}

void owners_choose_team(Owners *owners, const GPtrArray *teams)
{
    FOR_EACH (const Team, team, teams)
        add_team(owners, team->members);
    if (teams->len > 1)
        owners_doubt(owners, g_strdup("several teams have that name"));
}

void owners_doubt(Owners *owners, char *why)
{
    students_add(owners->candidates, owners->students);
    g_ptr_array_set_size(owners->students, 0);
    g_free(owners->remark);
    owners->remark = why;
    owners->evidence = EVIDENCE_NONE;
    owners->is_team = false;
}

static void choose_one(Owners *owners, Student *student, Evidence evidence)
{
    g_ptr_array_add(owners->students, student);
    owners->evidence = evidence;
}

static bool is_named(const Account *account, const Student *student, const char *name)
{
    const char *listed = student->person.of[FIELD_NAME];
    return students_have(roster_owners(account->names->roster, FIELD_NAME, name), student) ||
           (listed != NULL && name_is_spelt_by(listed, name));
}

/* The team of this name that the student is in, or NULL. */
static const Team *team_with(const Account *account, const char *name, const Student *student)
{
    g_autoptr(GPtrArray) teams = roster_teams_named(account->names->roster, name, true);
    FOR_EACH (const Team, team, teams) {
        if (students_have(team->members, student))
            return team;
    }
    return NULL;
}

static bool choose_named_team(const Account *account, const char *name, Owners *owners)
{
    g_autoptr(GPtrArray) teams = roster_teams_named(account->names->roster, name, true);
    owners_choose_team(owners, teams);
    owners->is_group_upload = teams->len > 0;
    return teams->len > 0;
}

/* The roster gives the student an account of this kind, and it is not this one. */
static bool has_other_account(const Account *account, const Student *student)
{
    return account->field != FIELD_COUNT && student->person.of[account->field] != NULL;
}

/* The strongest that the names of the uploaded files say. */
static Owners *owners_of_uploads(const Account *account)
{
    Owners *best = owners_new();
    FOR_EACH (const char, file, account->origin->files) {
        g_autoptr(Owners) found = owners_of_file(account->names, file);
        if (found->evidence > best->evidence || (best->evidence == EVIDENCE_NONE && found->candidates->len > 0)) {
            owners_free(best);
            best = g_steal_pointer(&found);
        }
    }
    return best;
}

/* For an account that the roster does not have: its owner's name, and the student number or login in a file's name. */
static void choose_by_name(const Account *account, const GPtrArray *namesakes, Owners *owners)
{
    g_autoptr(GPtrArray) possible = g_ptr_array_new();
    FOR_EACH (Student, student, namesakes) {
        if (!has_other_account(account, student))
            g_ptr_array_add(possible, student);
    }
    g_autoptr(Owners) of_files = owners_of_uploads(account);
    Student *in_files = list_first(of_files->students);
    bool files_decide = in_files != NULL && !has_other_account(account, in_files) &&
                        (namesakes == NULL || (students_have(possible, in_files) &&
                                               of_files->evidence > EVIDENCE_NAME && !of_files->is_team));
    if (files_decide) {
        students_add(owners->students, of_files->students);
        owners->evidence = of_files->evidence;
        owners->is_team = of_files->is_team;
        const char *listed = in_files->person.of[FIELD_NAME];
        if (listed != NULL && *account->name != '\0' && !names_share_a_word(listed, account->name))
            owners->remark = g_strdup_printf("a file's name says so, but it came from '%s'", account->name);
        return;
    }
    owners_choose(owners, possible, EVIDENCE_NAME);
    const Student *chosen = list_first(owners->students);
    if (chosen != NULL && account->origin->has_namesake)
        owners_doubt(owners, g_strdup("two accounts in the download have that name"));
    else if (chosen != NULL && of_files->evidence == EVIDENCE_NUMBER && !are_teammates(chosen, in_files))
        owners_doubt(owners, g_strdup("a file's name has another student's number"));
    else if (chosen == NULL && possible->len == 0 && (namesakes != NULL || in_files != NULL))
        owners->remark = g_strdup("the roster gives that student another account");
    if (owners->students->len == 0) {
        students_add(owners->candidates, possible->len > 0 ? possible : namesakes);
        students_add(owners->candidates, of_files->students);
        students_add(owners->candidates, of_files->candidates);
    }
}

static const GPtrArray *namesakes_of(const Account *account, const char *name)
{
    return *name != '\0' ? roster_owners(account->names->roster, FIELD_NAME, name) : NULL;
}

/* Canvas gives a group's work once, under the group's name and one member's id. */
static void choose_canvas_user(const Account *account, Student *student, Owners *owners)
{
    choose_one(owners, student, EVIDENCE_ACCOUNT);
    if (*account->name == '\0' || is_named(account, student, account->name))
        return;
    const Team *team = team_with(account, account->name, student);
    if (team != NULL)
        add_team(owners, team->members);
    const char *listed = student->person.of[FIELD_NAME];
    /* A student who has changed their name keeps a part of it. */
    owners->is_group_upload = team != NULL || pattern_occurs("team|group|pair_?\\d", account->name) ||
                              (listed != NULL && !names_share_a_word(listed, account->name));
    owners->hides_teammates = team == NULL && student->team == NULL && owners->is_group_upload;
}

static bool has_canvas_ids(const Roster *roster)
{
    FOR_EACH (const Student, student, roster->students) {
        if (student->person.of[FIELD_CANVAS] != NULL)
            return true;
    }
    return false;
}

static void read_canvas(Account *account, Owners *owners)
{
    const Roster *roster = account->names->roster;
    const char *user = origin_first_user(account->origin);
    /* Under anonymous grading the id is no user's. */
    account->field =
        user != NULL && pattern_occurs("^\\d+$", user) && has_canvas_ids(roster) ? FIELD_CANVAS : FIELD_COUNT;
    Student *student = roster_find(roster, FIELD_CANVAS, user);
    /* A roster's own ids may be Canvas's, or they may only happen to be equal. */
    Student *numbered = student == NULL ? roster_find(roster, FIELD_ID, user) : NULL;
    if (numbered != NULL && !has_other_account(account, numbered) &&
        (numbered->person.of[FIELD_NAME] == NULL || is_named(account, numbered, account->name) ||
         team_with(account, account->name, numbered) != NULL))
        student = numbered;
    if (student != NULL)
        choose_canvas_user(account, student, owners);
    else if (namesakes_of(account, account->name) != NULL || !choose_named_team(account, account->name, owners))
        choose_by_name(account, namesakes_of(account, account->name), owners);
    owners->is_foreign = account->field == FIELD_CANVAS;
    if (owners->students->len == 0 && numbered != NULL && !owners->is_foreign &&
        !students_have(owners->candidates, numbered))
        g_ptr_array_add(owners->candidates, numbered);
}

static void make_copy_of(const Account *account, const char *group, Owners *owners)
{
    const Student *student = owners->students->pdata[0];
    const Team *team = team_with(account, group, student);
    owners->copy_of_team = g_strdup(group);
    if (team != NULL)
        add_team(owners, team->members);
}

/* Older versions of Moodle give each member a copy, named "GROUP-Full Name". With `known`, it must be that student's.
 */
static bool choose_member_copy(const Account *account, Student *known, Owners *owners)
{
    const ClassNames *names = account->names;
    for (const char *dash = strchr(account->name, '-'); dash != NULL; dash = strchr(dash + 1, '-')) {
        g_autofree char *group = g_strndup(account->name, (gsize)(dash - account->name));
        g_autoptr(GPtrArray) teams = roster_teams_named(names->roster, group, true);
        g_autoptr(GPtrArray) members = g_ptr_array_new();
        g_autofree char *number = team_number(group);
        g_autofree char *prefix = g_ascii_strdown(account->name, dash + 1 - account->name);
        bool is_group = number != NULL || pattern_occurs("(?i)\\b(team|group)\\b", group) ||
                        GPOINTER_TO_UINT(g_hash_table_lookup(names->prefix_counts, prefix)) > 1;
        FOR_EACH (Student, student, namesakes_of(account, dash + 1)) {
            bool is_member = teams->len > 0 ? team_with(account, group, student) != NULL : is_group;
            if (known != NULL ? student == known && (is_group || teams->len > 0) : is_member)
                g_ptr_array_add(members, student);
        }
        if (members->len == 0)
            continue;
        if (known != NULL)
            choose_one(owners, known, EVIDENCE_ACCOUNT);
        else
            choose_by_name(account, members, owners);
        if (owners->students->len > 0)
            make_copy_of(account, group, owners);
        return true;
    }
    return false;
}

static bool handed_in_nothing(const Student *student, const Origin *origin)
{
    bool has_nothing = false;
    FOR_EACH (const HandIn, hand_in, student->hand_ins) {
        if (hand_in->participant != NULL && texts_have(origin->users, hand_in->participant))
            has_nothing = hand_in->status.has_no_submission;
    }
    return has_nothing;
}

/* The name has changed, or the number is a group's that happens to equal a participant's. */
static void choose_renamed(const Account *account, Student *student, Owners *owners)
{
    const char *listed = student->person.of[FIELD_NAME];
    choose_one(owners, student, EVIDENCE_ACCOUNT);
    if (listed != NULL && names_share_a_word(listed, account->name) && namesakes_of(account, account->name) == NULL)
        return;
    g_autofree char *number = team_number(account->name);
    bool may_be_group = g_hash_table_size(account->names->roster->groups) > 0 || number != NULL ||
                        pattern_occurs("(?i)\\b(team|group)\\b", account->name) ||
                        handed_in_nothing(student, account->origin);
    if (may_be_group)
        owners_doubt(owners, g_strdup("its number may be a group's, and no team has that name"));
    else if (listed != NULL)
        owners->remark = g_strdup_printf("its participant number says so, but it came from '%s'", account->name);
}

static void read_moodle(Account *account, Owners *owners)
{
    const Roster *roster = account->names->roster;
    account->field = account->names->has_participants ? FIELD_PARTICIPANT : FIELD_COUNT;
    g_autoptr(GPtrArray) participants = g_ptr_array_new();
    FOR_EACH (const char, user, account->origin->users)
        students_add(participants, roster_owners(roster, FIELD_PARTICIPANT, user));
    Student *student = participants->len == 1 ? participants->pdata[0] : NULL;
    bool is_blind = g_str_equal(account->name, "Participant");
    if (is_blind)
        account->name = "";
    if (student != NULL && (is_blind || is_named(account, student, account->name))) {
        choose_one(owners, student, EVIDENCE_ACCOUNT);
        return;
    }
    const GPtrArray *namesakes = namesakes_of(account, account->name);
    if (namesakes == NULL &&
        (choose_named_team(account, account->name, owners) || choose_member_copy(account, student, owners)))
        return;
    if (student != NULL) {
        choose_renamed(account, student, owners);
    } else if (participants->len > 1) {
        students_add(owners->students, participants);
        owners_doubt(owners, g_strdup("it joins the uploads of two participants"));
    } else {
        choose_by_name(account, namesakes, owners);
    }
}

static const Field login_fields[] = {FIELD_LOGIN, FIELD_EMAIL, FIELD_ID, FIELD_MAILBOX, FIELD_COUNT};

static void read_blackboard(Account *account, Owners *owners)
{
    const Roster *roster = account->names->roster;
    const char *user = origin_first_user(account->origin);
    account->field = FIELD_LOGIN;
    const GPtrArray *students = roster_ranked_owners(roster, login_fields, user);
    Student *student = list_length(students) == 1 ? students->pdata[0] : NULL;
    bool is_mailbox = students == roster_owners(roster, FIELD_MAILBOX, user);
    if (student != NULL && !(is_mailbox && has_other_account(account, student)))
        choose_one(owners, student, EVIDENCE_ACCOUNT);
    else if (!choose_named_team(account, user, owners) && !choose_named_team(account, account->name, owners))
        choose_by_name(account, namesakes_of(account, account->name), owners);
}

/* Gradescope lists every member of a team. */
static void read_gradescope(const Account *account, Owners *owners)
{
    FOR_EACH (const char, user, account->origin->users) {
        const GPtrArray *students = roster_ranked_owners(account->names->roster, login_fields, user);
        students_add(list_length(students) == 1 ? owners->students : owners->candidates, students);
    }
    owners->evidence = EVIDENCE_ACCOUNT;
    owners->is_team = owners->students->len > 1;
}

static Owners *weigh_evidence(const ClassNames *names, const char *submission, const Origin *origin)
{
    bool is_git = origin_is(origin, "git");
    const char *name = is_git && origin_first_user(origin) != NULL ? origin_first_user(origin) : submission;
    g_autofree char *stem = stem_of(name);
    const GPtrArray *listed = origin == NULL || is_git ? roster_owners(names->roster, FIELD_REPOSITORY, stem) : NULL;
    bool is_by_name = listed == NULL && names->roster->students->len > 0;
    if (is_by_name && (origin == NULL || is_git))
        return is_git ? owners_of_repository(names, name) : owners_of_file(names, name);
    Owners *owners = owners_new();
    Account account = {names, origin, origin != NULL && origin->name != NULL ? origin->name : "", FIELD_COUNT};
    if (listed != NULL) {
        add_team(owners, listed);
        owners->is_team = listed->len > 1;
    } else if (origin_is(origin, "canvas")) {
        read_canvas(&account, owners);
    } else if (origin_is(origin, "moodle")) {
        read_moodle(&account, owners);
    } else if (origin_is(origin, "blackboard")) {
        read_blackboard(&account, owners);
    } else if (origin_is(origin, "gradescope")) {
        read_gradescope(&account, owners);
    }
    return owners;
}

Owners *owners_of_submission(const ClassNames *names, const char *submission, const Origin *origin)
{
    Owners *owners = weigh_evidence(names, submission, origin);
    if (owners->students->len > 0 || owners->is_foreign)
        return owners;
    g_autoptr(GPtrArray) near =
        roster_near_names(names->roster, origin != NULL && origin->name != NULL ? origin->name : submission);
    students_add(owners->candidates, near);
    if ((origin == NULL || origin_is(origin, "git")) && names->has_github_logins)
        students_add(owners->candidates, names->unlinked);
    return owners;
}
