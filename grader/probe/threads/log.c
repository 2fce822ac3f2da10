/* Writes the scheduler's events into the record. Places in the code are offsets in the module, so that they are the
 * same on every run. */
#include "heapgrade/adapter.h"
#include "probe/host.h"
#include "probe/threads/points.h"

#include <link.h>

/* Leaves room for the host's own events. */
enum {
    LOG_CAPACITY = HG_MAX_EVENTS / 4
};

static uintptr_t module_start;
static uintptr_t module_end;
static uint32_t logged;

static int measure_module(struct dl_phdr_info *object, size_t size, void *unused)
{
    (void)size;
    (void)unused;
    uintptr_t end = 0;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        if (object->dlpi_phdr[i].p_type == PT_LOAD)
            end = object->dlpi_addr + object->dlpi_phdr[i].p_vaddr + object->dlpi_phdr[i].p_memsz;
    }
    if (host_module_code() < object->dlpi_addr || host_module_code() >= end)
        return 0;
    module_start = object->dlpi_addr;
    module_end = end;
    return 1;
}

static HgEvent *append(HgEvent event)
{
    static HgEvent dropped;
    Record *record = host_record();
    event.thread = (uint16_t)scheduled_thread;
    event.step = (uint32_t)(host_current_step() - record->steps);
    HgEvent *slot = record->event_count < HG_MAX_EVENTS ? &record->events[record->event_count] : &dropped;
    *slot = event;
    record->event_count++;
    return slot;
}

void log_start(void)
{
    if (module_end == 0)
        dl_iterate_phdr(measure_module, NULL);
    append((HgEvent){.kind = NOTE_MODULE, .a = (int64_t)module_start, .b = (int64_t)module_end});
}

HgEvent *log_event(uint16_t kind, const Point *point)
{
    static HgEvent dropped;
    if (logged > LOG_CAPACITY)
        return &dropped;
    if (logged++ == LOG_CAPACITY) {
        append((HgEvent){.kind = NOTE_FULL});
        return &dropped;
    }
    uintptr_t caller = (uintptr_t)point->caller;
    uintptr_t place = caller > module_start && caller < module_end ? caller - module_start : 0;
    size_t size = point->size < INT32_MAX ? point->size : INT32_MAX;
    return append((HgEvent){.kind = kind, .a = hg_address(point->address), .c = EVENT_WHERE(size, place)});
}

void log_give_up(uint16_t note, const char *complaint)
{
    append((HgEvent){.kind = note});
    host_give_up(complaint);
}
