#include "output/console.h"

#include "results/record.h"

#include <stdio.h>
#include <unistd.h>

enum {
    QUIET_SECONDS = 10
};

void console_print_json(const json_t *document)
{
    g_autofree char *line = json_to_text(document, false);
    puts(line);
    fflush(stdout);
}

void console_print_record(const void *record)
{
    g_autoptr(json_t) document = record_to_json(record);
    console_print_json(document);
}

void console_progress(const char *verb, guint done, guint total)
{
    static GMutex lock;
    static gint64 last_told;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    gint64 now = g_get_monotonic_time();
    if (isatty(STDERR_FILENO)) {
        if (done < total)
            fprintf(stderr, "\r%s %u of %u ", verb, done, total);
        else
            fprintf(stderr, "\r%*s\r", (int)strlen(verb) + 24, "");
    } else if (last_told == 0) {
        last_told = now;
    } else if (now - last_told > (gint64)QUIET_SECONDS * G_USEC_PER_SEC) {
        last_told = now;
        fprintf(stderr, "%s %u of %u\n", verb, done, total);
    }
}
