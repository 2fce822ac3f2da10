#include "results/mark.h"

static const Slot mark_slots[] = {
    SLOT(Mark, item, SLOT_TEXT, REQUIRED),
    SLOT(Mark, points, SLOT_POINTS, REQUIRED),
    SLOT(Mark, reason, SLOT_TEXT, REQUIRED),
    SLOT(Mark, student, SLOT_TEXT),
    SLOT(Mark, key, SLOT_TEXT),
    SLOT(Mark, place, SLOT_TEXT),
};
const RecordType mark_type = RECORD_TYPE(Mark, mark_slots, NULL);
