#include "similarity/own_code.h"

#include "common/files.h"
#include "common/text.h"

enum {
    MOST_TOKENS = 30000,
    MOST_LINES = 30000,
    LONGEST_WORD = 64,
    MOST_REPEATS = 12
};

typedef struct {
    guint start;
    guint length;
    guint shape; /* the same for every name and number, so that renaming hides nothing */
} Token;

bool is_source_name(const char *name)
{
    static const char *const extensions[] = {".c", ".h", ".cc", ".cpp", ".hpp", NULL};
    const char *extension = strrchr(name, '.');
    return extension != NULL && g_strv_contains(extensions, extension);
}

static guint shape_of(const char *word)
{
    static const char *const keywords[] = {"break",  "case",     "char", "const", "continue", "do",     "else",
                                           "for",    "if",       "int",  "long",  "return",   "sizeof", "static",
                                           "struct", "unsigned", "void", "while", NULL};
    return g_strv_contains(keywords, word) ? g_str_hash(word) : 'a';
}

static void add_token(Code *code, const char *text, guint shape)
{
    Token token = {(guint)code->text->len, (guint)strlen(text), shape};
    g_array_append_val(code->tokens, token);
    g_string_append(code->text, text);
    if (!g_str_equal(text, "#"))
        g_string_append_c(code->text, ' ');
}

static bool is_word_byte(char byte)
{
    return g_ascii_isalnum(byte) || byte == '_' || byte == '$' || (byte & 0x80) != 0;
}

/* Returns what follows the token or blank at `at`. */
static const char *read_token(Code *code, const char *at)
{
    if (*at == '#' && g_str_has_prefix(at + 1 + strspn(at + 1, " \t"), "include"))
        return at + strcspn(at, "\n");
    if (*at == '"' || *at == '\'') {
        add_token(code, "literal", 'a');
        const char *end = at + 1 + strspn(at + 1, " ");
        return end + (*end == *at);
    }
    if (!is_word_byte(*at)) {
        if (g_ascii_ispunct(*at) && strchr("\\@`", *at) == NULL)
            add_token(code, (char[]){*at, '\0'}, (guint)*at);
        return at + 1;
    }
    const char *end = at;
    while (is_word_byte(*end))
        end++;
    g_autofree char *word = g_strndup(at, MIN((gsize)(end - at), LONGEST_WORD));
    bool is_plain = g_str_is_ascii(word) && strchr(word, '$') == NULL && !g_ascii_isdigit(*word);
    add_token(code, is_plain ? word : "word", shape_of(word));
    return end;
}

Code *code_read(const char *folder)
{
    Code *code = g_new(Code, 1);
    *code = (Code){g_string_new(NULL), g_array_new(FALSE, FALSE, sizeof(Token)), g_ptr_array_new_with_free_func(g_free),
                   g_array_new(FALSE, FALSE, sizeof(guint))};
    g_autoptr(GPtrArray) files = folder_files(folder);
    guint line = 1;
    for (guint i = 0; i < files->len; i++) {
        g_autofree char *path = g_build_filename(folder, files->pdata[i], NULL);
        g_autoptr(GBytes) bytes = is_source_name(path) ? file_read(path, NULL) : NULL;
        if (bytes == NULL)
            continue;
        g_ptr_array_add(code->files, g_strdup(files->pdata[i]));
        g_array_append_val(code->first_lines, line);
        g_autofree char *source = text_from_bytes(bytes);
        g_autofree char *text = text_without_comments(source);
        guint first_line = line;
        guint first_token = code->tokens->len;
        for (const char *at = text;
             *at != '\0' && code->tokens->len - first_token < MOST_TOKENS && line - first_line < MOST_LINES;) {
            if (*at == '\n') {
                g_string_append_c(code->text, '\n');
                line++;
            }
            at = read_token(code, at);
        }
        g_string_append_c(code->text, '\n');
        line++;
    }
    return code;
}

void code_free(Code *code)
{
    g_string_free(code->text, TRUE);
    g_array_unref(code->tokens);
    g_ptr_array_unref(code->files);
    g_array_unref(code->first_lines);
    g_free(code);
}

static void *run_at(const Code *code, guint start)
{
    gsize hash = 0;
    for (guint i = start; i < start + RUN_TOKENS; i++)
        hash = hash * 1000003 + g_array_index(code->tokens, Token, i).shape;
    return GSIZE_TO_POINTER(hash);
}

static guint count_once_more(GHashTable *counts, void *run)
{
    guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, run)) + 1;
    g_hash_table_insert(counts, run, GUINT_TO_POINTER(count));
    return count;
}

void code_count_runs(const Code *code, GHashTable *counts)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i + RUN_TOKENS <= code->tokens->len; i++) {
        void *run = run_at(code, i);
        if (g_hash_table_add(seen, run))
            count_once_more(counts, run);
    }
}

guint code_leave_out(Code *code, GHashTable *given)
{
    g_autoptr(GHashTable) repeats = g_hash_table_new(NULL, NULL);
    guint left = 0;
    for (guint i = 0, blank_until = 0; i < code->tokens->len; i++) {
        if (i + RUN_TOKENS <= code->tokens->len) {
            void *run = run_at(code, i);
            if (g_hash_table_contains(given, run) || count_once_more(repeats, run) > MOST_REPEATS)
                blank_until = i + RUN_TOKENS;
        }
        const Token *token = &g_array_index(code->tokens, Token, i);
        if (i < blank_until)
            memset(code->text->str + token->start, ' ', token->length);
        else
            left++;
    }
    return left;
}
