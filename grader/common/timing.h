/* Says where the time goes. With HEAPGRADE_TIMING=FILE, each timed part appends "PART MICROSECONDS" to that file. */
#ifndef HEAPGRADE_COMMON_TIMING_H
#define HEAPGRADE_COMMON_TIMING_H

#include <glib.h>

gint64 timing_start(void);
void timing_add(const char *part, gint64 start);

#endif
