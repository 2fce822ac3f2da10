/* Builds self-contained HTML pages in which students' text can only be text. */
#ifndef HEAPGRADE_OUTPUT_HTML_H
#define HEAPGRADE_OUTPUT_HTML_H

#include "results/statistics.h"
#include "similarity/similarity.h"

/* The format is markup; every argument is escaped. */
void html_add(GString *html, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The whole page round `body`, with the style sheet and, if named, a script of grader/assets. */
char *html_page(const char *title, const GString *body, const char *script_name, GError **error);
/* A bar that is `part` of `whole` full. */
void html_add_meter(GString *html, double part, double whole);
/* A link to a student's page, from a page at the top of the results folder. With no `page`, just the text. */
void html_add_link(GString *html, const char *page, const char *anchor, const char *text);
const char *plural(double count);
/* Orders a GArray of doubles. */
int compare_doubles(const void *left, const void *right);

/* The blocks that were expected, beside those that were seen, as SVG. */
void html_add_heap_map(GString *html, const HeapPicture *heap);
/* A race, with a lane for each thread. */
void html_add_lanes(GString *html, const GPtrArray *story);
/* The class page's short list of similar pairs. */
void html_add_similar_pairs(GString *html, const Comparison *comparison);
/* `failed` are the CheckStatistics by which it can be filtered. */
void html_add_student_table(GString *html, const ClassResults *results, const GPtrArray *failed);

#endif
