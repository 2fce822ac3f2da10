/* A check's evidence as plain text, for a system that shows its name and status by itself. */
#ifndef HEAPGRADE_REPORT_CHECK_TEXT_H
#define HEAPGRADE_REPORT_CHECK_TEXT_H

#include "util/json.h"

char *check_text(const json_t *check);

#endif
