#include "authoring/variant.h"

#include "build/toolchain.h"
#include "build/workspace.h"
#include "common/error.h"
#include "common/files.h"
#include "common/pattern.h"
#include "common/process.h"
#include "common/text.h"
#include "intake/intake.h"

Variant *variant_new(VariantKind kind, const char *name, const Assignment *assignment, GHashTable *reference,
                     GHashTable *files)
{
    Variant *variant = g_new(Variant, 1);
    *variant = (Variant){.kind = kind, .name = g_strdup(name), .files = files, .exercises = g_ptr_array_new()};
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        g_autofree char *before = workspace_digest(&assignment->exercises[i], reference);
        g_autofree char *after = workspace_digest(&assignment->exercises[i], files);
        if (!g_str_equal(before, after))
            g_ptr_array_add(variant->exercises, &assignment->exercises[i]);
    }
    return variant;
}

void variant_free(void *pointer)
{
    Variant *variant = pointer;
    g_free(variant->name);
    g_hash_table_unref(variant->files);
    g_ptr_array_unref(variant->exercises);
    g_strfreev(variant->caught_by);
    g_strfreev(variant->keeps);
    g_free(variant);
}

static void copy_entry(void *path, void *contents, void *files)
{
    g_hash_table_insert(files, g_strdup(path), g_bytes_ref(contents));
}

GHashTable *solution_new(GHashTable *like)
{
    GHashTable *files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_bytes_unref);
    if (like != NULL)
        g_hash_table_foreach(like, copy_entry, files);
    return files;
}

GHashTable *solution_read(const Assignment *assignment, const char *folder, GError **error)
{
    Submission *submission = submission_new("solution", folder);
    g_autoptr(Intake) intake = intake_read(assignment->package_rules, &default_limits, submission, error);
    submission_free(submission);
    for (uint32_t i = 0; intake != NULL && i < assignment->exercises_count; i++) {
        Strings sources = assignment->exercises[i].sources;
        for (uint32_t j = 0; j < sources.count; j++) {
            if (!g_hash_table_contains(intake->files, sources.items[j])) {
                fail_usage(error, "the solution has no usable %s", sources.items[j]);
                return NULL;
            }
        }
    }
    return intake != NULL ? solution_new(intake->files) : NULL;
}

static GStrv header_words(const char *patch, const char *key)
{
    g_autofree char *pattern = g_strdup_printf("^%s:[ \\t]*(.*\\S)", key);
    g_autofree char *value = pattern_capture(pattern, patch, 1);
    return value != NULL ? g_regex_split_simple("[\\s,]+", value, 0, 0) : NULL;
}

static bool apply(const Assignment *assignment, const char *path, const char *folder, GError **error)
{
    const char *argv[] = {"patch", "--silent", "--force", "-p1", "--no-backup-if-mismatch", "--input", path, NULL};
    tree_remove(folder);
    if (!folder_copy(assignment->reference_folder, folder, error))
        return false;
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return folder_copy(path, folder, error);
    return toolchain_require("patch", "patch", error) && process_run(&(Process){argv, .folder = folder}, error);
}

static Variant *load(const Assignment *assignment, GHashTable *reference, VariantKind kind, const char *name,
                     const char *path, const char *folder, GError **error)
{
    GHashTable *files = apply(assignment, path, folder, error) ? solution_read(assignment, folder, error) : NULL;
    if (files == NULL) {
        g_prefix_error(error, "cannot apply %s: ", path);
        return NULL;
    }
    Variant *variant = variant_new(kind, name, assignment, reference, files);
    g_autoptr(GBytes) contents = file_read(path, NULL);
    g_autofree char *patch = contents != NULL ? text_from_saved_file(contents) : g_strdup("");
    variant->caught_by = header_words(patch, "Caught-by");
    variant->keeps = header_words(patch, "Keeps");
    return variant;
}

bool variants_load(const Assignment *assignment, GHashTable *reference, const char *match, const char *scratch,
                   GPtrArray *variants, GError **error)
{
    static const char *const folders[] = {[VARIANT_FAULT] = "faults", [VARIANT_ALTERNATIVE] = "alternatives"};
    g_autofree char *copy = g_build_filename(scratch, "variant", NULL);
    for (VariantKind kind = VARIANT_FAULT; kind <= VARIANT_ALTERNATIVE; kind++) {
        g_autofree char *folder = g_build_filename(assignment->folder, folders[kind], NULL);
        g_autoptr(GPtrArray) entries = folder_names(folder);
        for (guint i = 0; i < entries->len; i++) {
            g_autofree char *path = g_build_filename(folder, entries->pdata[i], NULL);
            g_autofree char *stem = pattern_replace("\\.patch$", entries->pdata[i], "");
            g_autofree char *name = g_build_filename(folders[kind], stem, NULL);
            if ((!g_str_has_suffix(path, ".patch") && !g_file_test(path, G_FILE_TEST_IS_DIR)) ||
                (match != NULL && !pattern_occurs(match, name)))
                continue;
            Variant *variant = load(assignment, reference, kind, name, path, copy, error);
            if (variant == NULL)
                return false;
            g_ptr_array_add(variants, variant);
            if (variant->exercises->len == 0)
                return fail_usage(error, "%s changes no exercise's files", path);
        }
    }
    return true;
}
