/* Parses YAML within limits, and says in plain words why a text is not YAML. */
#ifndef HEAPGRADE_ASSIGNMENT_YAML_DOCUMENT_H
#define HEAPGRADE_ASSIGNMENT_YAML_DOCUMENT_H

#include "assignment/saved_file.h"

#include <yaml.h>

/* Fails if the file is too large to be parsed. */
bool yaml_check_size(const SavedFile *file, GError **error);
/* On success, the caller deletes the document. */
bool yaml_parse_guarded(const SavedFile *file, yaml_document_t *document, GError **error);
/* Sets "FILE:LINE: problem" and returns false. It adds what is on that line and cannot be seen, such as a tab. */
bool yaml_fail_at(const SavedFile *file, const yaml_mark_t *mark, const char *problem, GError **error);

#endif
