#include "results/toolchain.h"

static const Slot toolchain_slots[] = {
    SLOT(Toolchain, compiler, SLOT_TEXT, REQUIRED),
    SLOT(Toolchain, c_library, SLOT_TEXT, REQUIRED),
    SLOT(Toolchain, word_size, SLOT_INTEGER, REQUIRED),
    SLOT(Toolchain, note, SLOT_TEXT),
};
const RecordType toolchain_type = RECORD_TYPE(Toolchain, toolchain_slots, NULL);
