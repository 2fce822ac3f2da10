#include "lms/upload.h"

#include "common/files.h"
#include "common/pattern.h"
#include "common/text.h"
#include "intake/names.h"

/* Canvas comes last, because its pattern is the loosest. */
static const struct {
    const char *system;
    const char *pattern;
} namings[] = {
    {"moodle", "(?J)^(?<prefix>(?<name>.*?)(?:_(?<user>\\d+))?)_assignsubmission_"
               "(?:file(?:_(?<original>.*))?|[a-z]+(?:_.*)?)$"},
    {"blackboard", "^(?<prefix>(?<section>.+)_(?<user>.+?)_attempt_(?<stamp>\\d{4}(?:-\\d\\d){5}))"
                   "(?:\\.txt|_(?<original>.+))$"},
    {"canvas", "^(?<late>LATE_)?(?<prefix>anon_(?<user>[A-Za-z0-9]+))_(?<order>\\d{1,18})_(?<original>.+)$"},
    {"canvas", "^(?<prefix>(?<name>[^\\x00-/:-^`{-~]*?)(?<late>_LATE|_late)?_(?<user>\\d+))_"
               "(?:(?<order>\\d{1,18})_(?<original>.+)|(?:text|link)\\.html)$"},
};

static char *field(const GMatchInfo *match, const char *name)
{
    char *text = g_match_info_fetch_named(match, name);
    return text != NULL ? text : g_strdup("");
}

static Upload *upload_new(const char *system, const char *entry, const GMatchInfo *match)
{
    g_autofree char *late = field(match, "late");
    g_autofree char *order = field(match, "order");
    g_autofree char *stamp = field(match, "stamp");
    Upload *upload = g_new(Upload, 1);
    *upload = (Upload){.system = system,
                       .entry = g_strdup(entry),
                       .prefix = field(match, "prefix"),
                       .user = field(match, "user"),
                       .name = field(match, "name"),
                       .original = field(match, "original"),
                       .section = field(match, "section"),
                       .order = g_ascii_strtoll(order, NULL, 10),
                       .is_late = *late != '\0'};
    if (*stamp != '\0') {
        upload->submitted = g_strdup_printf("%.10s %.2s:%.2s:%.2s", stamp, stamp + 11, stamp + 14, stamp + 17);
        for (const char *digit = stamp; *digit != '\0'; digit++)
            upload->order = *digit == '-' ? upload->order : upload->order * 10 + (*digit - '0');
    }
    return upload;
}

Upload *upload_parse(const char *entry)
{
    g_autofree char *valid = name_to_utf8(entry);
    for (size_t i = 0; strchr(valid, '_') != NULL && i < G_N_ELEMENTS(namings); i++) {
        g_autoptr(GRegex) pattern = g_regex_new(namings[i].pattern, G_REGEX_DOTALL, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        if (g_regex_match(pattern, valid, 0, &match))
            return upload_new(namings[i].system, valid, match);
    }
    return NULL;
}

void upload_free(void *data)
{
    Upload *upload = data;
    char *texts[] = {upload->entry,    upload->prefix,  upload->user,      upload->name,
                     upload->original, upload->section, upload->submitted, upload->path};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_free(upload);
}

/* NULL unless the name ends in Canvas's suffix, and is one that a student should hand in without it. */
static char *without_suffix(const PackageRules *rules, const char *name)
{
    g_autofree char *plain = pattern_replace(
        "-(?:\\d{1,3}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=(?:\\.tar)?(?:\\.\\w+)?$)", name, "");
    bool is_expected = package_rules_know(rules, plain) || pattern_occurs("(?i).\\.(zip|tar|tgz|gz|7z)$", plain);
    return is_expected && !g_str_equal(plain, name) ? g_steal_pointer(&plain) : NULL;
}

static void replace(char **text, const char *with)
{
    if (with == NULL)
        return;
    char *copy = g_strdup(with);
    g_free(*text);
    *text = copy;
}

/* Nothing is known of either user. A group's number is short or follows such a word, and a file's id is not. */
static bool looks_like_group_number(const Upload *upload, const char *later_user, const char *later_original,
                                    const PackageRules *rules)
{
    g_autofree char *plain = without_suffix(rules, later_original);
    bool is_expected = plain != NULL || package_rules_know(rules, later_original) ||
                       pattern_occurs("(?i).\\.(zip|tar|tgz|gz|7z)$", later_original);
    return pattern_occurs("(team|group|pair)$", upload->name) ||
           (is_expected && strlen(upload->user) <= 2 && strlen(later_user) > strlen(upload->user));
}

void upload_choose_split(Upload *upload, const UploadHints *hints)
{
    bool has_choice = g_str_equal(upload->system, "canvas") && !upload->is_late && *upload->name != '\0' &&
                      pattern_occurs("^(\\d{1,18}_.|(text|link)\\.html$)", upload->original);
    if (!has_choice)
        return;
    char *end = upload->original;
    gint64 order = g_ascii_strtoll(upload->original, &end, 10);
    const char *original = end != upload->original ? end + 1 : "";
    const char *after_prefix = upload->entry + strlen(upload->prefix) + 1;
    g_autofree char *user = g_strndup(after_prefix, strcspn(after_prefix, "_"));
    bool asks = hints->knows_user != NULL;
    if (asks && hints->knows_user(hints->data, upload->user, upload->name))
        return;
    if (!(asks && hints->knows_user(hints->data, user, NULL)) &&
        !looks_like_group_number(upload, user, original, hints->rules))
        return;
    g_autofree char *prefix = g_strjoin("_", upload->prefix, user, NULL);
    replace(&upload->name, upload->prefix);
    replace(&upload->prefix, prefix);
    replace(&upload->user, user);
    replace(&upload->original, original);
    upload->order = order;
}

bool upload_is_of_account(const char *other, const char *submission, const Origin *origin)
{
    if (origin_is(origin, "blackboard")) {
        const char *attempt = g_strrstr(submission, "_attempt_");
        return attempt != NULL && strncmp(other, submission, (size_t)(attempt - submission) + strlen("_attempt_")) == 0;
    }
    if (!origin_is(origin, "canvas") && !origin_is(origin, "moodle"))
        return false;
    const char *name = origin->name != NULL ? origin->name : "anon";
    if (!g_str_has_prefix(other, name) || other[strlen(name)] != '_')
        return false;
    const char *rest = other + strlen(name) + 1;
    rest += g_ascii_strncasecmp(rest, "late_", strlen("late_")) == 0 ? strlen("late_") : 0;
    g_autofree char *user = g_strndup(rest, strcspn(rest, "_"));
    return texts_have(origin->users, user);
}

void upload_restore_name(const PackageRules *rules, Upload *upload)
{
    char *plain = g_str_equal(upload->system, "canvas") ? without_suffix(rules, upload->original) : NULL;
    if (plain != NULL) {
        g_free(upload->original);
        upload->original = plain;
    }
}

/* pa3_2024_1001_smm.c and pa3_2024_1002_smm.c are a class, not two uploads by user 2024. */
static bool look_like_one_students(const PackageRules *rules, const GPtrArray *uploads)
{
    g_autoptr(GHashTable) originals = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bool is_expected = false;
    for (guint i = 0; i < uploads->len; i++) {
        Upload *upload = uploads->pdata[i];
        g_autofree char *plain = without_suffix(rules, upload->original);
        is_expected |= plain != NULL || package_rules_know(rules, upload->original);
        if (!g_hash_table_add(originals, g_strjoin("/", upload->user, upload->original, NULL)))
            return false;
    }
    return is_expected;
}

bool uploads_are_plausible(const PackageRules *rules, const GPtrArray *uploads)
{
    g_autoptr(GHashTable) files = g_hash_table_new(g_int64_hash, g_int64_equal);
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    bool has_one_name = true;
    for (guint i = 0; i < uploads->len; i++) {
        Upload *upload = uploads->pdata[i];
        if (!g_str_equal(upload->system, "canvas"))
            continue;
        const char *name = g_hash_table_lookup(names, upload->user);
        if (name != NULL && !g_str_equal(name, upload->name))
            return false;
        g_hash_table_insert(names, upload->user, upload->name);
        if (upload->order != 0 && !g_hash_table_add(files, &upload->order))
            return false;
        has_one_name &= *upload->name != '\0' && g_str_equal(upload->name, ((const Upload *)uploads->pdata[0])->name);
    }
    bool would_join = g_hash_table_size(files) > g_hash_table_size(names);
    return !has_one_name || !would_join || look_like_one_students(rules, uploads);
}

void uploads_restore_usernames(GPtrArray *uploads)
{
    g_autoptr(GHashTable) titles = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    FOR_EACH (const Upload, upload, uploads)
        g_hash_table_add(titles, g_strdup(upload->section));
    FOR_EACH (Upload, upload, uploads) {
        for (char *gap = strchr(upload->section, '_'); gap != NULL; gap = strchr(gap + 1, '_')) {
            g_autofree char *title = g_strndup(upload->section, (gsize)(gap - upload->section));
            if (*title == '\0' || !g_hash_table_contains(titles, title))
                continue;
            g_autofree char *user = g_strjoin("_", gap + 1, upload->user, NULL);
            replace(&upload->user, user);
            *gap = '\0';
            break;
        }
    }
}

void uploads_read_receipt(GPtrArray *uploads, const Upload *receipt)
{
    g_autoptr(GBytes) bytes = file_read(receipt->path, NULL);
    if (bytes == NULL)
        return;
    g_autofree char *text = text_from_bytes(bytes);
    g_autofree char *name = pattern_capture("\\A\\W*Name: (.*) \\(.*\\)\\s*$", text, 1);
    g_autofree char *user = pattern_capture("\\A\\W*Name: .* \\((.+)\\)\\s*$", text, 1);
    g_autofree char *section = pattern_capture("^Assignment: (.*?)\\s*$", text, 1);
    g_autofree char *zone = pattern_capture("\\A(?:.*\\n){1,3}?Date Submitted: .* (\\S+?)\\s*$", text, 1);
    g_autofree char *submitted = zone != NULL ? g_strjoin(" ", receipt->submitted, zone, NULL) : NULL;
    /* The comments above the list are the student's own text. */
    const char *files = g_strrstr(text, "\nFiles:");
    for (guint i = 0; i < uploads->len; i++) {
        Upload *upload = uploads->pdata[i];
        if (!g_str_equal(upload->prefix, receipt->prefix))
            continue;
        replace(&upload->name, name);
        replace(&upload->user, user);
        replace(&upload->section, section);
        replace(&upload->submitted, submitted);
        g_autofree char *entry = g_regex_escape_string(upload->entry, -1);
        g_autofree char *pattern = g_strdup_printf("Original filename: (.+?)\\r?\\n\\s*Filename: %s\\r?$", entry);
        g_autofree char *original = files != NULL ? pattern_capture(pattern, files, 1) : NULL;
        replace(&upload->original, original);
    }
}
