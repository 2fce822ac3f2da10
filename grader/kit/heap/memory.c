#include "heap/memory.h"

enum {
    PAGE = 4096
};

Memory memory_new(void)
{
    return (Memory){.ranges = g_array_new(FALSE, FALSE, sizeof(Range))};
}

void memory_clear(Memory *memory)
{
    g_array_unref(memory->ranges);
}

static Range *range_at(const Memory *memory, guint index)
{
    return &g_array_index(memory->ranges, Range, index);
}

static void gain(Memory *memory, Range gained)
{
    bool continues = memory->fresh.end == gained.start;
    memory->fresh = (Range){continues ? memory->fresh.start : gained.start, gained.end, gained.is_mapping};
    for (guint i = 0; i < memory->ranges->len && !gained.is_mapping; i++) {
        if (range_at(memory, i)->end == gained.start && !range_at(memory, i)->is_mapping) {
            range_at(memory, i)->end = gained.end;
            return;
        }
    }
    g_array_append_val(memory->ranges, gained);
}

static void lose(Memory *memory, int64_t start, int64_t end)
{
    memory->shrank = true;
    for (guint i = memory->ranges->len; i-- > 0;) {
        Range old = *range_at(memory, i);
        if (old.end <= start || old.start >= end)
            continue;
        g_array_remove_index(memory->ranges, i);
        const Range parts[] = {{old.start, start, old.is_mapping}, {end, old.end, old.is_mapping}};
        for (size_t part = 0; part < G_N_ELEMENTS(parts); part++) {
            if (parts[part].start < parts[part].end)
                g_array_append_val(memory->ranges, parts[part]);
        }
    }
}

static void follow_event(Memory *memory, const HgEvent *event)
{
    bool is_mapping = event->kind == HG_EVENT_MMAP || event->kind == HG_EVENT_MUNMAP;
    if (event->kind == HEAP_EVENT_RESET) {
        lose(memory, 0, HIGHEST_ADDRESS);
        memory->lowest = memory->highest = 0;
    }
    if (!is_mapping && event->kind != (lab.says.memory.from >= FROM_GIVEN_BREAK ? HEAP_EVENT_GIVEN : HG_EVENT_SBRK))
        return;
    memory->was_refused |= event->b == -1 && event->kind != HG_EVENT_MUNMAP;
    if (event->b <= 0 || event->b > HIGHEST_ADDRESS || event->a < -HIGHEST_ADDRESS || event->a > HIGHEST_ADDRESS)
        return;
    int64_t length = is_mapping ? (event->a + PAGE - 1) / PAGE * PAGE : event->a;
    bool is_allowed = is_mapping ? lab.says.memory.from == FROM_MMAP || lab.says.memory.mmap_from != NUMBER_OPEN
                                 : lab.says.memory.from != FROM_MMAP;
    if (event->kind == HG_EVENT_MUNMAP && event->c == 0)
        lose(memory, event->b, event->b + length);
    else if (length < 0)
        lose(memory, event->b + length, event->b);
    else if (event->kind != HG_EVENT_MUNMAP && length > 0 && is_allowed)
        gain(memory, (Range){event->b, event->b + length, is_mapping});
}

void memory_follow(Memory *memory, const HgStep *step)
{
    memory->fresh = (Range){0};
    memory->was_refused = memory->shrank = false;
    if (lab.says.memory.from == FROM_STATIC_ARRAY && memory->ranges->len == 0) {
        Range data = {CLAMP(step->value[HEAP_DATA_START], 0, HIGHEST_ADDRESS),
                      CLAMP(step->value[HEAP_DATA_END], 0, HIGHEST_ADDRESS), false};
        g_array_append_val(memory->ranges, data);
    }
    for (size_t i = 0; i < step->event_count; i++)
        follow_event(memory, &step->events[i]);
    memory->most_bytes = MAX(memory->most_bytes, memory_bytes(memory));
}

void memory_note_block(Memory *memory, int64_t address, int64_t size)
{
    memory->lowest = memory->highest == 0 ? address : MIN(memory->lowest, address);
    memory->highest = MAX(memory->highest, address + size);
}

const Range *memory_range(const Memory *memory, int64_t address, int64_t size)
{
    for (guint i = 0; i < memory->ranges->len; i++) {
        if (address >= range_at(memory, i)->start && address <= range_at(memory, i)->end - size)
            return range_at(memory, i);
    }
    return NULL;
}

bool range_is_apart(const Range *range)
{
    return range->is_mapping && lab.says.memory.from == FROM_SBRK;
}

int64_t memory_bytes(const Memory *memory)
{
    if (lab.says.memory.from == FROM_STATIC_ARRAY)
        return lab.says.memory.size;
    int64_t bytes = 0;
    for (guint i = 0; i < memory->ranges->len; i++)
        bytes = MIN(bytes + range_at(memory, i)->end - range_at(memory, i)->start, HIGHEST_ADDRESS);
    return bytes;
}

int64_t memory_origin(const Memory *memory)
{
    const Range *range = memory_range(memory, memory->lowest, 0);
    return range != NULL && lab.says.memory.from != FROM_STATIC_ARRAY ? range->start : memory->lowest;
}

int64_t memory_untouched(const Memory *memory)
{
    const Range *range = memory_range(memory, memory->highest, 0);
    if (lab.says.memory.from == FROM_STATIC_ARRAY || memory->highest == 0)
        return memory_bytes(memory) - (memory->highest - memory->lowest);
    return range != NULL ? MAX(range->end - memory->highest, memory->lowest - range->start) : 0;
}
