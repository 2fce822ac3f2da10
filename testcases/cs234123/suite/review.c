/* Judges what holds in every part: which requests succeed, that blocks are usable and disjoint, and that data
 * survives. It then hands the step to the layer of the part. */
#include "walk.h"

static bool asks_for_memory(const HgOp *op)
{
    return op->code == OP_MALLOC || op->code == OP_CALLOC || op->code == OP_REALLOC || op->code == OP_REALLOC_NULL;
}

static bool is_call(const HgOp *op)
{
    return op->code <= OP_STATISTICS || op->code >= OP_MALLOC_AND_FREE;
}

/* Is the product too large for the student's size_t? */
static bool wraps_around(uint64_t count, uint64_t size, uint64_t *total)
{
    return __builtin_mul_overflow(count, size, total) || *total > largest_size();
}

/* Sets the request and the refusal. Returns whether the call must return NULL. */
static bool read_request(Walk *walk)
{
    const HgOp *op = walk->op;
    uint64_t count = op->code == OP_CALLOC ? (uint64_t)op->arg[1] : 1;
    uint64_t size = (uint64_t)op->arg[op->code == OP_CALLOC ? 2 : 1];
    uint64_t total = 0;
    bool must_fail = true;
    if (size == 0)
        walk->refusal = CHECK_ZERO_SIZE;
    else if (size > LARGEST_REQUEST && (count <= 1 || !wraps_around(count, size, &total)))
        walk->refusal = CHECK_TOO_LARGE;
    else if (wraps_around(count, size, &total))
        walk->refusal = CHECK_CALLOC_OVERFLOW;
    else
        must_fail = false;

    walk->request = must_fail || total > (uint64_t)hg_break_span() ? 0 : (int64_t)total;
    if (!must_fail && (total == 0 || total > LARGEST_REQUEST))
        walk->refusal = total == 0 ? CHECK_ZERO_SIZE : CHECK_TOO_LARGE;
    else if (!must_fail && walk_was_refused(walk, HG_EVENT_MMAP) && walk->mmap_is_limited)
        walk->refusal = CHECK_MMAP_FAILURE;
    else if (!must_fail && walk_was_refused(walk, HG_EVENT_SBRK) && walk->sbrk_is_limited)
        walk->refusal = CHECK_SBRK_FAILURE;
    return must_fail;
}

static CheckSet subjects_of_step(const Walk *walk)
{
    CheckSet subjects = walk->refusal != CHECK_COUNT ? ONLY(walk->refusal) : 0;
    subjects |= walk->request == LARGEST_REQUEST ? ONLY(CHECK_LARGEST) : 0;
    subjects |= walk->request % WORD != 0 ? ONLY(CHECK_ALIGNMENT) : 0;
    switch (walk->op->code) {
    case OP_CALLOC:
        return subjects | ONLY(CHECK_CALLOC) | ONLY(CHECK_CALLOC_ZEROES);
    case OP_REALLOC:
        return subjects | (walk->refusal != CHECK_COUNT ? ONLY(CHECK_REALLOC_FAILURE) : CHECKS_REALLOC);
    case OP_REALLOC_NULL:
        return subjects | ONLY(CHECK_REALLOC_NULL);
    case OP_FREE:
    case OP_MALLOC_AND_FREE:
    case OP_SEARCH_AMONG:
        return subjects | ONLY(CHECK_FREE);
    case OP_FREE_AGAIN:
        return ONLY(CHECK_SECOND_FREE);
    case OP_FREE_NULL:
        return ONLY(CHECK_FREE_NULL);
    default:
        return subjects;
    }
}

static const char *hint_for_ending(const Walk *walk)
{
    if (walk_was_refused(walk, HG_EVENT_SBRK) && walk->sbrk_is_limited)
        return "sbrk had just failed. Do you compare the pointer itself with (void *)-1 before you use it?";
    if (walk_was_refused(walk, HG_EVENT_MMAP))
        return walk->mmap_is_limited ? "mmap had just failed. What does it return then?"
                                     : "mmap refused your call. Are its flags, descriptor and offset right?";
    if (walk->op->code == OP_REALLOC && walk->step->value[VALUE_STAGE] == STAGE_CALLING &&
        walk_is_on_heap(walk, walk->old.address) && walk->old.address + walk->request > walk->step->break_after + 4096)
        return "The old block is smaller than the new one. How many bytes do you copy?";
    return NULL;
}

/* A statistics function that crashes or hangs may be at fault itself, or may have met a broken list. */
static void report_ending(Walk *walk, const char *ending)
{
    int64_t figure = walk->step->value[VALUE_STAGE] - STAGE_FIGURE;
    if (figure < 0 || figure >= FIGURE_COUNT) {
        walk_find(walk, FOUND_BREAKAGE, 0, "%s", ending)->hint = hint_for_ending(walk);
    } else if (walk->op->code == OP_STATISTICS) {
        walk_find(walk, FOUND_BREAKAGE, ONLY(CHECK_STATISTICS_EMPTY) | ONLY(CHECK_FREE_BLOCKS + figure),
                  "fails: %s() %s", figure_name((Figure)figure), ending);
    } else {
        walk_find(walk, FOUND_BREAKAGE, ONLY(CHECK_FREE_BLOCKS + figure), "returns, but then %s() %s",
                  figure_name((Figure)figure), ending);
    }
}

static void report_result(Walk *walk, const char *wrong, char *expected)
{
    Finding *finding = walk_find(walk, FOUND_BREAKAGE, 0, "%s", wrong);
    finding->expected = expected;
    finding->actual = walk_describe_address(walk, walk->result);
    if ((walk->result != 0 && walk_was_refused(walk, HG_EVENT_SBRK)) || walk_was_refused(walk, HG_EVENT_MMAP))
        finding->hint = hint_for_ending(walk);
    else if (walk->result == 0 && walk->request == LARGEST_REQUEST)
        finding->hint = "Is 10^8 more than 10^8?";
}

static GArray *live_blocks(const Walk *walk)
{
    GArray *blocks = g_array_new(FALSE, FALSE, sizeof(Block));
    for (guint number = 0; number < walk->blocks->len; number++) {
        const Held *held = HELD(walk, number);
        if (held->is_live && walk_is_on_heap(walk, held->address))
            g_array_append_vals(blocks, &(Block){held->address, held->size, false}, 1);
    }
    return blocks;
}

static void review_overlap(Walk *walk)
{
    for (guint number = 0; number < walk->blocks->len && !walk->stopped; number++) {
        const Held *other = HELD(walk, number);
        if (!other->is_live || number == walk->op->arg[0] || other->address - walk->request >= walk->result ||
            walk->result - other->size >= other->address)
            continue;
        Finding *finding =
            walk_find(walk, FOUND_BREAKAGE, 0, "returns memory that block %s still uses", hg_block_name(number));
        g_autofree char *mine = walk_describe_address(walk, walk->result);
        g_autofree char *theirs = walk_describe_address(walk, other->address);
        finding->expected = g_strdup_printf("a block clear of the %" PRId64 " bytes at %s", other->size, theirs);
        finding->actual = g_strdup_printf("%" PRId64 " bytes at %s", walk->request, mine);
        finding->actual_blocks = live_blocks(walk);
    }
}

static void review_address(Walk *walk)
{
    const int64_t highest_address = INT64_C(1) << 56;
    bool on_heap = walk_is_on_heap(walk, walk->result);
    if (walk->part < 4 && (walk_was_granted(walk, HG_EVENT_MMAP) || walk_was_refused(walk, HG_EVENT_MMAP))) {
        walk_find(walk, FOUND_LAPSE, ONLY(CHECK_ONLY_THE_BREAK), "calls mmap, which only part 4 may do");
        walk->stopped = true;
    } else if (!on_heap && (walk->part < 4 || walk->result < 4096 || walk->result > highest_address)) {
        report_result(walk,
                      walk->refusal != CHECK_COUNT ? "must return NULL when it gets no memory"
                                                   : "returns no part of the heap",
                      g_strdup(walk->refusal != CHECK_COUNT ? "NULL" : "an address below the break"));
    } else if (on_heap && walk->result + walk->request > walk->step->break_after) {
        Finding *finding = walk_find(walk, FOUND_BREAKAGE, 0, "returns a block that reaches beyond the break");
        finding->expected = g_strdup_printf("a block that ends at or below the break, heap offset %" PRId64,
                                            walk->step->break_after - walk->heap_start);
        finding->actual =
            g_strdup_printf("it ends at heap offset %" PRId64, walk->result + walk->request - walk->heap_start);
    } else {
        review_overlap(walk);
    }
}

static void review_alignment(Walk *walk)
{
    bool odd_start = walk->heap_start % WORD != 0;
    CheckSet suspects = ONLY(odd_start ? CHECK_ODD_BREAK : CHECK_ALIGNMENT);
    if (walk->result % WORD != 0) {
        Finding *finding = walk_find(walk, FOUND_LAPSE, suspects, "returns an address that is not a multiple of 4%s",
                                     odd_start ? ", when the break does not start at one" : "");
        finding->expected = g_strdup("address % 4 == 0");
        finding->actual = g_strdup_printf("address %% 4 == %" PRId64, walk->result % WORD);
        finding->hint = odd_start ? "Where was the break before your first sbrk?" : NULL;
    } else if (walk->known->layout.metadata % WORD != 0) {
        walk_find(walk, FOUND_LAPSE, ONLY(CHECK_ALIGNMENT),
                  "puts %" PRId64 " bytes of metadata before the block, so they do not start at a multiple of 4",
                  walk->known->layout.metadata);
    }
}

static void review_request(Walk *walk, bool must_fail)
{
    if (must_fail && walk->result != 0) {
        report_result(walk, "must return NULL", g_strdup("NULL"));
    } else if (walk->result == 0 && walk->refusal == CHECK_COUNT) {
        report_result(walk, "fails although it must succeed", g_strdup("a block"));
    } else if (walk->result != 0 && walk->request == 0) {
        /* calloc(0, n) may return a pointer, of which nothing can be said. */
        walk->stopped = true;
    } else if (walk->result != 0) {
        review_address(walk);
        if (!walk->stopped && walk->part >= 3)
            review_alignment(walk);
    }
}

static void review_damage(Walk *walk)
{
    const HgDamage *damage = &walk->step->damage;
    const char *name = damage->kind != HG_DAMAGE_NONE ? hg_block_name(CLAMP(damage->block, 0, HG_MAX_BLOCKS - 1)) : "";
    if (damage->kind == HG_DAMAGE_NOT_ZERO) {
        Finding *finding = walk_find(walk, FOUND_LAPSE, ONLY(CHECK_CALLOC_ZEROES),
                                     "returns a block whose byte %" PRId64 " is not zero", damage->offset);
        if (walk->op->arg[1] > 1 && damage->offset == walk->op->arg[2])
            finding->hint = "The first element is zero. How many bytes do you clear?";
    } else if (damage->kind == HG_DAMAGE_NOT_MOVED) {
        walk_find(walk, FOUND_LAPSE, CHECKS_FROM(CHECK_REALLOC_MOVE, CHECK_REALLOC_DATA),
                  "loses data: byte %" PRId64 " of the %" PRId64 " that it must keep has changed", damage->offset,
                  MIN(walk->request, walk->old.size));
        walk->in_aftermath = true;
    } else if (damage->kind == HG_DAMAGE_CHANGED) {
        walk_find(walk, FOUND_BREAKAGE, 0, "changes byte %" PRId64 " of block %s, which is in use", damage->offset,
                  name);
    } else if (damage->kind == HG_DAMAGE_UNUSABLE) {
        walk_find(walk, FOUND_BREAKAGE, 0, "leaves block %s in memory that cannot be read and written", name);
    }
}

static void record_block(Walk *walk)
{
    if (walk->op->code == OP_FREE)
        HELD(walk, walk->op->arg[0])->is_live = false;
    else if (asks_for_memory(walk->op) && walk->result != 0)
        *HELD(walk, walk->op->arg[0]) = (Held){walk->result, walk->request, true, walk->op->code == OP_REALLOC};
}

/* Returns false for an operation on a block that was never granted, which the adapter leaves out. */
static bool start_step(Walk *walk)
{
    const HgOp *op = walk->op;
    bool has_old = op->code == OP_REALLOC || op->code == OP_FREE || op->code == OP_FREE_AGAIN;
    if ((has_old || asks_for_memory(op)) && op->arg[0] >= walk->blocks->len)
        g_array_set_size(walk->blocks, (guint)op->arg[0] + 1);
    walk->old = has_old ? *HELD(walk, op->arg[0]) : (Held){0};
    walk->request = 0;
    walk->refusal = CHECK_COUNT;
    walk->result = walk->step->value[VALUE_RESULT];
    return !has_old || walk->old.address != 0;
}

static void review_call(Walk *walk, const char *ending)
{
    bool must_fail = asks_for_memory(walk->op) && read_request(walk);
    if (exact_is_unspecified(walk)) {
        walk->stopped = true;
        return;
    }
    walk->history |= subjects_of_step(walk);

    int64_t stage = walk->step->value[VALUE_STAGE];
    if (stage == STAGE_UNDEFINED)
        walk_find(walk, FOUND_BREAKAGE, 0, "cannot be called: the file does not define that function");
    if (stage >= STAGE_RETURNED && asks_for_memory(walk->op))
        review_request(walk, must_fail);
    if (!walk->stopped)
        review_damage(walk);
    if (!walk->stopped && !walk->step->done)
        report_ending(walk, ending);
    if (walk->stopped)
        return;

    if (walk->part == 4)
        loose_review(walk);
    else if (walk->part > 1)
        exact_review(walk);
    record_block(walk);
}

Review review_trace(const Knowledge *known, const HgScript *script, const HgTrace *trace)
{
    g_autoptr(GArray) blocks = g_array_new(FALSE, TRUE, sizeof(Held));
    Walk walk = {.known = known,
                 .part = known->layout.part,
                 .review.findings = g_ptr_array_new_with_free_func(walk_clear_finding),
                 .blocks = blocks,
                 .heap_start = (int64_t)HG_BREAK_BASE + script->break_offset,
                 .history = ONLY(CHECK_MALLOC) | ONLY(CHECK_DISJOINT)};
    walk.history |= walk.heap_start % WORD != 0 ? ONLY(CHECK_ODD_BREAK) : 0;
    walk.break_before = walk.heap_start;
    walk.stopped = walk.review.derailed = trace->over_budget;
    exact_start(&walk);
    loose_start(&walk);

    for (; walk.index < script->count && !walk.stopped; walk.index++) {
        walk.op = &script->ops[walk.index];
        walk.step = &trace->steps[walk.index];
        walk.history_before = walk.history;
        const char *ending = trace->ending != NULL ? trace->ending : "did not finish";
        if (walk.op->code == OP_SBRK_FAILS || walk.op->code == OP_SBRK_WORKS)
            walk.sbrk_is_limited = walk.op->code == OP_SBRK_FAILS;
        if (walk.op->code == OP_MMAP_FAILS || walk.op->code == OP_MMAP_WORKS)
            walk.mmap_is_limited = walk.op->code == OP_MMAP_FAILS;
        if (is_call(walk.op) && start_step(&walk))
            review_call(&walk, ending);
        else if (!walk.step->done)
            walk_find(&walk, FOUND_BREAKAGE, 0, "%s", ending);
        walk.break_before = walk.step->break_after;
    }
    exact_clear(&walk);
    loose_clear(&walk);
    return walk.review;
}

void review_clear(Review *review)
{
    g_clear_pointer(&review->findings, g_ptr_array_unref);
}
