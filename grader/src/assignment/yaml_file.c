#include "assignment/yaml_file.h"

#include "assignment/yaml_document.h"
#include "common/error.h"

#include <math.h>

enum {
    MOST_IN_A_LIST = 2000
};

struct YamlFile {
    SavedFile *source;
    yaml_document_t document;
    GPtrArray *lists;  /* memory to free */
    GHashTable *nodes; /* a struct that was loaded -> its node */
};

static yaml_node_t *node_at(YamlFile *file, int index)
{
    return yaml_document_get_node(&file->document, index);
}

static char *text_of(const yaml_node_t *node)
{
    return node->type == YAML_SCALAR_NODE ? (char *)node->data.scalar.value : "";
}

static yaml_node_pair_t *pair_of(YamlFile *file, const yaml_node_t *node, const char *key)
{
    for (yaml_node_pair_t *pair = node->data.mapping.pairs.start; pair < node->data.mapping.pairs.top; pair++) {
        if (g_str_equal(text_of(node_at(file, pair->key)), key))
            return pair;
    }
    return NULL;
}

static bool fail_at(const YamlFile *file, const yaml_node_t *node, const char *key, const char *problem, GError **error)
{
    g_autofree char *message = g_strdup_printf("%s: %s", key, problem);
    return yaml_fail_at(file->source, &node->start_mark, message, error);
}

bool yaml_file_holds(const YamlFile *file, const void *owner)
{
    return g_hash_table_contains(file->nodes, owner);
}

bool yaml_file_fail(YamlFile *file, const void *owner, const char *key, GError **error, const char *format, ...)
{
    const yaml_node_t *node = g_hash_table_lookup(file->nodes, owner);
    const yaml_node_pair_t *pair = pair_of(file, node, key);
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return fail_at(file, pair != NULL ? node_at(file, pair->key) : node, key, problem, error);
}

static char *read_choice(const char *text, const char *const *words, int *choice)
{
    for (*choice = 0; words[*choice] != NULL; ++*choice) {
        if (g_str_equal(words[*choice], text))
            return NULL;
    }
    g_autofree char *known = g_strjoinv(", ", (char **)words);
    return g_strdup_printf("'%s' is not one of: %s", text, known);
}

/* Returns what is wrong with the text, or NULL. */
static char *read_scalar(char *text, const YamlKey *key, void *value)
{
    static const char *const yes[] = {"true", "True", "TRUE", "yes", "Yes", "YES", NULL};
    static const char *const no[] = {"false", "False", "FALSE", "no", "No", "NO", NULL};
    guint64 count = 0;
    char *end = NULL;
    switch (key->kind) {
    case KEY_COUNT:
        if (!g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT32, &count, NULL))
            return g_strdup_printf("'%s' is not a whole number", text);
        *(uint32_t *)value = (uint32_t)count;
        return NULL;
    case KEY_AMOUNT:
        *(double *)value = g_ascii_strtod(text, &end);
        if (end == text || *end != '\0' || !isfinite(*(double *)value) || *(double *)value < 0)
            return g_strdup_printf("'%s' is not a number of 0 or more, such as 2.5", text);
        return NULL;
    case KEY_FLAG:
        *(bool *)value = g_strv_contains(yes, text);
        return *(bool *)value || g_strv_contains(no, text) ? NULL
                                                           : g_strdup_printf("'%s' is neither true nor false", text);
    case KEY_CHOICE:
        return read_choice(text, key->words, value);
    default:
        *(char **)value = text;
        return NULL;
    }
}

static bool read_value(YamlFile *file, const yaml_node_t *node, const YamlKey *key, void *owner, GError **error);

static bool read_list(YamlFile *file, const yaml_node_t *node, const YamlKey *key, void *owner, GError **error)
{
    if (node->type != YAML_SEQUENCE_NODE)
        return fail_at(file, node, key->name, "expected a list, such as [a, b]", error);
    const int *indexes = node->data.sequence.items.start;
    uint32_t count = (uint32_t)(node->data.sequence.items.top - indexes);
    if (count > MOST_IN_A_LIST) {
        g_autofree char *problem = g_strdup_printf("this list passes the limit of %d entries", MOST_IN_A_LIST);
        return fail_at(file, node, key->name, problem, error);
    }
    bool of_texts = key->kind == KEY_TEXTS;
    YamlKey item = {key->name, of_texts ? KEY_TEXT : KEY_MAPPING, .keys = key->keys};
    size_t size = of_texts ? sizeof(char *) : key->item_size;
    char *items = g_malloc0_n(count + 1, size);
    g_ptr_array_add(file->lists, items);
    G_STRUCT_MEMBER(void *, owner, key->offset) = items;
    G_STRUCT_MEMBER(uint32_t, owner, of_texts ? key->offset + offsetof(Strings, count) : key->count_offset) = count;
    for (uint32_t i = 0; i < count; i++) {
        if (!read_value(file, node_at(file, indexes[i]), &item, items + i * size, error))
            return false;
    }
    return true;
}

static bool read_pair(YamlFile *file, const yaml_node_t *node, const yaml_node_pair_t *pair, const YamlKey *keys,
                      void *owner, GError **error)
{
    const yaml_node_t *name = node_at(file, pair->key);
    if (pair_of(file, node, text_of(name)) != pair)
        return fail_at(file, name, text_of(name), "this key is given twice", error);
    g_autoptr(GString) problem = g_string_new("unknown key; use one of");
    for (const YamlKey *key = keys; key->name != NULL; key++) {
        if (g_str_equal(key->name, text_of(name)))
            return read_value(file, node_at(file, pair->value), key, owner, error);
        g_string_append_printf(problem, "%s %s", key > keys ? "," : ":", key->name);
    }
    return fail_at(file, name, text_of(name), problem->str, error);
}

static bool read_mapping(YamlFile *file, const yaml_node_t *node, const YamlKey *key, void *data, GError **error)
{
    if (node->type != YAML_MAPPING_NODE)
        return fail_at(file, node, key->name, "expected keys with values", error);
    g_hash_table_insert(file->nodes, data, (void *)node);
    for (yaml_node_pair_t *pair = node->data.mapping.pairs.start; pair < node->data.mapping.pairs.top; pair++) {
        if (!read_pair(file, node, pair, key->keys, data, error))
            return false;
    }
    for (const YamlKey *inner = key->keys; inner->name != NULL; inner++) {
        if (inner->is_required && pair_of(file, node, inner->name) == NULL)
            return fail_at(file, node, inner->name, "this key is missing", error);
    }
    return true;
}

static bool read_value(YamlFile *file, const yaml_node_t *node, const YamlKey *key, void *owner, GError **error)
{
    void *value = G_STRUCT_MEMBER_P(owner, key->offset);
    if (key->kind == KEY_MAPPING && !(key->may_be_text && node->type == YAML_SCALAR_NODE))
        return read_mapping(file, node, key, value, error);
    if (key->kind == KEY_LIST || key->kind == KEY_TEXTS)
        return read_list(file, node, key, owner, error);
    if (node->type != YAML_SCALAR_NODE)
        return fail_at(file, node, key->name, "expected one value; put quotes around a text that holds ': '", error);
    g_autofree char *problem = read_scalar(text_of(node), key, value);
    return problem == NULL || fail_at(file, node, key->name, problem, error);
}

YamlFile *yaml_file_load(const char *path, const YamlKey *keys, void *data, GError **error)
{
    g_autoptr(SavedFile) source = saved_file_read_unicode(path, error);
    yaml_document_t document;
    if (source == NULL || !yaml_parse_guarded(source, &document, error))
        return NULL;
    YamlFile *file = g_new(YamlFile, 1);
    *file = (YamlFile){g_steal_pointer(&source), document, g_ptr_array_new_with_free_func(g_free),
                       g_hash_table_new(NULL, NULL)};
    const yaml_node_t *root = yaml_document_get_root_node(&file->document);
    bool is_read = root != NULL ? read_mapping(file, root, &(YamlKey){"the file", .keys = keys}, data, error)
                                : fail_usage(error, "%s:1: the file is empty", path);
    if (!is_read)
        g_clear_pointer(&file, yaml_file_close);
    return file;
}

void yaml_file_close(YamlFile *file)
{
    yaml_document_delete(&file->document);
    g_ptr_array_unref(file->lists);
    g_hash_table_unref(file->nodes);
    saved_file_free(file->source);
    g_free(file);
}
