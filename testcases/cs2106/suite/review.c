/* Reviews setup, allocation and freeing. Each operation is judged against the lists that the student's code printed
 * just before it. If a wrong step leaves the heap sound, the review goes on from the student's heap. So one fault is
 * found only once. */
#include "operations.h"
#include "walk.h"

#include <inttypes.h>
#include <string.h>

enum {
    PAGE_BYTES = 4096,
    INT_BYTES = 4
};

static void lose_track(Walk *walk)
{
    walk->lost = true;
    walk->review.derailed = true;
}

/* Buddy lists show only free partitions, so add the live blocks. The newest block gets the whole gap in which it
 * starts. */
static void add_live_blocks(const Walk *walk, GArray *parts)
{
    for (guint number = 0; number < walk->blocks->len; number++) {
        const Block *block = BLOCK(walk, number);
        if (block->live)
            g_array_append_vals(parts, &(Part){block->offset, block->held, true}, 1);
    }
    parts_sort(parts);
    for (guint i = 0; i < parts->len; i++) {
        Part *part = PART(parts, i);
        if (part->size == 0)
            part->size = (i + 1 < parts->len ? part[1].offset : parts_bytes(walk->heap->parts)) - part->offset;
    }
}

static GArray *observed_parts(const Walk *walk)
{
    GArray *parts = g_array_copy(walk->meta.parts);
    if (walk->policy == POLICY_BUDDY)
        add_live_blocks(walk, parts);
    return parts;
}

static bool holds_live_blocks(const Walk *walk, const GArray *parts)
{
    guint unclaimed = 0;
    for (guint i = 0; i < parts->len; i++)
        unclaimed += PART(parts, i)->used;
    for (guint number = 0; number < walk->blocks->len; number++) {
        const Block *block = BLOCK(walk, number);
        if (!block->live)
            continue;
        const Part *part = parts_find(parts, block->offset);
        if (part == NULL || !part->used || part->size < block->request || unclaimed-- == 0)
            return false;
    }
    return unclaimed == 0;
}

/* Carries on from the student's state if it is sound. */
static void follow(Walk *walk, GArray *observed)
{
    bool same_extent = walk->index == 0 || parts_bytes(observed) == parts_bytes(walk->heap->parts);
    if (!same_extent || !heap_accepts(walk->heap, observed) || !holds_live_blocks(walk, observed)) {
        lose_track(walk);
        return;
    }
    g_array_unref(walk->heap->parts);
    walk->heap->parts = g_array_ref(observed);
}

static void attach_maps(const Walk *walk, Finding *finding, GArray *observed)
{
    finding->expected_parts = g_array_copy(walk->heap->parts);
    finding->actual_parts = g_array_copy(observed);
}

static void compare_lists(const Walk *walk, Finding *finding, GArray *observed)
{
    int top = MAX(walk->meta.top_level, level_of(walk->heap->largest));
    g_autofree char *expected = meta_write_lists(walk->policy, walk->heap->parts, top);
    g_autofree char *actual = meta_write_lists(walk->policy, observed, top);
    finding_compare(finding, expected, actual);
    attach_maps(walk, finding, observed);
}

/* Reports a step that did not finish, or that harmed a live block. */
static bool went_wrong(Walk *walk, Kind kind)
{
    if (walk->step->done && walk->step->damage.kind == HG_DAMAGE_NONE)
        return false;
    if (!walk->misaddressed)
        walk_find(walk, kind, "%s", "")->evidence = walk->step->done ? EVIDENCE_DAMAGE : EVIDENCE_ENDING;
    lose_track(walk);
    return true;
}

static void review_order(Walk *walk, Kind kind)
{
    if (walk->policy != POLICY_BUDDY || walk->lost || walk->disordered || meta_is_ordered(&walk->meta))
        return;
    Finding *finding = walk_find(walk, kind, "A level is not in ascending order of offset");
    compare_lists(walk, finding, walk->meta.parts);
    walk->disordered = walk->lists_suspect = true;
}

static void report_numbers(Finding *finding, const char *before, int64_t expected, int64_t actual, const char *after)
{
    finding->expected = g_strdup_printf("%s%" PRId64 "%s", before, expected, after);
    finding->actual = g_strdup_printf("%s%" PRId64 "%s", before, actual, after);
}

static void review_extent(Walk *walk)
{
    int64_t usable = parts_bytes(walk->heap->parts);
    if (walk->meta.total_size != NOT_PRINTED && walk->meta.total_size != usable) {
        Finding *finding = walk_find(walk, KIND_SETUP, "The total size is not the sum of the first partitions");
        report_numbers(finding, "Total Size = ", usable, walk->meta.total_size, " bytes");
    }
    int64_t taken = walk->step->break_after - walk->start;
    if (walk->start >= (int64_t)HG_BREAK_BASE && taken >= 0 && taken < usable) {
        Finding *finding = walk_find(walk, KIND_SETUP, "The heap reaches beyond the break");
        report_numbers(finding, "", usable, taken, " bytes between the start address and the break");
        lose_track(walk);
    }
    /* Where the largest size exceeds the heap, the handout leaves the top level open. */
    int top = level_of(walk->heap->largest);
    if (walk->policy == POLICY_BUDDY && !(walk->when & WHEN_ROOMY) && walk->meta.top_level != top) {
        Finding *finding = walk_find(walk, KIND_LEVELS, "The top level is not that of the largest partition");
        report_numbers(finding, "A[", top, walk->meta.top_level, "]");
    }
}

static void review_setup(Walk *walk)
{
    const Heap *heap = walk->heap;
    walk->history |= (heap->size > PAGE_BYTES ? WHEN_LARGE : 0U) | (heap->largest > heap->size ? WHEN_ROOMY : 0U);
    walk->when = walk->history | (heap->size % heap->smallest != 0 || heap->size >= 2 * heap->largest ||
                                          (heap->smallest > 1 && (heap->size & heap->smallest) != 0)
                                      ? WHEN_LIMITED
                                      : 0U);
    if (walk->meta.start != NOT_PRINTED)
        walk->start = walk->meta.start;
    if (went_wrong(walk, KIND_SETUP))
        return;
    if (walk->step->value[VALUE_RESULT] == 0) {
        report_numbers(walk_find(walk, KIND_SETUP, "setupHeap says that it failed"), "it returns ", 1, 0, "");
        lose_track(walk);
        return;
    }
    g_autoptr(GArray) observed = observed_parts(walk);
    if (!parts_equal(observed, heap->parts)) {
        compare_lists(walk, walk_find(walk, KIND_SETUP, "setupHeap makes the wrong free partitions"), observed);
        follow(walk, observed);
    }
    review_order(walk, KIND_SETUP);
    if (!walk->lost)
        review_extent(walk);
}

static unsigned request_circumstances(const Walk *walk, int64_t request)
{
    return 2 * request <= walk->heap->smallest ? WHEN_SMALL : 0U;
}

static char *describe_result(const Walk *walk, int64_t address, const GArray *before)
{
    if (address == 0)
        return g_strdup("NULL");
    if (address < walk->start || address >= walk->start + walk->heap->size)
        return g_strdup("an address outside the heap");
    int64_t offset = address - walk->start;
    for (guint i = 0; i < before->len; i++) {
        const Part *part = PART(before, i);
        if (offset < part->offset + part->size)
            return g_strdup_printf("offset %" PRId64 ", in the %s partition of %" PRId64 " bytes at %" PRId64, offset,
                                   part->used ? "occupied" : "free", part->size, part->offset);
    }
    return g_strdup_printf("offset %" PRId64 ", beyond the last partition", offset);
}

static Finding *report_result(Walk *walk, Kind kind, int64_t right, const GArray *before)
{
    int64_t address = walk->step->value[VALUE_RESULT];
    const Part *due = right != 0 ? parts_find(before, right - walk->start) : NULL;
    const Part *taken = address > 0 ? parts_find(before, address - walk->start) : NULL;
    bool tie = due != NULL && taken != NULL && !taken->used && taken->size == due->size;
    const char *wrong = address == 0 ? "fails although there is room"
                        : right == 0 ? "must fail, but returns an address"
                                     : "returns the wrong address";

    Finding *finding = walk_find(walk, tie ? KIND_TIE : kind, "mymalloc(%" PRId64 ") %s", walk->op->arg[1], wrong);
    finding->expected = describe_result(walk, right, before);
    finding->actual = describe_result(walk, address, before);
    if (tie)
        finding->hint = "Both partitions have the same size. Which has the smaller address?";
    return finding;
}

/* Applies the request to the model. Returns what kind of request it is, and in *right the address that it must get. */
static Kind expect_request(Walk *walk, int64_t *right)
{
    int64_t request = walk->op->arg[1];
    int64_t need = heap_need(walk->heap, request);
    const Part *due = heap_choose(walk->heap, request);
    walk->history |= request % INT_BYTES != 0 ? WHEN_TINY : 0U;
    walk->when = walk->history | request_circumstances(walk, request) |
                 (need == walk->heap->largest ? WHEN_LARGEST : 0U) |
                 (due != NULL && due->size == need ? WHEN_EXACT : 0U);
    if (due == NULL)
        return need > walk->heap->largest ? KIND_OVERSIZED : KIND_FULL;
    *right = walk->start + heap_allocate(walk->heap, request);
    return KIND_ALLOCATE;
}

/* Where only the returned address is wrong, the lists and the statistics can still be judged. */
static bool took_right_partition(Walk *walk, int64_t right)
{
    int64_t offset = right - walk->start;
    Block *block = BLOCK(walk, walk->op->arg[0]);
    *block = (Block){true, walk->op->arg[1], offset, parts_find(walk->heap->parts, offset)->size};
    g_autoptr(GArray) observed = observed_parts(walk);
    block->live = parts_equal(observed, walk->heap->parts);
    return block->live;
}

static void review_malloc(Walk *walk)
{
    g_autoptr(GArray) before = g_array_copy(walk->heap->parts);
    int64_t right = 0;
    Kind kind = expect_request(walk, &right);
    int64_t address = walk->step->value[VALUE_RESULT];
    bool returned = walk->step->value[VALUE_RETURNED] != 0;
    bool in_heap = address >= walk->start && address < walk->start + walk->heap->size;

    if (walk->lists_suspect && (!walk->step->done || (address == 0) != (right == 0))) {
        lose_track(walk);
        return;
    }
    if (walk->step->done && address != right && right != 0 && took_right_partition(walk, right)) {
        report_result(walk, kind, right, before)->hint =
            "The right partition was taken. Is the result the heap's base plus its offset, in bytes?";
        walk->misaddressed = true;
        return;
    }
    if (returned && address != right && (!in_heap || right == 0 || !walk->step->done)) {
        report_result(walk, kind, right, before);
        lose_track(walk);
        return;
    }
    if ((address == right || !returned) && went_wrong(walk, kind))
        return;

    Block *block = BLOCK(walk, walk->op->arg[0]);
    *block = (Block){.live = address != 0, .request = walk->op->arg[1], .offset = address - walk->start};
    g_autoptr(GArray) observed = observed_parts(walk);
    if (address != right || !parts_equal(observed, walk->heap->parts)) {
        if (!walk->lists_suspect && address != right)
            attach_maps(walk, report_result(walk, kind, right, before), observed);
        else if (!walk->lists_suspect)
            compare_lists(walk,
                          walk_find(walk, kind, "mymalloc(%" PRId64 ") leaves the wrong partitions", block->request),
                          observed);
        /* After a wrong address, a list allocator's holes are not where the script needs them. A buddy script still
         * works. */
        walk->review.derailed |= walk->policy != POLICY_BUDDY && address != right;
        follow(walk, observed);
    }
    if (block->live && !walk->lost)
        block->held = parts_find(walk->heap->parts, block->offset)->size;
    review_order(walk, KIND_ORDER);
}

static void review_free(Walk *walk)
{
    Block *block = BLOCK(walk, walk->op->arg[0]);
    if (!block->live)
        return;
    block->live = false;
    Part hole = heap_release(walk->heap, block->offset);
    const Part *buddy = parts_find(walk->heap->parts, hole.offset ^ hole.size);
    bool at_limit = hole.size == walk->heap->largest && buddy != NULL && !buddy->used && buddy->size == hole.size;
    Kind kind = hole.size > block->held ? KIND_MERGE : KIND_FREE;
    walk->history |= WHEN_FREED;
    walk->when = walk->history | request_circumstances(walk, block->request) | (at_limit ? WHEN_LARGEST : 0U);
    if (went_wrong(walk, kind))
        return;

    g_autoptr(GArray) observed = observed_parts(walk);
    if (!parts_equal(observed, walk->heap->parts) && walk->misaddressed) {
        lose_track(walk);
    } else if (!parts_equal(observed, walk->heap->parts)) {
        /* Judge myfree only if mymalloc gave the right size and kept the lists in order. A right myfree may rely on
         * both. */
        if (block->held == heap_need(walk->heap, block->request) && !walk->disordered) {
            Finding *finding =
                walk_find(walk, kind, "Freeing the %" PRId64 " bytes at offset %" PRId64 " leaves the wrong partitions",
                          block->request, block->offset);
            compare_lists(walk, finding, observed);
        }
        walk->lists_suspect = true;
        follow(walk, observed);
    }
    review_order(walk, KIND_ORDER);
}

static void review_report(Walk *walk)
{
    walk->when = walk->history;
    walk->history |= WHEN_REPEATED;
    if (walk->step->value[VALUE_RETURNED] != 0)
        review_statistics(walk);
    if (walk->lost || went_wrong(walk, walk->step->value[VALUE_RETURNED] != 0 ? KIND_DISTURBED : KIND_HOLES))
        return;
    g_autoptr(GArray) observed = observed_parts(walk);
    if (!parts_equal(observed, walk->heap->parts)) {
        compare_lists(walk, walk_find(walk, KIND_DISTURBED, "printHeapStatistic changes the heap"), observed);
        lose_track(walk);
    }
}

static void review_step(Walk *walk)
{
    const char *mark = strrchr(walk->step->output, META_MARK[0]);
    walk->call_output =
        g_strndup(walk->step->output, mark != NULL ? (size_t)(mark - walk->step->output) : strlen(walk->step->output));
    walk->meta_output = mark != NULL ? mark + 1 : "";
    walk->meta = meta_read(walk->policy, walk->meta_output);

    if (walk->index == 0)
        review_setup(walk);
    else if (walk->op->code == OP_STATISTICS)
        review_report(walk);
    else if (walk->op->code == OP_MALLOC && !walk->lost)
        review_malloc(walk);
    else if (walk->op->code == OP_FREE && !walk->lost)
        review_free(walk);
    if (walk->step->done && !walk->lost)
        review_wording(walk);

    g_free(walk->call_output);
    meta_clear(&walk->meta);
}

Review review_trace(Policy policy, const HgScript *script, const HgTrace *trace)
{
    g_autoptr(Heap) heap = heap_new(policy, &script->ops[0]);
    g_autoptr(GArray) blocks = g_array_new(FALSE, TRUE, sizeof(Block));
    Walk walk = {.policy = policy, .review.findings = g_ptr_array_new(), .heap = heap, .blocks = blocks};
    walk.start = (int64_t)(script->high_break ? HG_HIGH_BREAK_BASE : HG_BREAK_BASE);
    for (; walk.index < script->count && walk.index <= trace->done; walk.index++) {
        walk.op = &script->ops[walk.index];
        walk.step = &trace->steps[walk.index];
        if (walk.op->code == OP_MALLOC && walk.op->arg[0] >= blocks->len)
            g_array_set_size(blocks, (guint)walk.op->arg[0] + 1);
        review_step(&walk);
    }
    return walk.review;
}
