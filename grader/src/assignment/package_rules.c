/* Reads package.rules. check_zip.sh reads the same lines, so a new keyword belongs in both. */
#include "assignment/package_rules.h"

#include "common/error.h"
#include "common/files.h"
#include "common/text.h"

#include <regex.h>

enum {
    MOST_FILES = 64 /* discovery keeps a set of them in one word */
};

typedef struct {
    PackageRules *rules;
    bool has_container;
    bool in_part;
    WantedFile *leader;
    WantedFile *latest;
} Parser;

bool rule_matches(const char *pattern, const char *text)
{
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        return false;
    bool matches = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return matches;
}

static bool set_pattern(char **field, const char *pattern, GError **error)
{
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        return fail_usage(error, "'%s' is not an extended regular expression", pattern);
    regfree(&compiled);
    g_free(*field);
    *field = g_strdup(pattern);
    return true;
}

/* Cuts the first word off `text`, and returns the rest. */
static char *cut_word(char *text)
{
    char *rest = text + strcspn(text, " \t");
    if (*rest != '\0')
        *rest++ = '\0';
    return rest + strspn(rest, " \t");
}

static bool read_container(Parser *parser, char *value, GError **error)
{
    static const char *const words[] = {
        [CONTAINER_ZIP] = "zip", [CONTAINER_FILES] = "files", [CONTAINER_FOLDER] = "folder"};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_str_equal(value, words[i])) {
            parser->rules->container = (Container)i;
            parser->has_container = true;
            return true;
        }
    }
    return fail_usage(error, "'%s' is not zip, files or folder", value);
}

static bool read_name(Parser *parser, char *value, GError **error)
{
    return set_pattern(&parser->rules->name_pattern, value, error);
}

static bool read_example(Parser *parser, char *value, GError **error)
{
    g_free(parser->rules->example);
    parser->rules->example = g_strdup(value);
    return strchr(value, '/') == NULL || fail_usage(error, "'%s' must be a name without a folder", value);
}

static bool read_extras(Parser *parser, char *value, GError **error)
{
    parser->rules->extras_forbidden = g_str_equal(value, "forbidden");
    return parser->rules->extras_forbidden || g_str_equal(value, "allowed") ||
           fail_usage(error, "'%s' is not allowed or forbidden", value);
}

static bool read_given(Parser *parser, char *value, GError **error)
{
    g_ptr_array_add(parser->rules->given, g_strdup(value));
    return strpbrk(value, "/ \t") == NULL || fail_usage(error, "'%s' must be one name without a folder", value);
}

static bool read_foreign(Parser *parser, char *value, GError **error)
{
    const char *text = cut_word(value);
    g_hash_table_insert(parser->rules->foreign, g_strdup(value), g_strdup(text));
    return *text != '\0' || fail_usage(error, "say after '%s' what it belongs to", value);
}

static bool read_part(Parser *parser, char *value, GError **error)
{
    parser->in_part = true;
    parser->leader = parser->latest = NULL;
    return rule_matches("^[A-Za-z0-9_.-]+$", value) || fail_usage(error, "'%s' must be one word", value);
}

static bool add_file(Parser *parser, const char *path, Need need, GError **error)
{
    GPtrArray *files = parser->rules->files;
    if (!parser->in_part)
        return fail_usage(error, "a 'part' line must come first");
    if (!rule_matches("^[A-Za-z0-9_][A-Za-z0-9_.+-]*(/[A-Za-z0-9_][A-Za-z0-9_.+-]*)*$", path))
        return fail_usage(error, "'%s' must be one relative path of letters, digits and _.+-", path);
    if (files->len == MOST_FILES)
        return fail_usage(error, "at most %d files can be listed", MOST_FILES);
    for (guint i = 0; i < files->len; i++) {
        if (g_str_equal(((WantedFile *)files->pdata[i])->path, path))
            return fail_usage(error, "%s is listed twice", path);
    }
    parser->latest = g_new(WantedFile, 1);
    *parser->latest = (WantedFile){.path = g_strdup(path), .need = need, .leader = parser->leader};
    if (parser->leader == NULL)
        parser->leader = parser->latest;
    g_ptr_array_add(files, parser->latest);
    return true;
}

static bool read_require(Parser *parser, char *value, GError **error)
{
    return add_file(parser, value, NEED_REQUIRED, error);
}

static bool read_optional(Parser *parser, char *value, GError **error)
{
    return add_file(parser, value, NEED_OPTIONAL, error);
}

static bool read_accept(Parser *parser, char *value, GError **error)
{
    return add_file(parser, value, NEED_ACCEPTED, error);
}

static bool follows_file(const Parser *parser, GError **error)
{
    return parser->latest != NULL || fail_usage(error, "it must follow a file of the part");
}

static bool read_lines(Parser *parser, char *value, GError **error)
{
    char *most_text = cut_word(value);
    const char *pattern = cut_word(most_text);
    guint64 least = 0;
    guint64 most = 0;
    if (!follows_file(parser, error))
        return false;
    if (!g_ascii_string_to_unsigned(value, 10, 0, G_MAXINT, &least, NULL) ||
        !g_ascii_string_to_unsigned(most_text, 10, least, G_MAXINT, &most, NULL) || *pattern == '\0')
        return fail_usage(error, "write the least and the most lines, then a pattern");
    parser->latest->least_lines = (guint)least;
    parser->latest->most_lines = (guint)most;
    return set_pattern(&parser->latest->line_pattern, pattern, error);
}

static bool read_hint(Parser *parser, char *value, GError **error)
{
    if (!follows_file(parser, error))
        return false;
    g_free(parser->latest->hint);
    parser->latest->hint = g_strdup(value);
    return true;
}

/* Only check_zip.sh runs the command; the grader builds by assignment.yaml. */
static bool read_compile(Parser *parser, char *value G_GNUC_UNUSED, GError **error)
{
    return follows_file(parser, error);
}

static const struct {
    const char *word;
    bool (*read)(Parser *parser, char *value, GError **error);
} keywords[] = {
    {"container", read_container}, {"name", read_name},       {"example", read_example}, {"extras", read_extras},
    {"given", read_given},         {"foreign", read_foreign}, {"part", read_part},       {"require", read_require},
    {"optional", read_optional},   {"accept", read_accept},   {"lines", read_lines},     {"hint", read_hint},
    {"compile", read_compile},
};

static bool read_line(Parser *parser, char *line, GError **error)
{
    if (*line == '\0' || *line == '#')
        return true;
    char *value = cut_word(line);
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++) {
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", keywords[i].word);
        if (!g_str_equal(keywords[i].word, line))
            continue;
        if (*value != '\0' ? keywords[i].read(parser, value, error) : fail_usage(error, "it needs a value"))
            return true;
        g_prefix_error(error, "%s: ", line);
        return false;
    }
    return fail_usage(error, "unknown keyword '%s'; use one of: %s", line, known->str);
}

static bool check_whole(const Parser *parser, GError **error)
{
    const PackageRules *rules = parser->rules;
    bool requires_one = false;
    for (guint i = 0; i < rules->files->len; i++)
        requires_one |= ((WantedFile *)rules->files->pdata[i])->need == NEED_REQUIRED;
    if (!parser->has_container)
        return fail_usage(error, "a 'container' line is missing");
    if (!requires_one)
        return fail_usage(error, "a 'require' line is missing");
    if (rules->example == NULL)
        return rules->container == CONTAINER_FILES || fail_usage(error, "an 'example' line is missing");
    return rules->name_pattern == NULL || rule_matches(rules->name_pattern, rules->example) ||
           fail_usage(error, "the example %s does not match the 'name' line", rules->example);
}

static void wanted_file_free(void *data)
{
    WantedFile *file = data;
    g_free(file->path);
    g_free(file->line_pattern);
    g_free(file->hint);
    g_free(file);
}

PackageRules *package_rules_parse(const char *text, const char *origin, GError **error)
{
    g_autoptr(PackageRules) rules = g_new0(PackageRules, 1);
    rules->files = g_ptr_array_new_with_free_func(wanted_file_free);
    rules->given = g_ptr_array_new_with_free_func(g_free);
    rules->foreign = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);

    Parser parser = {.rules = rules};
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (guint i = 0; lines[i] != NULL; i++) {
        if (!read_line(&parser, g_strstrip(lines[i]), error)) {
            g_prefix_error(error, "%s:%u: ", origin, i + 1);
            return NULL;
        }
    }
    if (!check_whole(&parser, error)) {
        g_prefix_error(error, "%s: ", origin);
        return NULL;
    }
    return g_steal_pointer(&rules);
}

PackageRules *package_rules_load(const char *path, GError **error)
{
    g_autoptr(GBytes) data = file_read(path, error);
    if (data == NULL)
        return NULL;
    if (memchr(g_bytes_get_data(data, NULL), 0, g_bytes_get_size(data)) != NULL) {
        fail_usage(error, "%s: check_zip.sh cannot read UTF-16; save the file as UTF-8", path);
        return NULL;
    }
    g_autofree char *text = text_from_saved_file(data);
    return package_rules_parse(text, path, error);
}

void package_rules_free(PackageRules *rules)
{
    if (rules == NULL)
        return;
    g_free(rules->name_pattern);
    g_free(rules->example);
    g_ptr_array_unref(rules->files);
    g_ptr_array_unref(rules->given);
    g_hash_table_unref(rules->foreign);
    g_free(rules);
}

bool package_rules_know(const PackageRules *rules, const char *base_name)
{
    for (guint i = 0; i < rules->files->len; i++) {
        if (g_ascii_strcasecmp(path_base(((WantedFile *)rules->files->pdata[i])->path), base_name) == 0)
            return true;
    }
    return g_ptr_array_find_with_equal_func(rules->given, base_name, g_str_equal, NULL);
}

const WantedFile *package_rules_sole_source(const PackageRules *rules)
{
    const WantedFile *sole = NULL;
    for (guint i = 0; i < rules->files->len; i++) {
        const WantedFile *file = rules->files->pdata[i];
        if (file->need != NEED_REQUIRED || !path_is_code(file->path))
            continue;
        if (sole != NULL)
            return NULL;
        sole = file;
    }
    return sole;
}
