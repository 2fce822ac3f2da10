#include "common/timing.h"

#include <stdio.h>

gint64 timing_start(void)
{
    return g_get_monotonic_time();
}

void timing_add(const char *part, gint64 start)
{
    const char *path = g_getenv("HEAPGRADE_TIMING");
    FILE *file = path != NULL ? fopen(path, "ae") : NULL;
    if (file == NULL)
        return;
    fprintf(file, "%s %" G_GINT64_FORMAT "\n", part, g_get_monotonic_time() - start);
    fclose(file);
}
