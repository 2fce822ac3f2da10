/* Calls a Technion allocator for the probe, and reads its statistics after every call. Built with -DPART=1 to 4. */
#include "heapgrade/adapter.h"
#include "operations.h"
#include "restart.h"
#include "student.h"

#include <stdbool.h>

enum {
    MOST_SCATTERED = 4096,
    SCATTERED_SIZE = 32,
    SPACER_SIZE = 1000,
    /* Even a power-of-two bin finds it, and what a split leaves of it is neither small nor enough for the next search.
     */
    FITTING_SIZE = 34000
};

static int64_t skipped_figures;
static bool heap_is_started;

static void read_figures(int64_t *value, int64_t skipped)
{
    size_t (*const functions[FIGURE_COUNT])(void) = {
        STUDENT(num_free_blocks),     STUDENT(num_free_bytes),      STUDENT(num_allocated_blocks),
        STUDENT(num_allocated_bytes), STUDENT(num_meta_data_bytes), STUDENT(size_meta_data),
    };
    for (int figure = 0; figure < FIGURE_COUNT; figure++) {
        value[VALUE_STAGE] = STAGE_FIGURE + figure;
        if (skipped >> figure & 1)
            value[VALUE_FIGURES + figure] = FIGURE_SKIPPED;
        else
            value[VALUE_FIGURES + figure] = functions[figure] != NULL ? (int64_t)functions[figure]() : FIGURE_UNDEFINED;
    }
}

static void *malloc_and_free(int64_t times, size_t size)
{
    void *address = NULL;
    for (int64_t i = 0; i < times; i++) {
        address = STUDENT(malloc)(size);
        STUDENT(free)(address);
    }
    return address;
}

/* Spreads a few fitting blocks evenly among many small ones, by address and by time of free, and asks for them. */
static void *search_among(int64_t count, int64_t *pages)
{
    static void *holes[MOST_SCATTERED];
    for (int64_t i = 0; i < count && i < MOST_SCATTERED; i++) {
        holes[i] = STUDENT(malloc)(i > 0 && i % (count / (SEARCHES + 1)) == 0 ? FITTING_SIZE : SCATTERED_SIZE);
        if (holes[i] == NULL || STUDENT(malloc)(SPACER_SIZE) == NULL)
            return NULL;
    }
    for (int64_t i = 0; i < count && i < MOST_SCATTERED; i++)
        STUDENT(free)(holes[i]);

    void *address = NULL;
    for (int search = 0; search < SEARCHES; search++) {
        hg_pages_watch();
        address = STUDENT(malloc)(SEARCHED_SIZE);
        pages[search] = hg_pages_touched();
        if (address == NULL)
            break;
    }
    return address;
}

static bool is_defined(uint32_t code)
{
    switch (code) {
    case OP_STATISTICS:
        return true;
    case OP_MALLOC:
        return STUDENT(malloc) != NULL;
    case OP_CALLOC:
        return STUDENT(calloc) != NULL;
    case OP_REALLOC:
    case OP_REALLOC_NULL:
        return STUDENT(realloc) != NULL;
    default:
        return STUDENT(free) != NULL && STUDENT(malloc) != NULL;
    }
}

static void *call_student(const HgOp *op, int64_t *value)
{
    int64_t block = op->arg[0];
    size_t size = (size_t)op->arg[1];
    switch (op->code) {
    case OP_MALLOC:
        return STUDENT(malloc)(size);
    case OP_CALLOC:
        return STUDENT(calloc)(size, (size_t)op->arg[2]);
    case OP_REALLOC:
        return hg_block_is_live(block) ? STUDENT(realloc)(hg_block_address(block), size) : NULL;
    case OP_REALLOC_NULL:
        return STUDENT(realloc)(NULL, size);
    case OP_MALLOC_AND_FREE:
        return malloc_and_free(op->arg[0], size);
    case OP_SEARCH_AMONG:
        return search_among(op->arg[0], value + VALUE_PAGES);
    case OP_STATISTICS:
        return NULL;
    case OP_FREE_NULL:
        STUDENT(free)(NULL);
        return NULL;
    default:
        hg_block_release(block);
        if (hg_block_address(block) != NULL)
            STUDENT(free)(hg_block_address(block));
        return NULL;
    }
}

static void watch_block(const HgOp *op, void *address)
{
    size_t size = (size_t)op->arg[1];
    size_t product;
    if (op->code == OP_MALLOC || op->code == OP_REALLOC_NULL)
        hg_block_keep(op->arg[0], size <= HG_BREAK_SPAN ? address : NULL, size);
    else if (op->code == OP_REALLOC && size <= HG_BREAK_SPAN)
        hg_block_moved(op->arg[0], address, size);
    else if (op->code == OP_CALLOC && !__builtin_mul_overflow(size, (size_t)op->arg[2], &product) &&
             product <= HG_BREAK_SPAN)
        hg_block_zeroed(op->arg[0], address, product);
}

void hg_adapter_perform(const HgOp *op, int64_t *value)
{
    if (op->code == OP_SBRK_FAILS || op->code == OP_SBRK_WORKS) {
        hg_break_fail_after(op->code == OP_SBRK_FAILS ? op->arg[0] : -1);
    } else if (op->code == OP_MMAP_FAILS || op->code == OP_MMAP_WORKS) {
        hg_mmap_fail(op->code == OP_MMAP_FAILS);
    } else if (op->code == OP_RESTART) {
        value[VALUE_RESULT] = restart_allocator();
    } else if (op->code == OP_SKIP_STATISTICS) {
        skipped_figures = op->arg[0];
    } else if (!is_defined(op->code)) {
        value[VALUE_STAGE] = STAGE_UNDEFINED;
    } else {
        void *address = call_student(op, value);
        value[VALUE_RESULT] = hg_address(address);
        heap_is_started |= address != NULL;
        /* Read before filling the block: a wrong address could wreck the list. */
        bool wanted = PART > 1 && (heap_is_started || op->code == OP_STATISTICS);
        read_figures(value, wanted ? skipped_figures : -1);
        value[VALUE_STAGE] = STAGE_RETURNED;
        watch_block(op, address);
    }
}
