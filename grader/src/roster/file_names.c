/* Finds a student in the name of a file, a folder or a repository. */
#include "roster/owners.h"

#include "common/pattern.h"

enum {
    MOST_WORDS = 40,
    MOST_WORDS_IN_A_RUN = 8,
    SHORTEST_LOGIN = 3, /* in part of a name, anything shorter could be the number of the lab */
    SHORTEST_NUMBER = 5
};

/* A run of words that somebody goes by. */
typedef struct {
    guint first;
    guint last;
    Evidence evidence;
    const GPtrArray *students; /* or NULL, if it names teams */
    GPtrArray *teams;
    bool is_faint; /* so short that it counts only if nothing else is there */
} Run;

typedef struct {
    const ClassNames *names;
    const char *stem;
    guint count;
    size_t starts[MOST_WORDS];
    size_t ends[MOST_WORDS];
    GPtrArray *runs;
} Scan;

static void run_free(void *run)
{
    g_ptr_array_unref(((Run *)run)->teams);
    g_free(run);
}

static void split_words(Scan *scan)
{
    for (size_t at = strspn(scan->stem, WORD_GAPS); scan->stem[at] != '\0' && scan->count < MOST_WORDS; scan->count++) {
        scan->starts[scan->count] = at;
        at += strcspn(scan->stem + at, WORD_GAPS);
        scan->ends[scan->count] = at;
        at += strspn(scan->stem + at, WORD_GAPS);
    }
}

static char *words_at(const Scan *scan, guint first, guint last)
{
    return g_strndup(scan->stem + scan->starts[first], scan->ends[last] - scan->starts[first]);
}

static bool has_digit(const char *text)
{
    return strpbrk(text, "0123456789") != NULL;
}

/* A column of ids may hold logins, so an id is a student number only if it has a digit. */
static Run look_up(const Roster *roster, const char *text, bool is_whole)
{
    static const Field numbers[] = {FIELD_ID, FIELD_NUMBER, FIELD_COUNT};
    static const Field logins[] = {FIELD_LOGIN, FIELD_EMAIL, FIELD_GITHUB, FIELD_MAILBOX, FIELD_COUNT};
    Run run = {.students = roster_ranked_owners(roster, numbers, text),
               .evidence = has_digit(text) ? EVIDENCE_NUMBER : EVIDENCE_LOGIN};
    if (run.students == NULL)
        run = (Run){.students = roster_ranked_owners(roster, logins, text), .evidence = EVIDENCE_LOGIN};
    if (run.students == NULL)
        run = (Run){.students = roster_owners(roster, FIELD_NAME, text), .evidence = EVIDENCE_NAME};
    run.teams = roster_teams_named(roster, is_whole || !typed_is_digits(text) ? text : NULL, is_whole);
    return run;
}

static void find_runs(const Scan *scan)
{
    for (guint first = 0; first < scan->count; first++) {
        for (guint last = first; last < scan->count; last++) {
            bool is_whole = first == 0 && last == scan->count - 1;
            if (!is_whole && last - first >= MOST_WORDS_IN_A_RUN)
                continue;
            g_autofree char *text = is_whole ? g_strdup(scan->stem) : words_at(scan, first, last);
            bool is_short = strlen(text) < (typed_is_digits(text) ? SHORTEST_NUMBER : SHORTEST_LOGIN);
            if (!is_whole && first == last &&
                (class_names_is_filler(scan->names, text) || (is_short && class_names_is_common(scan->names, text))))
                continue;
            Run run = look_up(scan->names->roster, text, is_whole);
            run.first = first;
            run.last = last;
            run.is_faint = is_short && !is_whole;
            if (run.students != NULL || run.teams->len > 0)
                g_ptr_array_add(scan->runs, g_memdup2(&run, sizeof run));
            else
                g_ptr_array_unref(run.teams);
        }
    }
}

static bool is_in_name_of(const GPtrArray *students, const char *word)
{
    FOR_EACH (const Student, student, students) {
        if (name_has_word(student->person.of[FIELD_NAME], word))
            return true;
    }
    return false;
}

static bool is_word_of(const Scan *scan, const Run *run, const Run *other)
{
    g_autofree char *text = words_at(scan, run->first, run->last);
    return is_in_name_of(other->students, text);
}

/* In "Min_Park", Park is part of a longer name, or the surname of the student who is meant, and nobody's login. */
static bool is_explained(const Scan *scan, const Run *run)
{
    FOR_EACH (const Run, other, scan->runs) {
        if (other == run || other->is_faint)
            continue;
        bool is_within = other->first <= run->first && run->last <= other->last;
        if (run->is_faint || (is_within && (run->evidence != EVIDENCE_NUMBER || other->evidence == EVIDENCE_NUMBER)) ||
            (other->evidence >= run->evidence && is_word_of(scan, run, other) && !is_word_of(scan, other, run)))
            return true;
    }
    return false;
}

static GPtrArray *strongest_runs(const Scan *scan)
{
    GPtrArray *strongest = g_ptr_array_new();
    FOR_EACH (Run, run, scan->runs) {
        const Run *best = list_first(strongest);
        if (is_explained(scan, run) || (best != NULL && run->evidence < best->evidence))
            continue;
        if (best != NULL && run->evidence > best->evidence)
            g_ptr_array_set_size(strongest, 0);
        g_ptr_array_add(strongest, run);
    }
    return strongest;
}

/* Does the word say nothing against these owners? */
static bool is_harmless(const Scan *scan, guint index, const Owners *owners)
{
    g_autofree char *word = words_at(scan, index, index);
    FOR_EACH (const Run, run, scan->runs) {
        bool is_theirs = students_have(run->students, owners->students->pdata[0]) ||
                         (run->teams->len > 0 &&
                          students_have(((const Team *)run->teams->pdata[0])->members, owners->students->pdata[0]));
        if (is_theirs && run->first <= index && index <= run->last)
            return true;
    }
    return has_digit(word) || class_names_is_filler(scan->names, word) || class_names_is_common(scan->names, word) ||
           is_in_name_of(owners->students, word);
}

/* A word beside the run that may make it part of somebody else's name, as "sam" does in "sam-lee"; or NULL. */
static char *strange_neighbour(const Scan *scan, const Run *run, const Owners *owners)
{
    if (run->first > 0 && !is_harmless(scan, run->first - 1, owners))
        return words_at(scan, run->first - 1, run->first - 1);
    bool is_strange = run->last + 1 < scan->count && !is_harmless(scan, run->last + 1, owners);
    return is_strange ? words_at(scan, run->last + 1, run->last + 1) : NULL;
}

static bool is_in_a_name(const Roster *roster, const char *word)
{
    g_autofree char *squashed = typed_squash(word);
    return g_hash_table_contains(roster->name_words, squashed);
}

static void weigh_neighbours(const Scan *scan, const Run *run, Owners *owners)
{
    const Roster *roster = scan->names->roster;
    g_autofree char *text = words_at(scan, run->first, run->last);
    g_autofree char *neighbour = run->is_faint || !has_digit(text) ? strange_neighbour(scan, run, owners) : NULL;
    if (neighbour == NULL)
        return;
    const Student *student = owners->students->pdata[0];
    bool could_be_in_a_name = student->person.of[FIELD_NAME] == NULL || is_in_a_name(roster, text);
    bool is_doubtful =
        run->evidence == EVIDENCE_NAME ? is_in_a_name(roster, neighbour) || owners->is_team : could_be_in_a_name;
    char *why = g_strdup_printf("'%s' stands beside '%s', and may be part of another name", text, neighbour);
    if (run->is_faint || is_doubtful)
        owners_doubt(owners, why);
    else
        owners->remark = why;
}

/* A student number that is not on the roster still outranks a login or a name. */
static void weigh_unknown_numbers(const Scan *scan, Owners *owners)
{
    for (guint i = 0; i < scan->count && owners->students->len > 0; i++) {
        g_autofree char *word = words_at(scan, i, i);
        g_autofree char *shape = id_shape(word);
        if (shape == NULL || !g_hash_table_contains(scan->names->roster->id_shapes, shape) ||
            class_names_is_common(scan->names, word) || roster_typed_owners(scan->names->roster, word) != NULL)
            continue;
        char *why = g_strdup_printf("%s is nobody's student number", word);
        if (pattern_occurs("^20\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])$", word)) {
            g_free(owners->remark);
            owners->remark = why;
        } else {
            owners_doubt(owners, why);
        }
    }
}

static void note_other_names(const Scan *scan, Owners *owners)
{
    FOR_EACH (const Run, run, scan->runs) {
        if (owners->remark != NULL || owners->students->len == 0 || run->students == NULL ||
            run->evidence != EVIDENCE_NAME || students_have(run->students, owners->students->pdata[0]) ||
            is_word_of(scan, run, &(Run){.students = owners->students}))
            continue;
        g_autofree char *others = students_text(run->students, " or ");
        owners->remark = g_strdup_printf("it also has the name of %s", others);
    }
}

Owners *owners_of_file(const ClassNames *names, const char *file_name)
{
    g_autofree char *stem = stem_of(file_name);
    g_autoptr(GPtrArray) runs = g_ptr_array_new_with_free_func(run_free);
    Scan scan = {names, stem, .runs = runs};
    split_words(&scan);
    find_runs(&scan);
    g_autoptr(GPtrArray) strongest = strongest_runs(&scan);
    g_autoptr(GPtrArray) students = g_ptr_array_new();
    g_autoptr(GPtrArray) teams = g_ptr_array_new();
    FOR_EACH (const Run, run, strongest) {
        students_add(students, run->students);
        if (run->students == NULL)
            g_ptr_array_extend(teams, run->teams, NULL, NULL);
    }
    Owners *owners = owners_new();
    const Run *first = list_first(strongest);
    if (students->len > 0)
        owners_choose(owners, students, first->evidence);
    else
        owners_choose_team(owners, teams);
    /* Here a team's name is only what a student typed. */
    if (owners->is_team)
        owners->evidence = EVIDENCE_LOGIN;
    if (owners->students->len > 0 && strongest->len == 1)
        weigh_neighbours(&scan, first, owners);
    if (owners->evidence < EVIDENCE_NUMBER)
        weigh_unknown_numbers(&scan, owners);
    note_other_names(&scan, owners);
    return owners;
}

static Owners *owners_of_ending(const ClassNames *names, const char *ending)
{
    Owners *owners = owners_new();
    const GPtrArray *students = class_names_owners(names, ending);
    g_autoptr(GPtrArray) teams = roster_teams_named(names->roster, ending, true);
    const Student *student = list_first(students);
    const Team *team = list_first(teams);
    if (student == NULL) {
        owners_choose_team(owners, teams);
        return owners;
    }
    bool is_github = students == roster_owners(names->roster, FIELD_GITHUB, ending);
    bool is_name = students == roster_owners(names->roster, FIELD_NAME, ending);
    owners_choose(owners, students, is_github ? EVIDENCE_ACCOUNT : is_name ? EVIDENCE_NAME : EVIDENCE_LOGIN);
    if (team != NULL && !students_have(team->members, student)) {
        owners_doubt(owners, g_strdup_printf("'%s' is the name of a team too", ending));
        students_add(owners->candidates, team->members);
    } else if (!is_github && names->has_github_logins && student->person.of[FIELD_GITHUB] != NULL &&
               !typed_is_digits(ending)) {
        owners_doubt(owners, g_strdup_printf("'%s' is not the GitHub login that the roster gives", ending));
    }
    return owners;
}

/* Without a prefix to go by, the owner's login must be all that sets the name apart from the others. */
static Owners *owners_within_repository(const ClassNames *names, const char *stem)
{
    Owners *owners = owners_of_file(names, stem);
    g_auto(GStrv) words = g_strsplit_set(stem, WORD_GAPS, -1);
    guint count = g_strv_length(words);
    const char *last = count > 0 ? words[count - 1] : "";
    bool ends_as_others_do =
        class_names_is_common(names, last) || (!typed_is_digits(last) && class_names_is_filler(names, last));
    if (owners->evidence < EVIDENCE_NUMBER && owners->students->len > 0 &&
        (!ends_as_others_do || owners->remark != NULL))
        owners_doubt(owners, g_strdup("only part of its name is known"));
    return owners;
}

Owners *owners_of_repository(const ClassNames *names, const char *repository)
{
    g_autofree char *stem = stem_of(repository);
    const char *ending = class_names_known_ending(names, stem);
    if (ending == NULL)
        return owners_within_repository(names, stem);
    Owners *owners = owners_of_ending(names, ending);
    g_autofree char *shape = id_shape(ending);
    PrefixVerdict verdict = shape != NULL ? PREFIX_IS_THE_CLASSES : class_names_judge_prefix(names, stem, ending);
    if (verdict == PREFIX_IS_THE_CLASSES || owners->students->len == 0)
        return owners;
    if (verdict == PREFIX_IS_TOO_LONG || names->unlinked->len > 0)
        owners_doubt(owners, g_strdup_printf("'%s' may be only the end of its owner's login", ending));
    else
        owners->remark = g_strdup_printf("no other repository shows that '%s' is its owner's whole login", ending);
    return owners;
}
