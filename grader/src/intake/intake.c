/* Reads one submission: loads its tree, finds the wanted files, makes them fit to compile, and has the form judged. */
#include "intake/intake.h"

#include "intake/content.h"
#include "intake/headers.h"
#include "intake/names.h"
#include "intake/packaging.h"

Submission *submission_new(const char *name, const char *path)
{
    Submission *submission = g_new0(Submission, 1);
    submission->name = g_strdelimit(name_to_utf8(name), "/", '_');
    submission->paths = g_ptr_array_new_with_free_func(g_free);
    submission->uploaded_names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (path != NULL)
        submission_add(submission, path, NULL);
    return submission;
}

void submission_add(Submission *submission, const char *path, const char *uploaded_name)
{
    g_ptr_array_add(submission->paths, g_strdup(path));
    if (uploaded_name != NULL)
        g_hash_table_insert(submission->uploaded_names, g_strdup(path), g_strdup(uploaded_name));
}

void submission_note_gap(Submission *submission, const char *note)
{
    texts_add(submission->origin->notes, "%s", note);
    if (submission->gap == NULL)
        submission->gap = g_strdup_printf("The staff must look at the repository: %s.", note);
}

void submission_free(void *submission)
{
    Submission *owned = submission;
    if (owned == NULL)
        return;
    g_free(owned->name);
    g_ptr_array_unref(owned->paths);
    g_hash_table_unref(owned->uploaded_names);
    record_free(owned->origin);
    g_free(owned->gap);
    g_free(owned);
}

void intake_free(Intake *intake)
{
    if (intake == NULL)
        return;
    g_hash_table_unref(intake->files);
    g_hash_table_unref(intake->problems);
    g_hash_table_unref(intake->unread);
    g_ptr_array_unref(intake->sources);
    g_free(intake->cause);
    g_ptr_array_unref(intake->packaging);
    g_free(intake);
}

static char *describe_rivals(const Match *match)
{
    g_autofree char *one = name_shown(match->other->path);
    g_autofree char *other = name_shown(match->rival->path);
    return g_strdup_printf("Two different files could be %s: %s and %s. Hand in only one.", match->wanted->path, one,
                           other);
}

/* Why what was found cannot be used, or NULL. */
static char *find_problem(const Match *match, const Limits *limits)
{
    const char *wanted = match->wanted->path;
    const Entry *entry = match->entry;
    g_autofree char *shown = name_shown(entry->path);
    const char *kind = content_describe(entry->data);
    if (entry->problem != NULL)
        return g_strdup_printf("%s %s.%s", shown, entry->problem,
                               entry->unread == UNREAD_ON_THE_WAY ? "" : " Hand it in again as a plain file.");
    if (name_is_pdf(wanted))
        return content_is_pdf(entry->data) ? NULL
                                           : g_strdup_printf("%s is not a PDF document. Export it as one.", shown);
    if (kind != NULL)
        return g_strdup_printf("%s is %s, not %s. Hand in %s as you wrote it, in plain text.", shown, kind,
                               path_is_code(wanted) ? "source code" : "text", wanted);
    if (entry->is_cut)
        return g_strdup_printf("%s is larger than %u KB (the limit source_kb).", shown, limits->source_kb);
    if (g_bytes_get_size(entry->data) == 0 && path_is_code(wanted) && match->wanted->need == NEED_REQUIRED)
        return g_strdup_printf("%s is empty (0 bytes). Save your work, and hand it in again.", shown);
    return NULL;
}

/* Why a wanted file may be in the submission although it was not found, or NULL. */
static char *find_gap(const Tree *tree, const Submission *submission)
{
    FOR_EACH (const Entry, entry, tree->entries) {
        if (entry->unread != UNREAD_NO && entry->is_opened) {
            g_autofree char *shown = name_shown(entry->path);
            return g_strdup_printf("%s %s.", shown, entry->problem);
        }
    }
    return g_strdup(submission->gap != NULL ? submission->gap : tree->gap);
}

/* Takes the problem. */
static void set_aside(Intake *intake, const char *wanted, char *problem, bool is_unread)
{
    g_hash_table_insert(intake->problems, g_strdup(wanted), problem);
    if (is_unread)
        g_hash_table_add(intake->unread, g_strdup(wanted));
}

static void take_code(Intake *intake, const Tree *tree, const Match *match, GPtrArray *pasted)
{
    const char *wanted = match->wanted->path;
    const Entry *lacking = NULL;
    g_autofree char *text = headers_paste(tree, match->entry, path_base(wanted), pasted, &lacking);
    if (lacking == NULL) {
        g_hash_table_insert(intake->files, g_strdup(wanted), g_bytes_new(text, strlen(text)));
        return;
    }
    g_autofree char *shown = name_shown(lacking->path);
    set_aside(intake, wanted,
              g_strdup_printf("%s includes %s, which %s.", wanted, shown,
                              lacking->problem != NULL ? lacking->problem : "is too large (the limit source_kb)"),
              true);
}

/* Most students have no optional file, so it is not looked for in a gap once the rest of its part was found. */
static bool is_dispensable(const Intake *intake, const Match *match)
{
    const WantedFile *wanted = match->wanted;
    return wanted->need != NEED_REQUIRED &&
           (!path_is_code(wanted->path) ||
            (wanted->leader != NULL && g_hash_table_contains(intake->files, wanted->leader->path)));
}

static void take_file(Intake *intake, const Tree *tree, const Match *match, const char *gap, GPtrArray *pasted)
{
    const char *wanted = match->wanted->path;
    const Entry *entry = match->entry;
    if (entry != NULL && path_is_code(wanted))
        texts_add(intake->sources, "%s", entry->path);
    char *problem = NULL;
    if (gap != NULL && !match->is_sure && !is_dispensable(intake, match)) {
        set_aside(intake, wanted, g_strdup(gap), true);
    } else if (entry == NULL) {
        if (match->rival != NULL)
            set_aside(intake, wanted, describe_rivals(match),
                      match->rival->unread != UNREAD_NO || match->other->unread != UNREAD_NO);
    } else if ((problem = find_problem(match, tree->limits)) != NULL) {
        set_aside(intake, wanted, problem,
                  entry->unread != UNREAD_NO || (entry->is_cut && content_describe(entry->data) == NULL));
    } else if (path_is_code(wanted)) {
        take_code(intake, tree, match, pasted);
    } else {
        char *text = name_is_pdf(wanted) ? NULL : content_to_text(entry->data);
        g_hash_table_insert(intake->files, g_strdup(wanted),
                            text != NULL ? g_bytes_new_take(text, strlen(text)) : g_bytes_ref(entry->data));
    }
}

/* Why no source was found: the most telling of the things that are there instead. */
static char *explain_absence(const Package *package)
{
    const GPtrArray *entries = package->tree->entries;
    const Entry *first = NULL;
    const Entry *program = NULL;
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = entries->pdata[i];
        g_autofree char *shown = name_shown(entry->path);
        const char *foreign = g_hash_table_lookup(package->rules->foreign, path_base(entry->path));
        if (foreign != NULL)
            return g_strdup_printf("The submission holds %s. %s", shown, foreign);
        if (entry->problem != NULL)
            return g_strdup_printf("%s %s.", shown, entry->problem);
        if (first == NULL && !entry->is_opened)
            first = entry;
        if (content_is_executable(entry->data))
            program = entry;
    }
    const GPtrArray *litter = package->tree->litter;
    if (first == NULL && litter->len == 0)
        return g_strdup("The submission is empty: it holds no files.");
    g_autofree char *shown = name_shown(program != NULL ? program->path
                                        : first != NULL ? first->path
                                                        : litter->pdata[0]);
    if (program != NULL)
        return g_strdup_printf("%s is an executable, and the source code is not there.", shown);
    if (entries->len == 1 && first != NULL && name_is_archive(first->path))
        return g_strdup_printf("%s is not an archive, whatever its name.", shown);
    return g_strdup_printf(
        "The submission holds none of the source files that the handout asks for; it has %s instead.", shown);
}

static char *find_cause(const Package *package)
{
    const char *problem = NULL;
    for (guint i = 0; i < package->rules->files->len; i++) {
        const char *path = ((WantedFile *)package->rules->files->pdata[i])->path;
        if (!path_is_code(path))
            continue;
        if (g_hash_table_contains(package->intake->files, path))
            return NULL;
        if (problem == NULL)
            problem = g_hash_table_lookup(package->intake->problems, path);
    }
    return problem != NULL ? g_strdup(problem) : explain_absence(package);
}

static bool load(Tree *tree, Package *package, GError **error)
{
    const Submission *submission = package->submission;
    for (guint i = 0; i < submission->paths->len; i++) {
        const char *path = submission->paths->pdata[i];
        const char *uploaded = g_hash_table_lookup(submission->uploaded_names, path);
        package->is_folder |= g_file_test(path, G_FILE_TEST_IS_DIR);
        if (!tree_add(tree, path, uploaded != NULL ? uploaded : path_base(path), error))
            return false;
    }
    if (tree->entries->len == 1 && entry_is_archive(tree->entries->pdata[0])) {
        /* What lies around the archive is not the student's packaging. */
        g_ptr_array_set_size(tree->litter, 0);
        package->archive = tree->entries->pdata[0];
        tree_open(tree, tree->entries->pdata[0], "");
    }
    return true;
}

Intake *intake_read(const PackageRules *rules, const Limits *limits, const Submission *submission, GError **error)
{
    g_autoptr(Tree) tree = tree_new(rules, limits);
    Package package = {.rules = rules, .submission = submission, .tree = tree};
    if (!load(tree, &package, error))
        return NULL;

    g_autoptr(GArray) matches = match_files(rules, tree);
    if (tree->fault != NULL) {
        g_propagate_error(error, g_steal_pointer(&tree->fault));
        return NULL;
    }

    Intake *intake = g_new0(Intake, 1);
    intake->files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_bytes_unref);
    intake->problems = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    intake->unread = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    intake->sources = texts_new();
    g_autofree char *gap = find_gap(tree, submission);
    g_autoptr(GPtrArray) pasted = g_ptr_array_new();
    for (guint i = 0; i < matches->len; i++)
        take_file(intake, tree, &g_array_index(matches, Match, i), gap, pasted);
    FOR_EACH (const Entry, header, pasted)
        texts_add(intake->sources, "%s", header->path);

    package.matches = matches;
    package.pasted = pasted;
    package.intake = intake;
    intake->cause = find_cause(&package);
    intake->packaging = packaging_judge(&package);
    return intake;
}
