#include "results/origin.h"

static bool is_download(const void *origin)
{
    return !origin_is(origin, "git") && !origin_is(origin, "gradescope");
}

static const Slot origin_slots[] = {
    SLOT(Origin, system, SLOT_TEXT, REQUIRED),
    SLOT(Origin, users, SLOT_TEXTS, ALWAYS),
    SLOT(Origin, files, SLOT_TEXTS, .is_written = is_download),
    SLOT(Origin, entries, SLOT_TEXTS),
    SLOT(Origin, order, SLOT_INTEGER, .is_written = is_download),
    SLOT(Origin, name, SLOT_TEXT),
    SLOT(Origin, submitted, SLOT_TEXT),
    SLOT(Origin, late, SLOT_FLAG),
    SLOT(Origin, resubmitted, SLOT_FLAG),
    SLOT(Origin, has_namesake, SLOT_FLAG),
    SLOT(Origin, commit, SLOT_TEXT),
    SLOT(Origin, cutoff, SLOT_INTEGER),
    SLOT(Origin, later_commits, SLOT_INTEGER),
    SLOT(Origin, next_commit, SLOT_INTEGER),
    SLOT(Origin, time_doubt, SLOT_TEXT),
    SLOT(Origin, notes, SLOT_TEXTS),
};
const RecordType origin_type = RECORD_TYPE(Origin, origin_slots, NULL);

Origin *origin_new(const char *system)
{
    Origin *origin = record_new(&origin_type);
    origin->system = g_strdup(system);
    return origin;
}

bool origin_is(const Origin *origin, const char *system)
{
    return origin != NULL && g_str_equal(origin->system, system);
}

const char *origin_first_user(const Origin *origin)
{
    return origin != NULL ? list_first(origin->users) : NULL;
}
