/* The HTML pages. Each returns its whole text, or NULL if its style sheet cannot be read. */
#ifndef HEAPGRADE_OUTPUT_PAGES_H
#define HEAPGRADE_OUTPUT_PAGES_H

#include "results/class_results.h"
#include "similarity/similarity.h"

#define STUDENT_PAGE "report.html"
#define CLASS_PAGE "class.html"
#define SIMILARITY_PAGE "similarity.html"
#define EARLIER_SIMILARITY_PAGE "similarity-earlier.html"

/* Shows nothing that is for staff only: no flag, origin or other student. */
char *student_page(const Result *result, GError **error);
/* `comparison` is NULL if nothing was compared. */
char *class_page(const ClassResults *results, const Comparison *comparison, GError **error);
char *similarity_page(const ClassResults *results, const Comparison *comparison, GError **error);

#endif
