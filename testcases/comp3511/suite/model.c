#include "model.h"

#include <inttypes.h>
#include <string.h>

static bool fits(const Block *block, int64_t size)
{
    return !block->used && block->size >= size;
}

static unsigned cases_of_request(const Heap *heap, size_t chosen, int64_t size)
{
    unsigned cases = (size < USUAL_SMALLEST ? CASE_TINY : 0) | (size > USUAL_LARGEST ? CASE_LARGE : 0);
    for (size_t i = 0; i < heap->count; i++) {
        const Block *block = &heap->blocks[i];
        if (block->size < USUAL_SMALLEST)
            cases |= CASE_TINY;
        if (chosen < heap->count && i < chosen && !block->used)
            cases |= CASE_CHOICE;
        if (i > chosen && fits(block, size) && block->size <= heap->blocks[chosen].size)
            cases |= CASE_CHOICE;
    }
    return cases;
}

static void split(Heap *heap, Effect *effect)
{
    Block *block = &heap->blocks[effect->block];
    size_t later = heap->count++ - effect->block - 1;
    memmove(block + 2, block + 1, later * sizeof *block);
    block[0].size -= effect->spare;
    block[1] = (Block){.size = effect->spare - HEADER_BYTES};
    effect->cases |= later > 0 ? CASE_INNER_SPLIT : 0;
}

static Effect allocate(Heap *heap, int64_t name, int64_t size)
{
    Effect effect = {.path = PATH_GROW};
    while (effect.block < heap->count && !fits(&heap->blocks[effect.block], size))
        effect.block++;
    effect.cases = cases_of_request(heap, effect.block, size) | (heap->named[name] ? CASE_NAME_REUSED : 0);

    Block *block = &heap->blocks[effect.block];
    if (effect.block == heap->count) {
        effect.cases |= heap->count++ > 0 ? CASE_GROWTH : 0;
        block->size = size;
    } else {
        effect.spare = block->size - size;
        effect.cases |= effect.spare > 0 && effect.spare < ROOMY_SPARE ? CASE_TIGHT : 0;
        effect.path = effect.spare >= HEADER_BYTES ? PATH_SPLIT : PATH_WHOLE;
        if (effect.path == PATH_SPLIT)
            split(heap, &effect);
    }
    block->used = true;
    block->name = name;
    heap->named[name] = true;
    return effect;
}

size_t heap_find(const Heap *heap, int64_t name)
{
    size_t i = 0;
    while (i < heap->count && !(heap->blocks[i].used && heap->blocks[i].name == name))
        i++;
    return i;
}

Effect heap_apply(Heap *heap, const HgOp *op)
{
    if (op->code == OP_MALLOC)
        return allocate(heap, op->arg[0], op->arg[1]);
    Effect effect = {.path = PATH_FREE, .block = heap_find(heap, op->arg[0])};
    Block *block = &heap->blocks[effect.block];
    block->used = false;
    effect.cases = (block->size < USUAL_SMALLEST ? CASE_TINY : 0) | (block->size > USUAL_LARGEST ? CASE_LARGE : 0);
    return effect;
}

Effect heap_after(Heap *heap, const HgScript *script, size_t step)
{
    *heap = (Heap){0};
    for (size_t i = 0; i < step; i++)
        heap_apply(heap, &script->ops[i]);
    return heap_apply(heap, &script->ops[step]);
}

bool script_is_valid(HgRule *rule, const HgScript *script)
{
    (void)rule;
    if (script->count == 0 || script->count > MAX_STEPS)
        return false;
    Heap heap = {0};
    int64_t room = LARGEST_HEAP;
    for (const HgOp *op = script->ops; op < script->ops + script->count; op++) {
        if (op->thread != 0 || op->arg[0] < 0 || op->arg[0] >= NAMES)
            return false;
        bool live = heap_find(&heap, op->arg[0]) < heap.count;
        if (op->code == OP_FREE ? !live : live || op->arg[1] <= 0 || op->arg[1] > room)
            return false;
        if (heap_apply(&heap, op).path == PATH_GROW)
            room -= op->arg[1];
    }
    return true;
}

char *script_as_input(const HgScript *script)
{
    GString *text = g_string_new(NULL);
    for (const HgOp *op = script->ops; op < script->ops + script->count; op++) {
        if (op->code == OP_MALLOC)
            g_string_append_printf(text, "malloc %s %" PRId64 "\n", hg_block_name(op->arg[0]), op->arg[1]);
        else
            g_string_append_printf(text, "free %s\n", hg_block_name(op->arg[0]));
    }
    return g_string_free(text, FALSE);
}
