/* What the layers of a review share. */
#include "walk.h"

static char *describe_call(const HgOp *op)
{
    uint64_t size = (uint64_t)op->arg[1];
    switch (op->code) {
    case OP_MALLOC:
        return g_strdup_printf("malloc(%" PRIu64 ")", size);
    case OP_CALLOC:
        return g_strdup_printf("calloc(%" PRIu64 ", %" PRIu64 ")", size, (uint64_t)op->arg[2]);
    case OP_REALLOC:
        return g_strdup_printf("realloc(%s, %" PRIu64 ")", hg_block_name(op->arg[0]), size);
    case OP_REALLOC_NULL:
        return g_strdup_printf("realloc(NULL, %" PRIu64 ")", size);
    case OP_FREE:
        return g_strdup_printf("free(%s)", hg_block_name(op->arg[0]));
    case OP_FREE_AGAIN:
        return g_strdup_printf("a second free(%s)", hg_block_name(op->arg[0]));
    case OP_FREE_NULL:
        return g_strdup("free(NULL)");
    case OP_STATISTICS:
        return g_strdup("reading the statistics");
    case OP_MALLOC_AND_FREE:
        return g_strdup_printf("repeating free(malloc(%" PRIu64 ")) %" PRId64 " times", size, op->arg[0]);
    case OP_SEARCH_AMONG:
        return g_strdup_printf("malloc(%d) among %" PRId64 " small free blocks", SEARCHED_SIZE, op->arg[0]);
    default:
        return g_strdup("loading your code");
    }
}

Finding *walk_find(Walk *walk, FindingKind kind, CheckSet suspects, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *call = walk->step->started ? describe_call(walk->op) : g_strdup("loading your code");

    Finding *finding = g_new(Finding, 1);
    *finding = (Finding){.kind = kind,
                         .step = walk->index,
                         .suspects = suspects,
                         .history = walk->history | (kind == FOUND_BREAKAGE ? exact_subjects(walk) : 0),
                         .list_was_intact = !(walk->history_before & ONLY(CHECK_LIST)),
                         .is_aftermath = walk->in_aftermath,
                         .message = g_strdup_printf("%s %s", call, text)};
    g_ptr_array_add(walk->review.findings, finding);
    if (kind == FOUND_BREAKAGE)
        walk->stopped = walk->review.derailed = true;
    return finding;
}

void walk_clear_finding(void *element)
{
    Finding *finding = element;
    g_free(finding->message);
    g_free(finding->expected);
    g_free(finding->actual);
    g_clear_pointer(&finding->expected_blocks, g_array_unref);
    g_clear_pointer(&finding->actual_blocks, g_array_unref);
    g_free(finding);
}

bool walk_is_on_heap(const Walk *walk, int64_t address)
{
    return address >= walk->heap_start && address <= (int64_t)HG_BREAK_BASE + hg_break_span();
}

char *walk_describe_address(const Walk *walk, int64_t address)
{
    if (address == 0)
        return g_strdup("NULL");
    if (address >= -4096 && address <= 4096)
        return g_strdup_printf("(void *)%" PRId64, address);
    if (!walk_is_on_heap(walk, address))
        return g_strdup("an address outside the heap");
    return g_strdup_printf("heap offset %" PRId64, address - walk->heap_start);
}

static bool had_event(const Walk *walk, int event_kind, bool failed)
{
    for (size_t i = 0; i < walk->step->event_count; i++) {
        const HgEvent *event = &walk->step->events[i];
        if (event->kind == event_kind && event->a > 0 && (event->b == -1) == failed)
            return true;
    }
    return false;
}

bool walk_was_refused(const Walk *walk, int event_kind)
{
    return had_event(walk, event_kind, true);
}

bool walk_was_granted(const Walk *walk, int event_kind)
{
    return had_event(walk, event_kind, false);
}

const char *figure_name(Figure figure)
{
    static const char *const names[FIGURE_COUNT] = {"_num_free_blocks",      "_num_free_bytes",
                                                    "_num_allocated_blocks", "_num_allocated_bytes",
                                                    "_num_meta_data_bytes",  "_size_meta_data"};
    return names[figure];
}
