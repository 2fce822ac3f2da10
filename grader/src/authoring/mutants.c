/* Owns mutants: copies of the reference with one small change in a line that students must write. Those are the lines
 * that the student template lacks or, if the reference marks SOLUTION regions, the lines in them.
 *
 * A mutant's name holds its file and the line before and after the change. It has no line number, so that an entry
 * in harmless-mutants.txt survives edits elsewhere. */
#include "authoring/variant.h"

#include "common/files.h"
#include "common/pattern.h"
#include "common/text.h"

typedef struct {
    const char *pattern; /* matched against the line without comments and literals */
    const char *with;
} Mutation;

/* Binary operators are told by the spaces around them, so that pointers and templates are left alone. */
#define SPACED(operator) "(?<=\\S )" operator"(?= |$)"

static const Mutation mutations[] = {
    {SPACED("<"), "<="},  {SPACED("<="), "<"},  {SPACED(">"), ">="},  {SPACED(">="), ">"},     {"==", "!="},
    {"!=", "=="},         {"&&", "||"},         {"\\|\\|", "&&"},     {"!(?!=)", ""},          {SPACED("\\+"), "-"},
    {SPACED("-"), "+"},   {SPACED("\\*"), "/"}, {SPACED("/"), "*"},   {SPACED("%"), "/"},      {SPACED("&"), "|"},
    {SPACED("\\|"), "&"}, {SPACED("\\^"), "|"}, {SPACED("<<"), ">>"}, {SPACED(">>"), "<<"},    {"\\+=", "-="},
    {"-=", "+="},         {"\\+\\+", "--"},     {"--", "++"},         {"\\btrue\\b", "false"}, {"\\bfalse\\b", "true"},
};

#define NUMBER "(?<![\\w.])\\d+(?=[uUlL]*\\b)(?!\\.)"
/* A whole statement that is no declaration and returns no value. */
#define STATEMENT                                                                                                      \
    "^\\s*\\K(?:(?:break|continue|return);|(?!return\\b|else\\b|for\\b|while\\b|if\\b|(?:[\\w:<>]+\\s+)+[*&]*\\w+\\s*" \
    "[=;("                                                                                                             \
    "\\[{])[\\w*(+-].*;)(?=\\s*$)"

typedef struct {
    const Assignment *assignment;
    GHashTable *reference;
    GPtrArray *variants;
    GHashTable *names;
    const char *path;
    const char *source;
    size_t line_start;
    size_t line_length;
} Site;

static char *unique_name(const Site *site, const char *before, const char *after)
{
    for (guint repeat = 1;; repeat++) {
        g_autofree char *mark = repeat > 1 ? g_strdup_printf(" #%u", repeat) : g_strdup("");
        g_autofree char *name = g_strdup_printf("%s: %s => %s%s", site->path, before, after, mark);
        if (g_hash_table_add(site->names, g_strdup(name)))
            return g_steal_pointer(&name);
    }
}

static void add_mutant(const Site *site, int start, int end, const char *with)
{
    const char *line = site->source + site->line_start;
    g_autofree char *before = g_strndup(line, site->line_length);
    g_autofree char *after = g_strdup_printf("%.*s%s%s", start, before, with, before + end);
    char *text = g_strdup_printf("%.*s%s%s", (int)site->line_start, site->source, after, line + site->line_length);
    g_autofree char *name = unique_name(site, g_strstrip(before), g_strstrip(after));
    GHashTable *files = solution_new(site->reference);
    g_hash_table_insert(files, g_strdup(site->path), g_bytes_new_take(text, strlen(text)));
    g_ptr_array_add(site->variants, variant_new(VARIANT_MUTANT, name, site->assignment, site->reference, files));
}

/* With no `with`, the matches are numbers, and each is moved by one in both directions. */
static void mutate_matches(const Site *site, const char *code, const char *pattern, const char *with)
{
    g_autoptr(GRegex) regex = pattern_compile(pattern, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, code, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        int start = 0;
        int end = 0;
        g_match_info_fetch_pos(match, 0, &start, &end);
        if (with != NULL) {
            add_mutant(site, start, end, with);
            continue;
        }
        guint64 number = g_ascii_strtoull(code + start, NULL, 10);
        g_autofree char *above = g_strdup_printf("%" G_GUINT64_FORMAT, number + 1);
        g_autofree char *below = g_strdup_printf("%" G_GUINT64_FORMAT, number - 1);
        add_mutant(site, start, end, above);
        if (number > 0)
            add_mutant(site, start, end, below);
    }
}

static void mutate_line(const Site *site, const char *code, bool starts_statement)
{
    for (size_t i = 0; i < G_N_ELEMENTS(mutations); i++)
        mutate_matches(site, code, mutations[i].pattern, mutations[i].with);
    mutate_matches(site, code, NUMBER, NULL);
    if (starts_statement)
        mutate_matches(site, code, STATEMENT, ";");
}

static bool is_marker(const char *line)
{
    return pattern_occurs("^\\s*// (END )?SOLUTION\\b", line);
}

/* With no `given` lines, the SOLUTION regions are mutated. Otherwise every line but those is. */
static void mutate_file(Site site, GStrv given)
{
    g_autofree char *code = text_without_comments(site.source);
    bool in_region = false;
    bool starts_statement = true;
    for (; site.source[site.line_start] != '\0';
         site.line_start += site.line_length + (site.source[site.line_start + site.line_length] != '\0')) {
        site.line_length = strcspn(site.source + site.line_start, "\n");
        g_autofree char *line = g_strndup(site.source + site.line_start, site.line_length);
        g_autofree char *bare = g_strndup(code + site.line_start, site.line_length);
        g_autofree char *trimmed = g_strstrip(g_strdup(bare));
        if (is_marker(line))
            in_region = strstr(line, "// END SOLUTION") == NULL;
        bool is_solution = given != NULL ? !g_strv_contains((const char *const *)given, trimmed) : in_region;
        if (is_solution && !pattern_occurs("^#\\s*include", trimmed))
            mutate_line(&site, bare, starts_statement);
        if (trimmed[0] != '\0')
            starts_statement = pattern_occurs("([;{}):]|else|do)$|^#", trimmed);
    }
}

/* The lines of the template's file of that name, without comments and indentation. There are none if it is absent. */
static GStrv given_lines(const Assignment *assignment, const char *name)
{
    g_autofree char *path = g_build_filename(assignment->template_folder, name, NULL);
    g_autoptr(GBytes) contents = file_read(path, NULL);
    g_autofree char *text = contents != NULL ? text_from_saved_file(contents) : g_strdup("");
    g_autofree char *code = text_without_comments(text);
    GStrv lines = g_strsplit(code, "\n", -1);
    for (char **line = lines; *line != NULL; line++)
        g_strstrip(*line);
    return lines;
}

static gboolean has_markers(void *path, void *contents, void *unused)
{
    (void)path;
    (void)unused;
    g_autofree char *source = text_from_bytes(contents);
    return is_marker(source);
}

static bool is_required_source(const Assignment *assignment, const char *path)
{
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        Strings sources = assignment->exercises[i].sources;
        for (uint32_t j = 0; j < sources.count; j++) {
            if (g_str_equal(sources.items[j], path))
                return true;
        }
    }
    return false;
}

void mutants_make(const Assignment *assignment, GHashTable *reference, GPtrArray *variants)
{
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bool marked = g_hash_table_find(reference, has_markers, NULL) != NULL;
    guint count = 0;
    g_autofree const char **paths = (const char **)g_hash_table_get_keys_as_array(reference, &count);
    qsort(paths, count, sizeof *paths, compare_strings);
    for (guint i = 0; i < count; i++) {
        if (!marked && !is_required_source(assignment, paths[i]))
            continue;
        g_autofree char *source = text_from_bytes(g_hash_table_lookup(reference, paths[i]));
        g_auto(GStrv) given = marked ? NULL : given_lines(assignment, paths[i]);
        mutate_file((Site){assignment, reference, variants, names, paths[i], source, 0, 0}, given);
    }
}
