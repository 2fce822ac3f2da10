/* Loads a YAML file into a struct, by a table of its keys. Every mistake is told with its line. */
#ifndef HEAPGRADE_ASSIGNMENT_YAML_FILE_H
#define HEAPGRADE_ASSIGNMENT_YAML_FILE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    char **items;
    uint32_t count;
} Strings;

typedef enum {
    KEY_TEXT,    /* char * */
    KEY_TEXTS,   /* Strings */
    KEY_COUNT,   /* uint32_t */
    KEY_AMOUNT,  /* double, 0 or more */
    KEY_FLAG,    /* bool */
    KEY_CHOICE,  /* an enum: the index of one of `words` */
    KEY_MAPPING, /* a struct with `keys` */
    KEY_LIST     /* a pointer to such structs, and their number at `count_offset` */
} KeyKind;

/* A table of keys ends with one that has no name. */
typedef struct YamlKey {
    const char *name;
    KeyKind kind;
    size_t offset;
    bool is_required;
    const char *const *words;
    const struct YamlKey *keys;
    size_t item_size;
    size_t count_offset;
    bool may_be_text; /* for a mapping: one value may stand in its place, and goes into its first member */
} YamlKey;

typedef struct YamlFile YamlFile;

/* Fills in `data`, which starts as zeros. The file owns the texts and lists. */
YamlFile *yaml_file_load(const char *path, const YamlKey *keys, void *data, GError **error);
void yaml_file_close(YamlFile *file);

/* Was this struct loaded from a mapping of the file? */
bool yaml_file_holds(const YamlFile *file, const void *owner);
/* Sets "FILE:LINE: KEY: message" and returns false. `owner` is a struct that was loaded, and `key` one of its keys. */
bool yaml_file_fail(YamlFile *file, const void *owner, const char *key, GError **error, const char *format, ...)
    G_GNUC_PRINTF(5, 6);

#endif
