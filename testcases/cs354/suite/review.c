/* Owns the walk, and what must hold wherever blocks go: they are usable, apart and intact. */
#include "walk.h"

#include <inttypes.h>

enum {
    /* One operation that prints this much is not tracing: it is in a loop. */
    ENDLESS_OUTPUT = 64 << 10,
    FEWEST_STEPS_BEFORE_CUT = 100
};

#define FEATURES_OF_ANY_FREE                                                                                           \
    (FEATURE(CHECK_NO_COALESCE) | FEATURE(CHECK_COALESCE_LEFT) | FEATURE(CHECK_COALESCE_RIGHT) |                       \
     FEATURE(CHECK_COALESCE_BOTH) | FEATURE(CHECK_FENCE_START) | FEATURE(CHECK_FENCE_END) | FEATURE(CHECK_NO_SPLIT))

bool op_allocates(const HgOp *op)
{
    return op->code == OP_MALLOC || op->code == OP_CALLOC || op->code == OP_REALLOC || op->code == OP_REALLOC_NULL;
}

int64_t op_request(const HgOp *op)
{
    return op->code == OP_CALLOC ? op->arg[1] * op->arg[2] : op->arg[1];
}

static void finding_free(void *pointer)
{
    Finding *finding = pointer;
    g_free(finding->message);
    g_free(finding->expected);
    g_free(finding->actual);
    heap_free(finding->before);
    g_free(finding);
}

static Finding *add_finding(Walk *walk, FindingKind kind, Check check)
{
    if (kind == FINDING_PLAIN && (walk->charged & FEATURE(check)) != 0)
        return NULL;
    walk->charged |= kind == FINDING_PLAIN ? FEATURE(check) : 0;
    Finding *finding = g_new(Finding, 1);
    *finding = (Finding){.kind = kind, .check = check, .suspects = walk->history | FEATURE(check), .step = walk->index};
    g_ptr_array_add(walk->review.findings, finding);
    return finding;
}

Finding *walk_find(Walk *walk, FindingKind kind, Check check, const char *format, ...)
{
    Finding *finding = add_finding(walk, kind, check);
    va_list arguments;
    va_start(arguments, format);
    if (finding != NULL)
        finding->message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return finding;
}

void walk_stop_following(Walk *walk)
{
    g_clear_pointer(&walk->heap, heap_free);
}

#define find_corruption(walk, ...) walk_find(walk, FINDING_CORRUPT, CHECK_MIXED_WORKLOAD, __VA_ARGS__)

static void add_chunk(Walk *walk, Growth growth)
{
    for (guint i = 0; i < walk->chunks->len; i++) {
        Growth *chunk = &g_array_index(walk->chunks, Growth, i);
        if (chunk->start + chunk->size == growth.start) {
            chunk->size += growth.size;
            return;
        }
    }
    g_array_append_val(walk->chunks, growth);
}

static bool is_in_chunk(const Walk *walk, int64_t address, int64_t size)
{
    for (guint i = 0; i < walk->chunks->len; i++) {
        const Growth *chunk = &g_array_index(walk->chunks, Growth, i);
        if (address >= chunk->start && address <= chunk->start + chunk->size - size)
            return true;
    }
    return false;
}

static bool result_is_safe(Walk *walk)
{
    const char *name = hg_block_name(walk->op->arg[0]);
    int64_t address = walk->step->value[VALUE_ADDRESS];
    int64_t request = op_request(walk->op);
    if (request == 0)
        return true;
    if (address == 0) {
        find_corruption(walk, "The request for block %s returned NULL, though sbrk had memory to give.", name);
        return false;
    }
    if (!is_in_chunk(walk, address, request)) {
        find_corruption(walk, "Block %s does not lie within the memory that your allocator got from sbrk.", name);
        return false;
    }
    for (guint i = 0; i < walk->blocks->len; i++) {
        const Block *other = BLOCK(walk, i);
        if (!other->live || i == walk->op->arg[0] || other->request == 0 ||
            address >= other->address + other->request || other->address >= address + request)
            continue;
        Finding *finding =
            find_corruption(walk, "Block %s overlaps block %s, which is in use.", name, hg_block_name(i));
        finding->actual = g_strdup_printf(
            "%s: %" PRId64 " bytes at heap+%" PRId64 "; %s: %" PRId64 " bytes at heap+%" PRId64, name, request,
            address - walk->origin, hg_block_name(i), other->request, other->address - walk->origin);
        return false;
    }
    return true;
}

static void release(Walk *walk)
{
    BLOCK(walk, walk->op->arg[0])->live = false;
    walk->history |= walk->heap != NULL ? heap_release(walk->heap, walk->op->arg[0]) : FEATURES_OF_ANY_FREE;
}

static void keep_block(Walk *walk)
{
    int64_t block = walk->op->arg[0];
    if (block >= walk->blocks->len)
        g_array_set_size(walk->blocks, (guint)block + 1);
    *BLOCK(walk, block) = (Block){true, walk->step->value[VALUE_ADDRESS], op_request(walk->op)};
}

/* A stray write can clear the value, and later steps count on a finished request's block. */
static bool has_returned(const HgStep *step)
{
    return step->done || step->value[VALUE_RETURNED] != 0;
}

static bool review_request(Walk *walk, Growth growth)
{
    int64_t request = op_request(walk->op);
    walk->history |= request <= 8 ? FEATURE(CHECK_SMALL_REQUEST) : 0;
    if (walk->op->code != OP_MALLOC)
        walk->history |= FEATURE(walk->op->code == OP_CALLOC ? CHECK_CALLOC : CHECK_REALLOC);
    /* It may return NULL, or an object of any size. */
    if (request == 0)
        walk_stop_following(walk);

    Part passed_over = {0};
    placement_expect(walk, growth, &passed_over);
    if (!has_returned(walk->step)) {
        walk->history |= walk->op->code == OP_REALLOC ? FEATURES_OF_ANY_FREE : 0;
        return true;
    }
    if (!result_is_safe(walk))
        return false;
    if (walk->step->value[VALUE_ADDRESS] % 8 != 0)
        walk_find(walk, FINDING_PLAIN, CHECK_ALLOCATE, "The address of block %s is not a multiple of 8.",
                  hg_block_name(walk->op->arg[0]));
    placement_review_growth(walk, growth);
    placement_review(walk, growth, &passed_over);
    keep_block(walk);
    return true;
}

static bool is_lone_hole(const Walk *walk, const Block *block)
{
    const Part *part = heap_part_at(walk->heap, block->address);
    return part != NULL && part->kind == PART_HOLE && part->start == block->address &&
           part->size < layout_size_of(walk->layout, block->request) + walk->layout->tags + MUST_SPLIT_BYTES;
}

/* The handout asks only that the allocator survives, so any safe heap will do afterwards. */
static void review_wrong_free(Walk *walk)
{
    bool again = walk->op->code == OP_FREE_AGAIN;
    walk->history |= FEATURE(again ? CHECK_DOUBLE_FREE : CHECK_INVALID_FREE);
    if (again && walk->heap != NULL && !is_lone_hole(walk, BLOCK(walk, walk->op->arg[0])))
        walk->review.unmarked = true;
    walk_stop_following(walk);
}

static void review_conduct(Walk *walk)
{
    if (walk->step->value[VALUE_NESTED])
        walk_find(walk, FINDING_PLAIN, CHECK_NO_MALLOC_INSIDE, "Your %s calls malloc or calloc for memory of its own.",
                  walk->op->code == OP_FREE ? "free" : "malloc");

    bool may_complain = (walk->history & (FEATURE(CHECK_DOUBLE_FREE) | FEATURE(CHECK_INVALID_FREE))) != 0 ||
                        (op_allocates(walk->op) && op_request(walk->op) == 0) ||
                        (walk->op->code == OP_FREE && BLOCK(walk, walk->op->arg[0])->request == 0);
    bool on_output = walk->step->output[0] != '\0';
    /* What a step says as it dies, such as a failed assertion, belongs to that fault. */
    if (may_complain || !walk->step->done || (!on_output && walk->step->errors[0] == '\0'))
        return;
    Finding *finding = walk_find(walk, FINDING_PLAIN, CHECK_NO_DEBUG_PRINTS, "Your allocator prints on standard %s.",
                                 on_output ? "output" : "error");
    if (finding != NULL) {
        const char *text = on_output ? walk->step->output : walk->step->errors;
        text += strspn(text, "\n");
        finding->expected = g_strdup("no output");
        finding->actual = text[0] != '\0' ? g_strndup(text, strcspn(text, "\n")) : g_strdup("an empty line");
    }
}

static bool review_contents(Walk *walk)
{
    HgDamageKind damage = walk->step->damage.kind;
    if (damage == HG_DAMAGE_NOT_ZERO || damage == HG_DAMAGE_NOT_MOVED) {
        add_finding(walk, FINDING_PLAIN, damage == HG_DAMAGE_NOT_ZERO ? CHECK_CALLOC : CHECK_REALLOC);
    } else if (damage == HG_DAMAGE_CHANGED) {
        add_finding(walk, FINDING_CORRUPT, CHECK_MIXED_WORKLOAD);
        return false;
    }
    if (walk->step->value[VALUE_FOREIGN_CHANGED] == 0)
        return true;
    walk->history |= FEATURE(CHECK_FOREIGN_SBRK);
    find_corruption(walk, "Your allocator wrote to heap+%" PRIu64 ", which another library got from sbrk.",
                    (uint64_t)walk->step->value[VALUE_FOREIGN_CHANGED] - (uint64_t)walk->origin);
    return false;
}

static bool review_step(Walk *walk)
{
    Growth growth = growth_of(walk->step);
    if (growth.size != 0)
        add_chunk(walk, growth);
    if (op_allocates(walk->op)) {
        if (!review_request(walk, growth))
            return false;
    } else if (walk->op->code == OP_FREE) {
        release(walk);
        if (growth.size != 0 && walk->heap != NULL)
            heap_grow(walk->heap, growth);
    } else if (walk->op->code == OP_UNREADABLE_PAGE) {
        walk->history |= walk->op->arg[0] == 0 ? FEATURE(CHECK_FENCE_START) : 0;
    } else if (walk->op->code != OP_FOREIGN_SBRK) {
        review_wrong_free(walk);
    }
    review_conduct(walk);
    return review_contents(walk);
}

/* Prints that add up to the output limit cut a long script short, but say nothing about the heap. A flood at the
 * start would leave nothing judged, so it is no excuse. */
static void review_ending(Walk *walk, const HgTrace *trace)
{
    size_t printed = strlen(walk->step->output) + strlen(walk->step->errors);
    if (strstr(trace->ending, "run_output_kb") == NULL || printed >= ENDLESS_OUTPUT ||
        trace->done < FEWEST_STEPS_BEFORE_CUT || (walk->charged & FEATURE(CHECK_NO_DEBUG_PRINTS)) == 0)
        add_finding(walk, FINDING_CORRUPT, CHECK_MIXED_WORKLOAD);
}

/* Concurrent steps take effect in an unknown order. So their chunks and frees count from the
 * start, and a block that is made and freed among them is left to the probe's check of its contents. */
static void enter_concurrency(Walk *walk, const HgScript *script, const HgTrace *trace)
{
    walk_stop_following(walk);
    g_array_set_size(walk->chunks, 0);
    int64_t top = walk->origin;
    for (size_t i = 0; i < script->count; i++)
        top += MAX(growth_of(&trace->steps[i]).size, 0);
    add_chunk(walk, (Growth){walk->origin, top - walk->origin});
    for (size_t i = walk->index; i < script->count && script->ops[i].thread != 0; i++) {
        const HgOp *op = &script->ops[i];
        if ((op->code == OP_FREE || op->code == OP_REALLOC) && op->arg[0] < walk->blocks->len)
            BLOCK(walk, op->arg[0])->live = false;
    }
}

static bool is_short_lived(const HgScript *script, size_t step)
{
    for (size_t i = step + 1; i < script->count && script->ops[i].thread != 0; i++) {
        const HgOp *op = &script->ops[i];
        if ((op->code == OP_FREE || op->code == OP_REALLOC) && op->arg[0] == script->ops[step].arg[0])
            return true;
    }
    return false;
}

static bool review_concurrent_step(Walk *walk, const HgScript *script, const HgTrace *trace)
{
    if (walk->index == 0 || walk->op[-1].thread == 0)
        enter_concurrency(walk, script, trace);
    if (op_allocates(walk->op) && has_returned(walk->step) && !is_short_lived(script, walk->index)) {
        if (!result_is_safe(walk))
            return false;
        keep_block(walk);
    }
    if (walk->step->damage.kind == HG_DAMAGE_NONE || walk->step->damage.kind == HG_DAMAGE_UNUSABLE)
        return true;
    add_finding(walk, FINDING_CORRUPT, CHECK_MIXED_WORKLOAD);
    return false;
}

Review review_trace(const Layout *layout, const HgScript *script, const HgTrace *trace)
{
    g_autoptr(GArray) blocks = g_array_new(FALSE, TRUE, sizeof(Block));
    g_autoptr(GArray) chunks = g_array_new(FALSE, FALSE, sizeof(Growth));
    Walk walk = {.layout = layout, .heap = heap_new(layout), .blocks = blocks, .chunks = chunks};
    walk.review.findings = g_ptr_array_new_with_free_func(finding_free);
    walk.origin = (int64_t)HG_BREAK_BASE + script->break_offset;
    walk.history = FEATURE(CHECK_ALLOCATE) | FEATURE(CHECK_MIXED_WORKLOAD);
    walk.history |= layout->needs_margin && script->break_offset == 0 ? FEATURE(CHECK_FENCE_START) : 0;
    walk.history |= script->tight_break ? FEATURE(CHECK_FENCE_END) : 0;

    for (; walk.index < script->count; walk.index++) {
        walk.op = &script->ops[walk.index];
        walk.step = &trace->steps[walk.index];
        if (!(walk.op->thread != 0 ? review_concurrent_step(&walk, script, trace) : review_step(&walk)))
            break;
        if (trace->ending != NULL && (walk.index >= trace->done || walk.index + 1 == script->count)) {
            review_ending(&walk, trace);
            break;
        }
    }
    heap_free(walk.heap);
    return walk.review;
}

const Finding *review_corruption(const Review *review)
{
    for (guint i = 0; i < review->findings->len; i++) {
        const Finding *finding = review->findings->pdata[i];
        if (finding->kind == FINDING_CORRUPT)
            return finding;
    }
    return NULL;
}

void review_clear(Review *review)
{
    g_clear_pointer(&review->findings, g_ptr_array_unref);
}
