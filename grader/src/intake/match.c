#include "intake/match.h"

#include "intake/content.h"
#include "intake/names.h"

/* How well an entry fits a wanted file. Only the best that a submission has compete. */
typedef enum {
    FIT_NONE,
    FIT_ONLY_FILE, /* all that was handed in, whatever it is called */
    FIT_KIND,
    FIT_HOLDS_NAME,
    FIT_LAST_RESORT, /* rightly named, but an archive itself or reached by ".." */
    FIT_NAME,
    FIT_NAME_AND_FOLDER
} Fit;

typedef struct {
    const PackageRules *rules;
    const WantedFile *wanted;
    const Entry *leader;   /* what was found for the first file of its part */
    bool needs_company;    /* its name alone does not tell that it is the one */
    bool is_one_of_a_kind; /* no other wanted file could be meant by a file of this kind */
    bool is_only_file;
} Search;

bool path_ends_with(const char *path, const char *wanted)
{
    if (!g_str_has_suffix(path, wanted))
        return false;
    size_t start = strlen(path) - strlen(wanted);
    return start == 0 || path[start - 1] == '/';
}

static char *parent_name(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *name = g_strdup(path_base(folder));
    if (name_is_archive(name))
        name[strcspn(name, ".")] = '\0';
    return name_squash(name);
}

static bool in_wanted_folder(const char *path, const char *wanted)
{
    g_autofree char *parent = parent_name(path);
    g_autofree char *wanted_parent = parent_name(wanted);
    return *wanted_parent != '\0' && g_str_equal(parent, wanted_parent);
}

static bool lies_beside(const Entry *entry, const Entry *other)
{
    size_t length = (size_t)(path_base(entry->path) - entry->path);
    return other != NULL && path_base(other->path) == other->path + length &&
           strncmp(entry->path, other->path, length) == 0;
}

static bool is_meant_otherwise(const Search *search, const Entry *entry)
{
    for (guint i = 0; i < search->rules->files->len; i++) {
        if (name_likeness(entry->path, ((WantedFile *)search->rules->files->pdata[i])->path) == LIKENESS_NEAR)
            return true;
    }
    return package_rules_know(search->rules, path_base(entry->path));
}

/* Code under any name, or a document or program that was handed in for it; but not a mere note. */
static bool may_be_meant_as_code(const Entry *entry)
{
    g_autofree char *text = content_to_text(entry->data);
    return entry->unread != UNREAD_NO || content_describe(entry->data) != NULL ||
           (strchr(text, '{') != NULL && strchr(text, ';') != NULL);
}

static Fit fit_by_kind(const Search *search, const Entry *entry, Likeness likeness)
{
    if (likeness == LIKENESS_NONE || name_is_sideline(path_base(entry->path)))
        return search->is_only_file && may_be_meant_as_code(entry) ? FIT_ONLY_FILE : FIT_NONE;
    if (likeness == LIKENESS_HOLDS)
        return FIT_HOLDS_NAME;
    return search->is_one_of_a_kind ? FIT_KIND : FIT_NONE;
}

static Fit fit_of(const Search *search, const Entry *entry)
{
    const WantedFile *wanted = search->wanted;
    if (g_hash_table_contains(search->rules->foreign, path_base(entry->path)))
        return FIT_NONE;
    Likeness likeness = name_likeness(entry->path, wanted->path);
    if (likeness == LIKENESS_NEAR) {
        bool at_home = in_wanted_folder(entry->path, wanted->path) ||
                       (search->needs_company && lies_beside(entry, search->leader));
        if (search->needs_company && !at_home)
            return FIT_NONE;
        if (entry->leaves || entry->is_opened)
            return FIT_LAST_RESORT;
        return at_home ? FIT_NAME_AND_FOLDER : FIT_NAME;
    }
    if (search->needs_company || entry->leaves || entry_is_archive(entry))
        return FIT_NONE;
    Fit fit = fit_by_kind(search, entry, likeness);
    return fit != FIT_NONE && is_meant_otherwise(search, entry) ? FIT_NONE : fit;
}

static bool same_content(const Entry *one, const Entry *other)
{
    if (one->problem != NULL || other->problem != NULL || one->is_cut || other->is_cut)
        return one == other;
    if (g_bytes_equal(one->data, other->data))
        return true;
    if (content_describe(one->data) != NULL)
        return false;
    g_autofree char *text = content_to_text(one->data);
    g_autofree char *other_text = content_to_text(other->data);
    return g_str_equal(text, other_text);
}

/* A file in exactly the handout's place outranks the copies beside it and below it. */
static bool outranks(const Entry *entry, const Entry *other, const char *wanted)
{
    return path_ends_with(entry->path, wanted) && !g_str_equal(entry->path, other->path) &&
           strncmp(entry->path, other->path, strlen(entry->path) - strlen(wanted)) == 0;
}

static bool is_better_placed(const Entry *entry, const Entry *other, const char *wanted)
{
    bool is_exact = path_ends_with(entry->path, wanted);
    if (is_exact != path_ends_with(other->path, wanted))
        return is_exact;
    return strlen(entry->path) < strlen(other->path);
}

static Match choose(const WantedFile *wanted, const GPtrArray *candidates)
{
    Match match = {.wanted = wanted};
    for (guint i = 0; i < candidates->len; i++) {
        if (match.entry == NULL || is_better_placed(candidates->pdata[i], match.entry, wanted->path))
            match.entry = candidates->pdata[i];
    }
    for (guint i = 0; i < candidates->len; i++) {
        const Entry *candidate = candidates->pdata[i];
        bool is_outranked = outranks(match.entry, candidate, wanted->path);
        if ((is_outranked && match.rival != NULL) || same_content(match.entry, candidate))
            continue;
        if (!is_outranked)
            return (Match){.wanted = wanted, .rival = candidate, .other = match.entry};
        match.rival = candidate;
    }
    return match;
}

static Search plan_search(const PackageRules *rules, const Tree *tree, const GArray *earlier, const WantedFile *wanted)
{
    Search search = {.rules = rules, .wanted = wanted};
    /* Any project has a README: only the one beside the code counts. */
    bool is_aside = wanted->need != NEED_REQUIRED && !path_is_code(wanted->path);
    guint namesakes = 0;
    guint kindred = 0;
    for (guint i = 0; i < rules->files->len; i++) {
        const WantedFile *file = rules->files->pdata[i];
        namesakes += g_str_equal(path_base(file->path), path_base(wanted->path));
        kindred += name_likeness(file->path, wanted->path) != LIKENESS_NONE;
        if (i < earlier->len && (file == wanted->leader || (is_aside && i == 0)))
            search.leader = g_array_index(earlier, Match, i).entry;
    }
    search.needs_company = (is_aside && earlier->len > 0) || (namesakes > 1 && strchr(wanted->path, '/') != NULL);
    search.is_one_of_a_kind =
        kindred == 1 && wanted->need == NEED_REQUIRED &&
        (name_is_pdf(wanted->path) || (path_is_code(wanted->path) && !path_is_header(wanted->path)));
    guint plain_files = 0;
    for (guint i = 0; i < tree->entries->len; i++)
        plain_files += !((Entry *)tree->entries->pdata[i])->is_opened;
    search.is_only_file = plain_files == 1 && wanted == package_rules_sole_source(rules);
    return search;
}

static Match find(const Search *search, const Tree *tree)
{
    g_autoptr(GPtrArray) candidates = g_ptr_array_new();
    Fit best = FIT_ONLY_FILE;
    for (guint i = 0; i < tree->entries->len; i++) {
        Fit fit = fit_of(search, tree->entries->pdata[i]);
        if (fit > best) {
            best = fit;
            g_ptr_array_set_size(candidates, 0);
        }
        if (fit == best)
            g_ptr_array_add(candidates, tree->entries->pdata[i]);
    }
    Match match = choose(search->wanted, candidates);
    match.is_sure = best >= FIT_NAME && !(match.entry != NULL && entry_is_archive(match.entry));
    return match;
}

GArray *match_files(const PackageRules *rules, Tree *tree)
{
    GArray *matches = g_array_new(FALSE, FALSE, sizeof(Match));
    bool is_complete = false;
    do {
        g_array_set_size(matches, 0);
        is_complete = true;
        for (guint i = 0; i < rules->files->len; i++) {
            Search search = plan_search(rules, tree, matches, rules->files->pdata[i]);
            Match match = find(&search, tree);
            is_complete &= match.is_sure || match.wanted->need != NEED_REQUIRED;
            g_array_append_val(matches, match);
        }
    } while (!is_complete && tree_open_inner(tree));
    return matches;
}
