#include "generate.h"

enum {
    PAGE_BYTES = 4096,
    ATTEMPTS_PER_REQUEST = 30
};

/* A random block that is in use, or one that is not; NULL if there is none. */
static const Block *pick_block(HgRule *rule, const Heap *heap, bool used)
{
    const Block *picked = NULL;
    for (size_t i = 0, seen = 0; i < heap->count; i++) {
        if (heap->blocks[i].used == used && hg_random(rule, 0, (int64_t)seen++) == 0)
            picked = &heap->blocks[i];
    }
    return picked;
}

/* Mostly a size at an edge of some free block. */
static int64_t pick_size(HgRule *rule, const Heap *heap)
{
    const Block *hole = pick_block(rule, heap, false);
    int64_t kind = hg_random(rule, 0, 9);
    if (hole == NULL || kind < 3)
        return hg_random(rule, USUAL_SMALLEST, 900);
    switch (kind) {
    case 3:
        return hg_random(rule, 1, USUAL_SMALLEST);
    case 4:
        return hole->size;
    case 5:
        return hole->size + hg_random(rule, 1, HEADER_BYTES + 1);
    case 6:
        return hole->size - HEADER_BYTES + hg_random(rule, -1, 1);
    case 7:
        return hole->size - hg_random(rule, 1, ROOMY_SPARE);
    default:
        return hole->size / hg_random(rule, 2, 6);
    }
}

static int64_t pick_name(const Heap *heap)
{
    int64_t reusable = -1;
    for (int64_t name = NAMES - 1; name >= 0; name--) {
        if (heap_find(heap, name) == heap->count && (reusable < 0 || !heap->named[name] || heap->named[reusable]))
            reusable = name;
    }
    return reusable;
}

static bool append_within(HgScript *script, Heap *heap, HgOp op, unsigned cases)
{
    Heap after = *heap;
    if ((heap_apply(&after, &op).cases & ~cases) != 0)
        return false;
    *heap = after;
    hg_script_append(script, op);
    return true;
}

HgScript *generate_script(HgRule *rule, unsigned cases, int requests)
{
    HgScript *script = hg_script_new();
    Heap heap = {0};
    /* End the first block well inside a page. Otherwise the seed would decide whether a small overrun crashes. */
    int64_t pages = (cases & CASE_GROWTH) != 0 ? 0 : hg_random(rule, 2, 5);
    append_within(script, &heap, (HgOp){OP_MALLOC, 0, {0, pages * PAGE_BYTES + hg_random(rule, 1000, 3000)}}, cases);
    append_within(script, &heap, (HgOp){OP_FREE, 0, {0}}, cases);

    for (int made = 1, attempts = requests * ATTEMPTS_PER_REQUEST; made < requests && attempts > 0; attempts--) {
        const Block *victim = hg_chance(rule, 25) ? pick_block(rule, &heap, true) : NULL;
        HgOp request = {OP_MALLOC, 0, {pick_name(&heap), pick_size(rule, &heap)}};
        if (victim != NULL)
            append_within(script, &heap, (HgOp){OP_FREE, 0, {victim->name}}, cases);
        else if (request.arg[0] >= 0 && request.arg[1] > 0 && append_within(script, &heap, request, cases))
            made++;
    }
    return script;
}
