/* One submission's deadline, and the count of calendar days after it. */
#ifndef HEAPGRADE_ROSTER_DEADLINE_H
#define HEAPGRADE_ROSTER_DEADLINE_H

#include "roster/settings.h"

/* Times are Unix times. Each function needs a deadline in the settings. */

/* The same time of day in the course's zone, `days` later. A day on which the clocks change is not 24 hours long. */
gint64 deadline_after_days(const Settings *settings, gint64 deadline, gint64 days);
/* The last second at which work is at most `days` late, with the minutes of grace. */
gint64 deadline_end_of_day(const Settings *settings, gint64 deadline, gint64 days);
uint32_t deadline_days_late(const Settings *settings, gint64 deadline, gint64 time);
/* "2024-03-04 23:59", in the course's zone. */
char *deadline_time_text(const Settings *settings, gint64 time);

/* The rule as a student reads it. `deadline` and `time` may be 0, and then the settings need no deadline. */
char *deadline_rule_text(const Settings *settings, gint64 deadline, gint64 time);

#endif
