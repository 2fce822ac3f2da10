/* Loads a YAML file with libcyaml, after a pass of its own that can say on which line a mistake is. */
#ifndef HEAPGRADE_ASSIGNMENT_YAML_FILE_H
#define HEAPGRADE_ASSIGNMENT_YAML_FILE_H

#include <cyaml/cyaml.h>
#include <glib.h>
#include <stdbool.h>

typedef struct YamlFile YamlFile;

YamlFile *yaml_file_open(const char *path, GError **error);
void yaml_file_close(YamlFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(YamlFile, yaml_file_close)

/* The data's strings are GLib's to free. */
void *yaml_file_load(YamlFile *file, const cyaml_schema_value_t *schema, GError **error);
void yaml_data_free(const cyaml_schema_value_t *schema, void *data);

/* Sets "FILE:LINE: KEY: message" and returns false. `place` is like "exercises/0/checks/2"; `key` is a key there. */
bool yaml_file_fail(YamlFile *file, const char *place, const char *key, GError **error, const char *format, ...)
    G_GNUC_PRINTF(5, 6);

#endif
