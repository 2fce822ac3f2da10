/* The HTML pages. Each returns its whole text, or NULL if its style sheet cannot be read. */
#ifndef HEAPGRADE_REPORT_PAGES_H
#define HEAPGRADE_REPORT_PAGES_H

#include "util/json.h"

#define STUDENT_PAGE "report.html"
#define CLASS_PAGE "class.html"
#define SIMILARITY_PAGE "similarity.html"

/* Shows nothing that is for staff only: no flag, origin or other student. */
char *student_page(const json_t *result, GError **error);
/* These two take the class document that course/internal.h describes. */
char *class_page(const json_t *document, GError **error);
char *similarity_page(const json_t *document, GError **error);

#endif
