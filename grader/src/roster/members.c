/* Finds a submission's members: its owners, by the identities file or the evidence, and then their teammates, by the
 * team list or else by the team file that the students wrote. */
#include "common/files.h"
#include "common/pattern.h"
#include "common/text.h"
#include "roster/context.h"

enum {
    MOST_CLAIMED_MEMBERS = 8
};

typedef struct {
    SubmissionContext *context;
    const ClassRules *rules;
    const char *name;
    const Origin *origin;
    GPtrArray *claimed; /* texts: the ids in its team file */
} Search;

/* A word that is a student's id means that student, whose marks and extension must not reach another's work. */
static void add_alias(const Search *search, const char *text)
{
    g_autofree char *key = id_key(text);
    if (!g_hash_table_contains(search->rules->roster->by_id, key))
        g_hash_table_add(search->context->keys, g_steal_pointer(&key));
}

static TeamMember *add_person(GPtrArray *members, const char *id, const char *name)
{
    g_autofree char *key = id_key(id);
    if (records_find(members, key) != NULL)
        return NULL;
    TeamMember *member = records_add(members, &team_member_type);
    *member = (TeamMember){g_steal_pointer(&key), g_strdup(id), g_strdup(name), false, false};
    return member;
}

static void add_member(SubmissionContext *context, const char *id, const char *name, bool is_claimed)
{
    TeamMember *member = add_person(context->members, id, name);
    if (member != NULL)
        member->is_claimed = is_claimed;
    g_hash_table_add(context->keys, id_key(id));
}

void context_add_student(SubmissionContext *context, const Student *student, bool is_claimed)
{
    add_member(context, student->id, student->person.of[FIELD_NAME], is_claimed);
    if (!students_have(context->students, student))
        g_ptr_array_add(context->students, (Student *)student);
}

static GPtrArray *claimed_ids(const Policy *policy, const char *folder)
{
    GPtrArray *ids = texts_new();
    if (policy->team_file == NULL || policy->team_member == NULL || folder == NULL)
        return ids;
    g_autofree char *path = g_build_filename(folder, policy->team_file, NULL);
    g_autoptr(GBytes) bytes = file_read(path, NULL);
    g_autofree char *text = bytes != NULL ? text_from_bytes(bytes) : NULL;
    g_autoptr(GRegex) pattern =
        g_regex_new(policy->team_member, G_REGEX_MULTILINE | G_REGEX_CASELESS | G_REGEX_NEWLINE_ANYCRLF, 0, NULL);
    if (text == NULL || pattern == NULL)
        return ids;
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(pattern, text, 0, &match); g_match_info_matches(match) && ids->len < MOST_CLAIMED_MEMBERS;
         g_match_info_next(match, NULL)) {
        g_autofree char *id = g_match_info_fetch(match, g_match_info_get_match_count(match) > 1 ? 1 : 0);
        if (!texts_have(ids, g_strstrip(id)))
            g_ptr_array_add(ids, g_steal_pointer(&id));
    }
    return ids;
}

static bool claims_a_member(const Search *search)
{
    FOR_EACH (const char, id, search->claimed) {
        g_autofree char *key = roster_key(search->rules->roster, id);
        if (g_hash_table_contains(search->context->keys, key))
            return true;
    }
    return false;
}

static bool claims_one_of(const Search *search, const GPtrArray *students)
{
    FOR_EACH (const char, id, search->claimed) {
        if (students_have(students, roster_find_typed(search->rules->roster, id)))
            return true;
    }
    return false;
}

static void add_claimed(const Search *search)
{
    SubmissionContext *context = search->context;
    const Roster *roster = search->rules->roster;
    const char *file = search->rules->settings->policy.team_file;
    bool has_owner = context->members->len > 0;
    FOR_EACH (const char, id, search->claimed) {
        const Student *student = roster_find_typed(roster, id);
        g_autofree char *key = id_key(id);
        if (student != NULL && student->team != NULL && has_owner)
            notices_add(context->notices, "Team", "%s names %s in %s, but the team list has them in %s", search->name,
                        id, file, student->team->name);
        else if (student != NULL)
            context_add_student(context, student, true);
        else if (!roster->is_complete)
            add_member(context, id, NULL, !g_hash_table_contains(context->keys, key));
        else
            notices_add(context->notices, "Unknown", "%s names %s in %s, who is not on the roster", search->name, id,
                        file);
    }
}

static bool add_listed_teams(SubmissionContext *context, bool is_claimed)
{
    bool is_listed = false;
    for (guint i = 0, count = context->students->len; i < count; i++) {
        const Team *team = ((const Student *)context->students->pdata[i])->team;
        for (guint j = 0; team != NULL && j < team->members->len; j++)
            context_add_student(context, team->members->pdata[j], is_claimed);
        is_listed |= team != NULL;
    }
    return is_listed;
}

static void add_teammates(const Search *search)
{
    SubmissionContext *context = search->context;
    if (add_listed_teams(context, false))
        return;
    /* An id left in a borrowed or mistyped header must not earn its owner a score. */
    if (claims_a_member(search)) {
        add_claimed(search);
        context->hides_teammates = false;
        return;
    }
    FOR_EACH (const char, id, search->claimed) {
        if (search->claimed->len > 1 || roster_find_typed(search->rules->roster, id) != NULL)
            notices_add(context->notices, "Team", "%s names %s in %s but not who handed it in, so that is ignored",
                        search->name, id, search->rules->settings->policy.team_file);
    }
}

static void add_number_aliases(const Search *search, const char *name)
{
    g_autofree char *stem = stem_of(name);
    add_alias(search, stem);
    g_auto(GStrv) words = g_strsplit_set(stem, WORD_GAPS, -1);
    for (char **word = words; *word != NULL; word++) {
        if (pattern_occurs("\\d{5}", *word) && !class_names_is_common(search->rules->names, *word))
            add_alias(search, *word);
    }
}

/* For somebody who is on no list, whatever the download says may be how the instructor knows them. */
static void add_aliases(const Search *search)
{
    const Origin *origin = search->origin;
    g_autofree char *stem = stem_of(search->name);
    if (origin == NULL || origin_is(origin, "git"))
        add_number_aliases(search, search->name);
    if (origin_is(origin, "git"))
        add_alias(search, class_names_own_part(search->rules->names, stem));
    if (origin == NULL)
        return;
    add_alias(search, stem);
    if (origin->name != NULL && !origin->has_namesake)
        add_alias(search, origin->name);
    FOR_EACH (const char, user, origin->users)
        add_alias(search, user);
    FOR_EACH (const char, file, origin->files)
        add_number_aliases(search, file);
}

/* Is the name a student's own, as the ids in the team file are? Otherwise it is only what the team called its work. */
static bool is_named_as_a_student(const Search *search, const char *stem)
{
    g_autofree char *shape = id_shape(search->claimed->pdata[0]);
    if (shape == NULL)
        return !pattern_occurs("(?i)team|group|pair", stem);
    g_auto(GStrv) words = g_strsplit_set(stem, WORD_GAPS, -1);
    for (char **word = words; search->origin == NULL && *word != NULL; word++) {
        g_autofree char *own_shape = id_shape(*word);
        if (g_strcmp0(shape, own_shape) == 0)
            return true;
    }
    return false;
}

static void add_without_roster(const Search *search)
{
    const Origin *origin = search->origin;
    g_autofree char *stem = stem_of(search->name);
    bool names_a_team = search->claimed->len > 1;
    if (!claims_a_member(search) && (!names_a_team || is_named_as_a_student(search, stem))) {
        const char *user = origin_first_user(origin);
        add_member(search->context, user != NULL ? user : stem, origin != NULL ? origin->name : NULL, false);
        FOR_EACH (const char, member, origin != NULL && origin_is(origin, "gradescope") ? origin->users : NULL)
            add_member(search->context, member, NULL, false);
        if (!names_a_team)
            return;
    }
    add_claimed(search);
}

static void add_unknown(const Search *search, const Owners *owners)
{
    SubmissionContext *context = search->context;
    g_autofree char *stem = stem_of(search->name);
    const char *user = origin_first_user(search->origin);
    TeamMember *member =
        add_person(context->members, user != NULL ? user : stem, search->origin != NULL ? search->origin->name : NULL);
    /* Its id may equal a student's. */
    g_autofree char *key = member->key;
    member->key = g_strconcat("?", key, NULL);
    member->is_unknown = true;
    FOR_EACH (const Student, student, owners->candidates)
        add_person(context->candidates, student->id, student->person.of[FIELD_NAME]);
    g_autofree char *candidates = students_text(owners->candidates, " or ");
    g_autofree char *why = owners->remark != NULL ? g_strdup_printf(" (%s)", owners->remark) : g_strdup("");
    notices_add(context->notices, "Unknown", "%s matches nobody on the roster%s%s%s", search->name,
                *candidates != '\0' ? " for certain; it may be by " : "", candidates, why);
}

static void add_stranger(const Search *search, const Owners *owners)
{
    SubmissionContext *context = search->context;
    add_aliases(search);
    if (!search->rules->roster->is_complete) {
        add_without_roster(search);
        g_autofree char *candidates = students_text(owners->candidates, " or ");
        if (owners->candidates->len > 0 && context->students->len == 0)
            notices_add(context->notices, "Unknown", "%s is listed apart; it may be by %s", search->name, candidates);
        return;
    }
    if (!owners->is_foreign && (owners->candidates->len == 0 || claims_one_of(search, owners->candidates)))
        add_claimed(search);
    add_listed_teams(context, true);
    if (context->members->len == 0)
        add_unknown(search, owners);
}

static void add_owners(const Search *search, const Owners *owners)
{
    SubmissionContext *context = search->context;
    FOR_EACH (const Student, student, owners->students)
        context_add_student(context, student, false);
    context->is_by_name = owners->evidence == EVIDENCE_NAME;
    context->hides_teammates = owners->hides_teammates;
    context->copy_of_team = g_strdup(owners->copy_of_team);
    g_autofree char *who = members_text(context->members);
    if (owners->remark != NULL)
        notices_add(context->notices, "Check whose", "%s counts for %s: %s", search->name, who, owners->remark);
    if (!owners->is_team)
        add_teammates(search);
    if (context->hides_teammates)
        notices_add(
            context->notices, "Team",
            "%s looks like group work, since '%s' is not the name of %s; give Canvas's list of groups with --teams",
            search->name, search->origin->name, who);
}

static void add_settled(const Search *search, const Identity *identity)
{
    FOR_EACH (const char, id, identity->students) {
        const Student *student = roster_find_typed(search->rules->roster, id);
        if (student != NULL)
            context_add_student(search->context, student, false);
        else
            add_member(search->context, id, NULL, false);
    }
    if (identity->students->len == 1)
        add_teammates(search);
}

void context_find_members(SubmissionContext *context, const ClassRules *rules, const char *name, const Origin *origin,
                          const char *sources)
{
    g_autoptr(GPtrArray) claimed = claimed_ids(&rules->settings->policy, sources);
    Search search = {context, rules, name, origin, claimed};
    add_alias(&search, name);
    g_autoptr(Owners) owners = owners_of_submission(rules->names, name, origin);
    context->is_group_upload = owners->is_group_upload;
    context->identity = identities_find(rules->identities, rules->names, name, origin);
    if (context->identity != NULL && context->identity->students->len > 0)
        add_settled(&search, context->identity);
    else if (context->identity != NULL)
        add_unknown(&search, owners);
    else if (owners->students->len > 0)
        add_owners(&search, owners);
    else
        add_stranger(&search, owners);
}
