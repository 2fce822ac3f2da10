#include "probe/threads/spinning.h"

static uint64_t signature_before(const SpinWatch *watch, size_t back)
{
    return watch->signature[(watch->count - 1 - back) % SPIN_HISTORY];
}

static bool repeats_with_period(const SpinWatch *watch, size_t period)
{
    for (size_t back = 0; back < period; back++) {
        if (signature_before(watch, back) != signature_before(watch, back + period))
            return false;
    }
    return true;
}

void spin_observe(SpinWatch *watch, const Point *point, uint64_t call_chain)
{
    size_t slot = watch->count++ % SPIN_HISTORY;
    watch->address[slot] = (uintptr_t)point->address;
    watch->signature[slot] = ((call_chain + (uintptr_t)point->caller) * 0x9E3779B97F4A7C15U) ^ watch->address[slot];

    watch->spinning = false;
    for (size_t period = 1; 2 * period <= watch->count && 2 * period <= SPIN_HISTORY && !watch->spinning; period++)
        watch->spinning = repeats_with_period(watch, period);
}

void spin_forget(SpinWatch *watch)
{
    watch->count = 0;
    watch->spinning = false;
}

void spin_disturb(SpinWatch *watch, uintptr_t address, size_t size)
{
    for (size_t slot = 0; slot < watch->count && slot < SPIN_HISTORY; slot++) {
        if (watch->address[slot] - address < size)
            spin_forget(watch);
    }
}
