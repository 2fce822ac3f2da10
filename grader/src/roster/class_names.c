#include "roster/class_names.h"

#include "common/pattern.h"

enum {
    FEWEST_FOR_A_SURE_PREFIX = 4,
    LONGEST_COUNTER = 2 /* the digits of "v2" or "lab04" */
};

static GHashTable *table_by_text(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static guint count_in(GHashTable *counts, const char *key)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(counts, key));
}

static void count_up(GHashTable *counts, const char *key)
{
    g_hash_table_insert(counts, g_strdup(key), GUINT_TO_POINTER(count_in(counts, key) + 1));
}

static void add_words(GHashTable *set, const char *text)
{
    g_auto(GStrv) words = g_strsplit_set(text != NULL ? text : "", WORD_GAPS "/:", -1);
    for (char **word = words; *word != NULL; word++)
        g_hash_table_add(set, typed_squash(*word));
}

char *stem_of(const char *name)
{
    return pattern_replace("(?i)(?<=.)( ?\\(\\d+\\))?(\\.tar)?\\.(zip|tar|tgz|gz|bz2|xz|7z|rar|git|c|cc|cpp)$", name,
                           "");
}

/* Where the word after the one at `at` starts, or NULL. */
static const char *next_word(const char *at)
{
    at += strcspn(at, WORD_GAPS);
    at += strspn(at, WORD_GAPS);
    return *at != '\0' ? at : NULL;
}

static char *prefix_of(const char *stem, const char *ending)
{
    return g_ascii_strdown(stem, ending - stem);
}

static guint names_that_begin(const ClassNames *names, const char *stem, const char *ending)
{
    g_autofree char *prefix = prefix_of(stem, ending);
    return count_in(names->prefix_counts, prefix);
}

const GPtrArray *class_names_owners(const ClassNames *names, const char *ending)
{
    static const Field fields[] = {FIELD_GITHUB, FIELD_ID,      FIELD_NUMBER, FIELD_LOGIN,
                                   FIELD_EMAIL,  FIELD_MAILBOX, FIELD_NAME,   FIELD_COUNT};
    return roster_ranked_owners(names->roster, fields, ending);
}

/* Where the owner's part of the name starts at the earliest: after what all the names of a large family share. */
static const char *after_sure_prefix(const ClassNames *names, const char *stem)
{
    const char *ending = stem;
    guint family = next_word(stem) != NULL ? names_that_begin(names, stem, next_word(stem)) : 0;
    bool is_sure = family >= FEWEST_FOR_A_SURE_PREFIX && 2 * family > g_hash_table_size(names->names);
    while (is_sure && !pattern_occurs("(?i)^(team|group|pair)[-_ ]", ending) && next_word(ending) != NULL &&
           names_that_begin(names, stem, next_word(ending)) == family)
        ending = next_word(ending);
    return ending;
}

static const char *first_known_ending(const ClassNames *names, const char *from)
{
    for (const char *ending = from; ending != NULL; ending = next_word(ending)) {
        g_autoptr(GPtrArray) teams = roster_teams_named(names->roster, ending, true);
        if (teams->len > 0 || class_names_owners(names, ending) != NULL)
            return ending;
    }
    return NULL;
}

/* Every login may begin alike too, so what all names share is tried last. */
const char *class_names_known_ending(const ClassNames *names, const char *stem)
{
    const char *earliest = after_sure_prefix(names, stem);
    const char *ending = first_known_ending(names, earliest);
    return ending == earliest || earliest == stem ? ending : first_known_ending(names, stem);
}

static void count_words(ClassNames *names, const char *submission)
{
    if (!g_hash_table_add(names->names, g_strdup(submission)))
        return;
    g_autofree char *stem = stem_of(submission);
    g_autoptr(GHashTable) words = table_by_text();
    add_words(words, stem);
    g_autofree char **distinct = (char **)g_hash_table_get_keys_as_array(words, NULL);
    for (char **word = distinct; *word != NULL; word++)
        count_up(names->word_counts, *word);
    for (const char *ending = stem; ending != NULL; ending = next_word(ending)) {
        g_autofree char *prefix = prefix_of(stem, ending);
        count_up(names->prefix_counts, prefix);
    }
}

static void look_up(ClassNames *names, const char *submission)
{
    g_autofree char *stem = stem_of(submission);
    const char *ending = class_names_known_ending(names, stem);
    if (ending != NULL)
        g_hash_table_add(names->known_prefixes, prefix_of(stem, ending));
    names->has_github_logins |= roster_owners(names->roster, FIELD_GITHUB, ending) != NULL;
    g_autofree char *participant = pattern_capture("_(\\d+)(_assignsubmission_|$)", submission, 1);
    names->has_participants |= roster_owners(names->roster, FIELD_PARTICIPANT, participant) != NULL;
}

ClassNames *class_names_new(const Assignment *assignment, const Roster *roster, const GPtrArray *submissions)
{
    ClassNames *names = g_new(ClassNames, 1);
    *names = (ClassNames){.roster = roster,
                          .names = table_by_text(),
                          .assignment_words = table_by_text(),
                          .word_counts = table_by_text(),
                          .prefix_counts = table_by_text(),
                          .known_prefixes = table_by_text(),
                          .unlinked = g_ptr_array_new()};
    FOR_EACH (Student, student, roster->students) {
        if (student->person.of[FIELD_GITHUB] == NULL)
            g_ptr_array_add(names->unlinked, student);
    }
    if (names->unlinked->len == roster->students->len)
        g_ptr_array_set_size(names->unlinked, 0);
    add_words(names->assignment_words, assignment->id);
    add_words(names->assignment_words, assignment->title);
    FOR_EACH (const WantedFile, file, assignment->package_rules->files)
        add_words(names->assignment_words, file->path);
    FOR_EACH (const char, submission, submissions)
        count_words(names, submission);
    FOR_EACH (const char, submission, roster->students->len > 0 ? submissions : NULL)
        look_up(names, submission);
    return names;
}

void class_names_free(ClassNames *names)
{
    if (names == NULL)
        return;
    GHashTable *tables[] = {names->names, names->assignment_words, names->word_counts, names->prefix_counts,
                            names->known_prefixes};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        g_hash_table_unref(tables[i]);
    g_ptr_array_unref(names->unlinked);
    g_free(names);
}

bool class_names_is_filler(const ClassNames *names, const char *word)
{
    static const char *const fillers[] = {"",           "a",        "p",           "v",
                                          "c",          "h",        "cc",          "cpp",
                                          "zip",        "tar",      "gz",          "pdf",
                                          "txt",        "pa",       "hw",          "ex",
                                          "lab",        "part",     "task",        "asg",
                                          "asgn",       "assign",   "assignment",  "homework",
                                          "exercise",   "project",  "proj",        "code",
                                          "src",        "source",   "solution",    "report",
                                          "work",       "my",       "final",       "fixed",
                                          "new",        "old",      "copy",        "draft",
                                          "version",    "updated",  "revised",     "late",
                                          "email",      "emailed",  "submit",      "submitted",
                                          "submission", "resubmit", "resubmitted", "resubmission",
                                          "attempt",    "main",     "master",      "student",
                                          "heap",       "malloc",   "alloc",       "allocator",
                                          "memory",     "and",      "by",          "of",
                                          "for",        "from",     NULL};
    g_autofree char *squashed = typed_squash(word);
    if (g_hash_table_contains(names->assignment_words, squashed))
        return true;
    size_t letters = strcspn(squashed, "0123456789");
    size_t digits = strspn(squashed + letters, "0123456789");
    if (digits <= LONGEST_COUNTER && squashed[letters + digits] == '\0')
        squashed[letters] = '\0';
    return g_strv_contains(fillers, squashed);
}

bool class_names_is_common(const ClassNames *names, const char *word)
{
    g_autofree char *squashed = typed_squash(word);
    guint count = count_in(names->word_counts, squashed);
    guint total = g_hash_table_size(names->names);
    return count >= 2 && !g_hash_table_contains(names->roster->name_words, squashed) &&
           (3 * count > 2 * total || (count >= 4 && 4 * count > total));
}

PrefixVerdict class_names_judge_prefix(const ClassNames *names, const char *stem, const char *ending)
{
    const char *earliest = after_sure_prefix(names, stem);
    if (ending <= earliest)
        return PREFIX_IS_THE_CLASSES;
    const char *second_word = next_word(stem);
    for (const char *earlier = earliest != stem ? earliest : second_word; earlier != ending;
         earlier = next_word(earlier)) {
        g_autofree char *shorter = prefix_of(stem, earlier);
        if (g_hash_table_contains(names->known_prefixes, shorter))
            return PREFIX_IS_TOO_LONG;
    }
    guint sharers = names_that_begin(names, stem, ending);
    guint family = names_that_begin(names, stem, second_word);
    g_autofree char *first_word = g_strndup(stem, strcspn(stem, WORD_GAPS));
    bool could_be_a_name = !class_names_is_filler(names, first_word);
    if (sharers >= 2 && 4 * sharers > family)
        return could_be_a_name && g_hash_table_contains(names->known_prefixes, "") &&
                       !class_names_is_common(names, first_word)
                   ? PREFIX_IS_TOO_LONG
                   : PREFIX_IS_THE_CLASSES;
    if (family >= 2 || (could_be_a_name && g_hash_table_size(names->names) >= 2))
        return PREFIX_IS_TOO_LONG;
    return ending == second_word && !could_be_a_name ? PREFIX_IS_THE_CLASSES : PREFIX_IS_UNTESTED;
}

const char *class_names_own_part(const ClassNames *names, const char *stem)
{
    const char *second_word = next_word(stem);
    guint family = second_word != NULL ? names_that_begin(names, stem, second_word) : 0;
    const char *own = stem;
    for (const char *ending = second_word; ending != NULL; ending = next_word(ending)) {
        if (3 * names_that_begin(names, stem, ending) >= 2 * family)
            own = ending;
    }
    return own;
}
