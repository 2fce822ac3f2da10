/* Builds self-contained HTML pages in which students' text can only be text. */
#ifndef HEAPGRADE_REPORT_HTML_H
#define HEAPGRADE_REPORT_HTML_H

#include "util/json.h"

/* The format is markup; every argument is escaped. */
void html_add(GString *html, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The whole page round `body`, with the style sheet and, if named, a script of grader/assets. */
char *html_page(const char *title, const GString *body, const char *script_name, GError **error);
/* A bar that is `part` of `whole` full. */
void html_add_meter(GString *html, double part, double whole);
/* A link to a student's page, from a page at the top of the results folder. */
void html_add_link(GString *html, const json_t *summary, const char *anchor, const char *text);
/* A string field, or "". */
const char *text_of(const json_t *object, const char *key);
const char *plural(double count);
/* Orders a GArray of doubles. */
int compare_doubles(const void *left, const void *right);

/* The blocks that were expected, beside those that were seen, as SVG. */
void html_add_heap_map(GString *html, const json_t *heap);
/* A race, with a lane for each thread. */
void html_add_lanes(GString *html, const json_t *story);
/* Of the class document; `failed` are the checks by which it can be filtered. */
void html_add_student_table(GString *html, const json_t *document, const GPtrArray *failed);

#endif
