#include "intake/headers.h"

#include "common/text.h"
#include "intake/content.h"
#include "intake/names.h"

enum {
    MOST_PASTES = 32,
    MOST_SEARCHES = 256
};

typedef struct {
    const Tree *tree;
    GString *text;
    GPtrArray *pasted; /* into this file */
    GPtrArray *open;   /* the chain of files being pasted */
    guint searches;
    const Entry *lacking;
} Paste;

/* The name in `#include "name"`, or NULL. `code` is the same line without its comments. */
static char *included_name(const char *line, const char *code)
{
    const char *at = code + strspn(code, " \t");
    if (*at != '#')
        return NULL;
    at += 1 + strspn(at + 1, " \t");
    if (!g_str_has_prefix(at, "include"))
        return NULL;
    at += strlen("include");
    at += strspn(at, " \t");
    const char *end = *at == '"' ? strchr(at + 1, '"') : NULL;
    return end != NULL ? g_strndup(line + (at + 1 - code), (gsize)(end - at - 1)) : NULL;
}

static const Entry *find_header(Paste *paste, const Entry *from, const char *name)
{
    if (!path_is_code(name) || package_rules_know(paste->tree->rules, path_base(name)) ||
        paste->pasted->len >= MOST_PASTES || ++paste->searches > MOST_SEARCHES)
        return NULL;
    g_autofree char *folder = name_folder(from->path);
    g_autofree char *start = g_strconcat("/", folder, NULL);
    g_autofree char *path = g_canonicalize_filename(name, start);
    for (guint i = 0; i < paste->tree->entries->len; i++) {
        const Entry *entry = paste->tree->entries->pdata[i];
        if (g_ascii_strcasecmp(entry->path, path + 1) != 0 || content_describe(entry->data) != NULL)
            continue;
        if (entry->unread != UNREAD_NO || entry->is_cut)
            paste->lacking = entry;
        else if (entry->problem == NULL)
            return entry;
    }
    return NULL;
}

static bool is_spent(const Paste *paste, const Entry *header)
{
    g_autofree char *text = content_to_text(header->data);
    return g_ptr_array_find(paste->open, header, NULL) ||
           (g_ptr_array_find(paste->pasted, header, NULL) && strstr(text, "pragma once") != NULL);
}

static void append_file(Paste *paste, const Entry *file, const char *name)
{
    g_autofree char *text = content_to_text(file->data);
    g_autofree char *code = text_without_comments(text);
    g_autofree char *quoted = g_strescape(name, NULL);
    g_ptr_array_add(paste->open, (void *)file);
    guint number = 1;
    for (gsize at = 0, length = 0; text[at] != '\0'; at += length, number++) {
        length = strcspn(text + at, "\n");
        length += text[at + length] == '\n';
        g_autofree char *line_code = g_strndup(code + at, length);
        g_autofree char *included = included_name(text + at, line_code);
        const Entry *header = included != NULL ? find_header(paste, file, included) : NULL;
        if (header == NULL) {
            g_string_append_len(paste->text, text + at, (gssize)length);
            continue;
        }
        if (!is_spent(paste, header)) {
            g_autofree char *header_name = g_strescape(path_base(header->path), NULL);
            g_ptr_array_add(paste->pasted, (void *)header);
            g_string_append_printf(paste->text, "#line 1 \"%s\"\n", header_name);
            append_file(paste, header, path_base(header->path));
            g_string_append_printf(paste->text, "#line %u \"%s\"\n", number, quoted);
        }
        /* What follows the name may open a comment. */
        const char *rest = text + at + (strrchr(line_code, '"') + 1 - line_code);
        g_string_append_len(paste->text, rest, text + at + length - rest);
    }
    g_ptr_array_remove(paste->open, (void *)file);
}

char *headers_paste(const Tree *tree, const Entry *source, const char *name, GPtrArray *pasted, const Entry **lacking)
{
    g_autoptr(GPtrArray) here = g_ptr_array_new();
    g_autoptr(GPtrArray) open = g_ptr_array_new();
    Paste paste = {tree, g_string_new(NULL), here, open, 0, NULL};
    append_file(&paste, source, name);
    *lacking = paste.lacking;
    for (guint i = 0; i < here->len; i++) {
        if (!g_ptr_array_find(pasted, here->pdata[i], NULL))
            g_ptr_array_add(pasted, here->pdata[i]);
    }
    return g_string_free(paste.text, FALSE);
}
