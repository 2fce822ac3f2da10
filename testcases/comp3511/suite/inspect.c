#include "inspect.h"

#include <inttypes.h>

/* Addresses are unsigned, so that arithmetic on wild ones is defined. */
typedef struct {
    uint64_t address, next, prev;
    int64_t size, status;
} Node;

typedef struct {
    const HgOp *op;
    const HgStep *seen;
    Heap heap;
    Effect effect;
    Node nodes[MAX_STEPS + 1]; /* the blocks, and then the dummy node */
    size_t node_count;
    Flaw flaw;
} Inspection;

G_GNUC_PRINTF(3, 4) static bool found(Inspection *inspection, FlawKind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(inspection->flaw.text, sizeof inspection->flaw.text, format, arguments);
    va_end(arguments);
    inspection->flaw.kind = kind;
    return true;
}

static void read_nodes(Inspection *inspection)
{
    inspection->node_count = 0;
    Node node = {0};
    for (size_t i = 0; i < inspection->seen->event_count && inspection->node_count <= MAX_STEPS; i++) {
        const HgEvent *event = &inspection->seen->events[i];
        if (event->kind == EVENT_HEADER) {
            node = (Node){.address = (uint64_t)event->a, .size = event->b, .status = event->c};
        } else if (event->kind == EVENT_LINKS) {
            node.next = (uint64_t)event->a;
            node.prev = (uint64_t)event->b;
            inspection->nodes[inspection->node_count++] = node;
        }
    }
}

static uint64_t end_of(const Node *node)
{
    return node->address + HEADER_BYTES + (uint64_t)node->size;
}

static bool call_went_wrong(Inspection *inspection)
{
    const int64_t *value = inspection->seen->value;
    if (value[VALUE_UNDEFINED] != 0)
        return found(inspection, FLAW_NO_HEAP, "smm.c does not define both mm_malloc and mm_free");
    if (value[VALUE_RETURNED] == 0)
        return found(inspection, FLAW_ENDING, "%s does not return",
                     inspection->op->code == OP_MALLOC ? "mm_malloc" : "mm_free");
    if (inspection->op->code == OP_MALLOC && value[VALUE_RESULT] == 0)
        return found(inspection, inspection->flaw.step == 0 ? FLAW_NO_HEAP : FLAW_POINTERS, "mm_malloc returns NULL");
    return false;
}

static bool first_block_is_foreign(Inspection *inspection)
{
    uint64_t result = (uint64_t)inspection->seen->value[VALUE_RESULT];
    return inspection->flaw.step == 0 && result - HG_BREAK_BASE > HG_BREAK_SPAN &&
           found(inspection, FLAW_NO_HEAP, "the pointer that mm_malloc returns is not in memory from sbrk");
}

static bool rest_is_misplaced(Inspection *inspection)
{
    size_t position = inspection->effect.block;
    const Node *node = &inspection->nodes[position];
    if (inspection->effect.path != PATH_SPLIT || position >= inspection->node_count ||
        node->size != inspection->op->arg[1] || node->next == end_of(node) || node->next - node->address > LARGEST_HEAP)
        return false;
    /* With no new node, the block was not split at all. */
    if (inspection->seen->done && inspection->node_count != inspection->heap.count + 1)
        return false;
    return found(inspection, FLAW_POINTERS,
                 "the block after block %02zu starts %" PRIu64 " bytes after its header, not 25 + %" PRId64,
                 position + 1, node->next - node->address, node->size);
}

static bool headers_differ(Inspection *inspection)
{
    for (size_t i = 0; i < inspection->heap.count; i++) {
        const Block *block = &inspection->heap.blocks[i];
        const Node *node = &inspection->nodes[i];
        if (i >= inspection->node_count)
            return found(inspection, FLAW_LIST, "the next links do not lead to block %02zu", i + 1);
        if (node->size != block->size)
            return found(inspection, FLAW_LIST, "the header of block %02zu does not hold its size, %" PRId64, i + 1,
                         block->size);
        if (node->status != (block->used ? 'o' : 'f'))
            return found(inspection, FLAW_LIST, "the `free` field of block %02zu is not '%c'", i + 1,
                         block->used ? 'o' : 'f');
    }
    return inspection->node_count > inspection->heap.count + 1 &&
           found(inspection, FLAW_LIST, "the list does not end after block %02zu", inspection->heap.count);
}

static bool result_is_misplaced(Inspection *inspection)
{
    uint64_t result = (uint64_t)inspection->seen->value[VALUE_RESULT];
    uint64_t distance = result - inspection->nodes[inspection->effect.block].address;
    size_t number = inspection->effect.block + 1;
    if (inspection->op->code != OP_MALLOC || distance == HEADER_BYTES)
        return false;
    if (distance == 0)
        return found(inspection, FLAW_POINTERS, "mm_malloc returns the header of block %02zu, not its data", number);
    if (distance > LARGEST_HEAP)
        return found(inspection, FLAW_POINTERS, "the pointer that mm_malloc returns is not in block %02zu", number);
    return found(inspection, FLAW_POINTERS,
                 "mm_malloc returns a pointer %" PRIu64 " bytes after the header of block %02zu; its data starts at 25",
                 distance, number);
}

static bool block_is_outside(Inspection *inspection)
{
    uint64_t start = (uint64_t)inspection->seen->value[VALUE_OWN_START];
    uint64_t end = (uint64_t)inspection->seen->value[VALUE_BREAK];
    for (size_t i = 0; i < inspection->heap.count; i++) {
        const Node *node = &inspection->nodes[i];
        if (node->address >= HG_BREAK_BASE && node->address < start)
            return found(inspection, FLAW_BREAK,
                         "block %02zu lies in memory that the C library took from sbrk after start_heap was set",
                         i + 1);
        if (node->address < start || node->address > end)
            return found(inspection, FLAW_BREAK, "block %02zu is not in memory from sbrk", i + 1);
        if (end_of(node) > end)
            return found(inspection, FLAW_BREAK,
                         "block %02zu ends %" PRIu64 " byte(s) past the break: sbrk was asked for too little", i + 1,
                         end_of(node) - end);
    }
    return false;
}

static bool blocks_overlap(Inspection *inspection)
{
    const Node *nodes = inspection->nodes;
    for (size_t i = 0; i < inspection->heap.count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (nodes[i].address < end_of(&nodes[j]) && nodes[j].address < end_of(&nodes[i]))
                return found(inspection, FLAW_POINTERS, "blocks %02zu and %02zu overlap", j + 1, i + 1);
        }
    }
    return false;
}

/* The helpers may be rewritten, so a list that ends in NULL or has no dummy node is accepted. */
static bool back_link_is_wrong(Inspection *inspection)
{
    const Node *nodes = inspection->nodes;
    size_t blocks = inspection->heap.count, count = inspection->node_count;
    for (size_t i = 1; i < blocks; i++) {
        if (nodes[i].prev != nodes[i - 1].address)
            return found(inspection, FLAW_POINTERS, "`prev` of block %02zu does not point at block %02zu", i + 1, i);
    }
    if (count > blocks && nodes[blocks].prev != nodes[blocks - 1].address)
        return found(inspection, FLAW_POINTERS, "head->prev does not point at the last block, %02zu", blocks);
    return count > blocks && nodes[0].prev != nodes[blocks].address &&
           found(inspection, FLAW_POINTERS, "`prev` of block 01 does not point at the dummy head");
}

static bool data_is_damaged(Inspection *inspection)
{
    const HgDamage *damage = &inspection->seen->damage;
    if (damage->kind == HG_DAMAGE_CHANGED && damage->block >= 0 && damage->block < NAMES)
        return found(inspection, FLAW_POINTERS, "byte %" PRId64 " of the data of %s changes while it is in use",
                     damage->offset, hg_block_name(damage->block));
    return !inspection->seen->done && found(inspection, FLAW_POINTERS, "the list or the new block cannot be used");
}

/* Each may rely on those before it having found nothing. */
static bool (*const inspectors[])(Inspection *) = {
    call_went_wrong,  first_block_is_foreign, rest_is_misplaced,  headers_differ,  result_is_misplaced,
    block_is_outside, blocks_overlap,         back_link_is_wrong, data_is_damaged,
};

Flaw inspect_trace(const HgScript *script, const HgTrace *trace)
{
    Inspection inspection = {0};
    for (size_t step = 0; step < script->count; step++) {
        inspection.flaw.step = step;
        inspection.op = &script->ops[step];
        inspection.seen = &trace->steps[step];
        inspection.effect = heap_apply(&inspection.heap, inspection.op);
        read_nodes(&inspection);
        for (size_t i = 0; i < G_N_ELEMENTS(inspectors); i++) {
            if (inspectors[i](&inspection))
                return inspection.flaw;
        }
    }
    return inspection.flaw;
}
