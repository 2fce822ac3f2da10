/* Each demand is one function and one row. check_zip.sh makes the same demands. */
#include "intake/packaging.h"

#include "intake/content.h"
#include "intake/names.h"

enum {
    MOST_NAMED = 5
};

typedef struct {
    PackagingStatus status;
    GString *message;
} Verdict;

static G_GNUC_PRINTF(3, 4) void say(Verdict *verdict, PackagingStatus status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    verdict->status = MAX(verdict->status, status);
    if (verdict->message->len > 0)
        g_string_append_c(verdict->message, '\n');
    g_string_append_vprintf(verdict->message, format, arguments);
    va_end(arguments);
}

static char *list_names(const GPtrArray *paths)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < MIN(paths->len, MOST_NAMED); i++) {
        g_autofree char *shown = name_shown(paths->pdata[i]);
        g_string_append_printf(list, "%s%s", i > 0 ? ", " : "", shown);
    }
    if (paths->len > MOST_NAMED)
        g_string_append_printf(list, " and %u more", paths->len - MOST_NAMED);
    return g_string_free(list, FALSE);
}

static const Match *match_at(const Package *package, guint index)
{
    return &g_array_index(package->matches, Match, index);
}

static void judge_container(const Package *package, Verdict *verdict)
{
    const PackageRules *rules = package->rules;
    const Entry *archive = package->archive;
    if (package->submission->name_is_lost)
        return;
    if (archive == NULL) {
        if (rules->container == CONTAINER_ZIP)
            say(verdict, package->is_folder ? PACKAGING_NOTE : PACKAGING_FAIL,
                "This is not packed. The handout asks for a zip archive named like %s.", rules->example);
        else if (rules->container == CONTAINER_FOLDER && !package->is_folder)
            say(verdict, PACKAGING_NOTE, "This is one file. The handout asks for the folder %s.", rules->example);
    } else if (rules->container == CONTAINER_FILES) {
        say(verdict, PACKAGING_FAIL, "The handout asks for plain files, not an archive. Hand in each file by itself.");
    } else if (rules->container == CONTAINER_FOLDER) {
        /* The tool that collects a folder packs it, so only a student who checks an archive is at fault. */
        say(verdict, package->submission->is_draft ? PACKAGING_FAIL : PACKAGING_NOTE,
            "The handout asks for the folder %s, not an archive of it.", rules->example);
    } else if (archive->problem == NULL && !content_is_zip(archive->data)) {
        say(verdict, PACKAGING_FAIL, "The archive is not a zip, whatever its name. Pack it again with zip.");
    }
}

static void judge_name(const Package *package, Verdict *verdict)
{
    const PackageRules *rules = package->rules;
    if (package->submission->name_is_lost || package->archive == NULL || rules->container != CONTAINER_ZIP ||
        rules->name_pattern == NULL || rule_matches(rules->name_pattern, path_base(package->archive->path)))
        return;
    g_autofree char *shown = name_shown(package->archive->path);
    say(verdict, PACKAGING_FAIL, "The archive is named %s. Name it like %s.", shown, rules->example);
}

/* A file that a clone or a download lost, or that may lie in a part that was not read, costs no packaging marks. */
static bool is_beyond_student(const Package *package, const Match *match)
{
    return g_hash_table_contains(package->intake->unread, match->wanted->path) && !package->submission->is_draft &&
           (match->entry == NULL || match->entry->unread == UNREAD_ON_THE_WAY);
}

static void judge_files(const Package *package, Verdict *verdict)
{
    const Intake *intake = package->intake;
    bool is_in_progress = package->submission->is_draft && package->archive == NULL;
    for (guint i = 0; i < package->matches->len; i++) {
        const WantedFile *wanted = match_at(package, i)->wanted;
        const char *problem = g_hash_table_lookup(intake->problems, wanted->path);
        if (problem != NULL && is_beyond_student(package, match_at(package, i)))
            say(verdict, PACKAGING_NOTE, "%s was not read.", wanted->path);
        else if (problem != NULL)
            say(verdict, wanted->need == NEED_ACCEPTED ? PACKAGING_NOTE : PACKAGING_FAIL, "%s", problem);
        else if (wanted->need == NEED_REQUIRED && !g_hash_table_contains(intake->files, wanted->path))
            say(verdict, is_in_progress && !path_is_code(wanted->path) ? PACKAGING_NOTE : PACKAGING_FAIL,
                "%s is missing. Hand it in under exactly that name.", wanted->path);
    }
}

static void judge_layout(const Package *package, Verdict *verdict)
{
    g_autofree char *last_wrapper = NULL;
    for (guint i = 0; i < package->matches->len; i++) {
        const Match *match = match_at(package, i);
        if (match->entry == NULL)
            continue;
        const char *wanted = match->wanted->path;
        const char *path = match->entry->path;
        g_autofree char *shown = name_shown(path);
        PackagingStatus status = match->wanted->need == NEED_ACCEPTED ? PACKAGING_NOTE : PACKAGING_FAIL;
        if (!path_ends_with(path, wanted)) {
            say(verdict, status, "%s was taken as %s; name it exactly so.", shown, wanted);
        } else if (!g_str_equal(path, wanted) && match->wanted->need != NEED_ACCEPTED) {
            g_autofree char *wrapper = g_strndup(path, strlen(path) - strlen(wanted));
            g_autofree char *shown_wrapper = name_shown(wrapper);
            bool is_free = package->archive == NULL || package->rules->container == CONTAINER_FOLDER;
            g_autofree char *asked_for = g_strconcat(package->rules->example, "/", NULL);
            bool is_asked_for = package->rules->container == CONTAINER_FOLDER && g_strcmp0(wrapper, asked_for) == 0;
            if (!is_asked_for && g_strcmp0(wrapper, last_wrapper) != 0)
                say(verdict, is_free ? PACKAGING_NOTE : status,
                    "The work was found inside %s; put %s and the rest at the top, with nothing around them.",
                    shown_wrapper, wanted);
            g_free(last_wrapper);
            last_wrapper = g_steal_pointer(&wrapper);
        }
        if (match->entry->link != NULL && match->entry->problem == NULL)
            say(verdict, status, "%s is a link; pack the file itself.", shown);
        if (match->rival != NULL) {
            g_autofree char *rival = name_shown(match->rival->path);
            say(verdict, PACKAGING_NOTE, "%s was graded, not the different %s.", shown, rival);
        }
    }
}

static bool is_used(const Package *package, const Entry *entry)
{
    for (guint i = 0; i < package->matches->len; i++) {
        const Match *match = match_at(package, i);
        if (match->entry == entry || (match->entry == NULL && (match->rival == entry || match->other == entry)))
            return true;
    }
    return entry == package->archive;
}

static void judge_extras(const Package *package, Verdict *verdict)
{
    PackagingStatus status =
        package->rules->extras_forbidden && package->archive != NULL ? PACKAGING_FAIL : PACKAGING_NOTE;
    g_autoptr(GPtrArray) headers = g_ptr_array_new();
    g_autoptr(GPtrArray) extras = g_ptr_array_new();
    for (guint i = 0; i < package->tree->entries->len; i++) {
        const Entry *entry = package->tree->entries->pdata[i];
        if (!is_used(package, entry))
            g_ptr_array_add(g_ptr_array_find((GPtrArray *)package->pasted, entry, NULL) ? headers : extras,
                            entry->path);
    }
    g_ptr_array_extend(extras, package->tree->litter, NULL, NULL);
    if (headers->len > 0) {
        g_autofree char *list = list_names(headers);
        say(verdict, package->rules->container == CONTAINER_FILES ? PACKAGING_FAIL : status,
            "The handout does not ask for %s, which your code includes. Move that code into the files that it asks "
            "for.",
            list);
    }
    /* A working folder is bound to hold more than is handed in. */
    if (extras->len > 0 && package->archive != NULL) {
        g_autofree char *list = list_names(extras);
        say(verdict, status, "Ignored: %s. Leave out what the handout does not ask for.", list);
    }
}

static void judge_safety(const Package *package, Verdict *verdict)
{
    g_autoptr(GPtrArray) leaving = g_ptr_array_new();
    for (guint i = 0; i < package->tree->entries->len; i++) {
        const Entry *entry = package->tree->entries->pdata[i];
        if (entry->leaves)
            g_ptr_array_add(leaving, entry->path);
        if (entry->problem != NULL && entry != package->archive && !is_used(package, entry) &&
            (package->archive != NULL || entry->is_opened) && verdict->message->len == 0) {
            g_autofree char *shown = name_shown(entry->path);
            say(verdict, PACKAGING_NOTE, "%s %s.", shown, entry->problem);
        }
    }
    if (leaving->len > 0) {
        g_autofree char *list = list_names(leaving);
        say(verdict, PACKAGING_FAIL,
            "Names that are absolute or hold \"..\" point outside the archive: %s. Pack it from inside the folder of "
            "your work.",
            list);
    }
}

static void judge_lines(const WantedFile *wanted, GBytes *data, Verdict *verdict)
{
    g_autofree char *text = content_to_text(data);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    const char *hint = wanted->hint != NULL ? wanted->hint : "See the handout.";
    guint count = 0;
    for (guint i = 0; lines[i] != NULL && count <= wanted->most_lines; i++) {
        if (*g_strstrip(lines[i]) == '\0')
            continue;
        count++;
        if (strlen(lines[i]) > CONTENT_HEAD || !rule_matches(wanted->line_pattern, lines[i])) {
            say(verdict, PACKAGING_FAIL, "Line %u of %s is not in the handout's form. %s", i + 1, wanted->path, hint);
            return;
        }
    }
    if (count < wanted->least_lines || count > wanted->most_lines)
        say(verdict, PACKAGING_FAIL, "%s has too %s lines. %s", wanted->path,
            count < wanted->least_lines ? "few" : "many", hint);
}

static void judge_text(const Package *package, Verdict *verdict)
{
    for (guint i = 0; i < package->matches->len; i++) {
        const Match *match = match_at(package, i);
        GBytes *data = g_hash_table_lookup(package->intake->files, match->wanted->path);
        if (data == NULL || name_is_pdf(match->wanted->path))
            continue;
        if (content_is_wide(match->entry->data))
            say(verdict, match->wanted->need == NEED_ACCEPTED ? PACKAGING_NOTE : PACKAGING_FAIL,
                "%s is in UTF-16, which compilers and scripts do not read. Save it as UTF-8.", match->wanted->path);
        if (match->wanted->line_pattern != NULL)
            judge_lines(match->wanted, data, verdict);
    }
}

static const struct {
    const char *id;
    void (*judge)(const Package *package, Verdict *verdict);
    const char *when_passed;
    bool needs_contents;
} demands[] = {
    {"container", judge_container, "It is handed in as the handout asks.", false},
    {"name", judge_name, "Nothing is wrong with its name.", false},
    {"files", judge_files, "Every required file is there.", true},
    {"layout", judge_layout, "No file is out of place.", true},
    {"extras", judge_extras, "Nothing needs to be left out.", true},
    {"safety", judge_safety, "Nothing points outside the submission.", true},
    {"text", judge_text, "Its text is in the right form.", true},
};

static void add_item(GPtrArray *list, const char *id, PackagingStatus status, const char *message)
{
    PackagingItem *item = records_add(list, &packaging_item_type);
    *item = (PackagingItem){g_strdup(id), status, g_strdup(message)};
}

/* Each cause once, or NULL. */
static char *unread_causes(const Package *package)
{
    g_autoptr(GPtrArray) causes = texts_new();
    FOR_EACH (const WantedFile, wanted, package->rules->files) {
        const char *problem = g_hash_table_lookup(package->intake->problems, wanted->path);
        if (g_hash_table_contains(package->intake->unread, wanted->path) && !texts_have(causes, problem))
            texts_add(causes, "%s", problem);
    }
    return causes->len > 0 ? texts_join(causes, " ") : NULL;
}

GPtrArray *packaging_judge(const Package *package)
{
    GPtrArray *list = records_new();
    bool is_readable = package->archive == NULL || package->archive->problem == NULL;
    g_autofree char *unread = unread_causes(package);
    if (!is_readable || unread != NULL)
        add_item(list, "readable", package->intake->cause != NULL ? PACKAGING_FAIL : PACKAGING_NOTE,
                 unread != NULL ? unread : package->intake->cause);
    for (size_t i = 0; i < G_N_ELEMENTS(demands); i++) {
        if (demands[i].needs_contents && !is_readable)
            continue;
        g_autoptr(GString) message = g_string_new(NULL);
        Verdict verdict = {PACKAGING_PASS, message};
        demands[i].judge(package, &verdict);
        add_item(list, demands[i].id, verdict.status,
                 verdict.status == PACKAGING_PASS ? demands[i].when_passed : message->str);
    }
    return list;
}
