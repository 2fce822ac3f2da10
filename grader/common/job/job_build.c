#include "common/job/job_build.h"

#include "common/error.h"

#include <sys/statvfs.h>

enum {
    FEW_FILES = 64
};

static GBytes *replace_all(GBytes *taken, const char *prefix, const char *pattern, const char *replacement)
{
    g_autoptr(GBytes) bytes = taken;
    size_t size = 0;
    const char *text = g_bytes_get_data(bytes, &size);
    if (size == 0 || memmem(text, size, prefix, strlen(prefix)) == NULL)
        return g_steal_pointer(&bytes);
    g_autofree char *escaped = g_regex_escape_string(prefix, -1);
    g_autofree char *whole = g_strconcat(escaped, pattern, NULL);
    g_autoptr(GRegex) regex = g_regex_new(whole, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    GString *result = g_string_sized_new(size);
    int copied = 0;
    for (g_regex_match_full(regex, text, (gssize)size, 0, 0, &match, NULL); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        int start = 0, end = 0;
        g_match_info_fetch_pos(match, 0, &start, &end);
        g_string_append(g_string_append_len(result, text + copied, start - copied), replacement);
        copied = end;
    }
    return g_string_free_to_bytes(g_string_append_len(result, text + copied, (gssize)size - copied));
}

/* The sandbox's paths and the compiler's temporary names differ from run to run, and mean nothing to a student. */
static GBytes *without_paths(GBytes *taken, const JobTerms *terms)
{
    GBytes *bytes = replace_all(taken, terms->scratch, "/cc\\w{6}", "temporary");
    return replace_all(bytes, terms->site, "/(\\d+/\\w+/)?", "");
}

uint64_t machine_memory_kills(void)
{
    static const char label[] = "\noom_kill ";
    g_autofree char *counters = NULL;
    const char *line = g_file_get_contents("/proc/vmstat", &counters, NULL, NULL) ? strstr(counters, label) : NULL;
    return line != NULL ? g_ascii_strtoull(line + strlen(label), NULL, 10) : 0;
}

static bool disk_is_short(const JobTerms *terms)
{
    struct statvfs disk;
    return statvfs(terms->workspace, &disk) == 0 &&
           ((uint64_t)disk.f_bavail * disk.f_frsize < (uint64_t)terms->limits.disk_mb << 20 ||
            (disk.f_files > 0 && disk.f_favail < FEW_FILES));
}

static bool failed_saying(const JobOutcome *outcome, const char *text)
{
    size_t size = 0;
    const void *data = g_bytes_get_data(outcome->errors, &size);
    return outcome->code != 0 && size > 0 && memmem(data, size, text, strlen(text)) != NULL;
}

bool job_review_build(const JobTerms *terms, uint64_t kills_before, JobOutcome *outcome, GError **error)
{
    /* A student can make a compiler say anything, so the machine must bear it out. */
    if (failed_saying(outcome, "No space left on device") && disk_is_short(terms))
        return fail_machine(error, "cannot build in %s: No space left on device", terms->workspace);
    if (failed_saying(outcome, "Killed") && machine_memory_kills() > kills_before)
        return fail_machine(error, "the machine ran out of memory and killed a compiler; try fewer --jobs");

    /* The compiler removes the file that grew too large, often before it is seen. */
    if (failed_saying(outcome, "File size limit exceeded")) {
        outcome->ending = ENDED_BY_DISK_LIMIT;
        outcome->code = 0;
        g_free(outcome->description);
        outcome->description = job_describe(terms, outcome->ending, 0);
    }
    outcome->output = without_paths(outcome->output, terms);
    outcome->errors = without_paths(outcome->errors, terms);
    return true;
}
