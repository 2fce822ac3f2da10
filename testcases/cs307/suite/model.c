#include "model.h"

#include <inttypes.h>
#include <string.h>

const HgOpType op_types[OP_COUNT] = {
    [OP_INIT] = {"init", {HG_ARG_NUMBER}},
    [OP_MALLOC] = {"malloc", {HG_ARG_NUMBER, HG_ARG_NUMBER}},
    [OP_FREE] = {"free", {HG_ARG_NUMBER, HG_ARG_NUMBER}},
    [OP_PRINT] = {"print", {HG_ARG_NONE}},
    [OP_FREE_LAST] = {"free-last", {HG_ARG_NUMBER}},
};

static bool is_free(const Heap *heap, size_t position)
{
    return position < heap->count && heap->chunks[position].id == FREE_ID;
}

static Effect allocate(Heap *heap, int64_t id, int64_t size)
{
    size_t holes = 0, position = 0;
    for (size_t i = 0; i < heap->count; i++)
        holes += is_free(heap, i);
    while (position < heap->count && !(is_free(heap, position) && heap->chunks[position].size >= size))
        position++;
    if (position == heap->count)
        return (Effect){.situation = AT_NO_ROOM, .result = -1};

    Chunk *chunk = &heap->chunks[position], hole = *chunk;
    if (hole.size > size) {
        memmove(chunk + 1, chunk, (heap->count++ - position) * sizeof *chunk);
        chunk[1] = (Chunk){FREE_ID, hole.size - size, hole.index + size};
    }
    *chunk = (Chunk){id, size, hole.index};
    return (Effect){hole.size > size ? AT_SPLIT : AT_EXACT_FIT, hole.index, hole, holes > 1};
}

static void absorb_next(Heap *heap, size_t position)
{
    Chunk *chunk = &heap->chunks[position];
    chunk[0].size += chunk[1].size;
    memmove(chunk + 1, chunk + 2, (--heap->count - position - 1) * sizeof *chunk);
}

static Effect release(Heap *heap, int64_t id, int64_t index)
{
    size_t position = 0;
    while (position < heap->count && heap->chunks[position].index != index)
        position++;
    if (position == heap->count || is_free(heap, position))
        return (Effect){.situation = AT_WRONG_INDEX, .result = -1};
    Chunk chunk = heap->chunks[position];
    if (chunk.id != id)
        return (Effect){.situation = AT_WRONG_OWNER, .result = -1, .target = chunk};

    bool previous = position > 0 && is_free(heap, position - 1), next = is_free(heap, position + 1);
    Situation merge = previous && next ? AT_MERGE_BOTH : previous ? AT_MERGE_PREVIOUS : next ? AT_MERGE_NEXT : AT_FREE;
    Effect effect = {.situation = position + 1 == heap->count ? AT_LAST_NODE : merge, .result = 1, .target = chunk};
    heap->chunks[position].id = FREE_ID;
    if (next)
        absorb_next(heap, position);
    if (previous)
        absorb_next(heap, position - 1);
    return effect;
}

Effect heap_apply(Heap *heap, const HgOp *op)
{
    if (op->code == OP_MALLOC)
        return allocate(heap, op->arg[0], op->arg[1]);
    if (op->code == OP_FREE)
        return release(heap, op->arg[0], op->arg[1]);
    if (op->code != OP_INIT)
        return (Effect){.situation = AT_PRINT};
    heap->chunks[0] = (Chunk){FREE_ID, op->arg[0], 0};
    heap->count = 1;
    return (Effect){.situation = AT_INIT, .result = 1};
}

bool heap_equal(const Heap *a, const Heap *b)
{
    return a->count == b->count && memcmp(a->chunks, b->chunks, a->count * sizeof(Chunk)) == 0;
}

char *heap_as_text(const Heap *heap)
{
    GString *text = g_string_new(NULL);
    for (const Chunk *chunk = heap->chunks; chunk < heap->chunks + heap->count; chunk++)
        g_string_append_printf(text, "%s[%" PRId64 "][%" PRId64 "][%" PRId64 "]", text->len > 0 ? "---" : "", chunk->id,
                               chunk->size, chunk->index);
    return g_string_free(text, FALSE);
}

char *call_as_text(const HgOp *op)
{
    if (op->code == OP_INIT)
        return g_strdup_printf("initHeap(%" PRId64 ")", op->arg[0]);
    if (op->code == OP_PRINT)
        return g_strdup("print()");
    return g_strdup_printf("%s(%" PRId64 ", %" PRId64 ")", op->code == OP_MALLOC ? "myMalloc" : "myFree", op->arg[0],
                           op->arg[1]);
}

bool script_is_valid(HgRule *rule, const HgScript *script)
{
    (void)rule;
    if (script->count == 0 || script->count > MAX_STEPS)
        return false;
    bool may_free_last[HG_MAX_THREADS + 1] = {false};
    for (size_t i = 0; i < script->count; i++) {
        const HgOp *op = &script->ops[i];
        bool alone_only = op->code == OP_INIT || op->code == OP_PRINT;
        if ((op->code == OP_INIT) != (i == 0) || op->thread > HG_MAX_THREADS || (alone_only && op->thread != 0))
            return false;
        if (op->arg[0] < (op->code == OP_INIT) || op->arg[0] > INT32_MAX)
            return false;
        if (op->arg[1] < (op->code == OP_MALLOC) || op->arg[1] > INT32_MAX)
            return false;
        if (op->code == OP_FREE_LAST && (op->thread == 0 || !may_free_last[op->thread]))
            return false;
        may_free_last[op->thread] = op->code == OP_MALLOC;
    }
    return true;
}
