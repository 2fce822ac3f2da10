/* Reduces a submission to the code that its student wrote, in a form that is safe to hand to sim. */
#ifndef HEAPGRADE_SIMILARITY_OWN_CODE_H
#define HEAPGRADE_SIMILARITY_OWN_CODE_H

#include <glib.h>
#include <stdbool.h>

/* The shortest run of tokens that counts as a match. */
#define RUN_TOKENS 24

/* The source files below a folder, one after another: ASCII only, without comments or literals, of
 * bounded length, and with every line in its place. */
typedef struct {
    GString *text;
    GArray *tokens;
    GPtrArray *files;    /* relative paths */
    GArray *first_lines; /* where each begins in `text`, counting from 1 */
} Code;

Code *code_read(const char *folder);
void code_free(Code *code);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Code, code_free)

bool is_source_name(const char *name);
/* Adds one to the count of each distinct run in the code. `counts` is keyed by g_direct_hash. */
void code_count_runs(const Code *code, GHashTable *counts);
/* Blanks every run that is in `given`, and any that repeats so often that it would stall sim.
 * Returns the number of tokens left. */
guint code_leave_out(Code *code, GHashTable *given);

#endif
