/* Calls a CS2106 allocator for the probe. Students may change mmalloc.h, so this
 * relies on the declared functions alone. Built with -DEXERCISE=1 to 5. */
#include "heapgrade/adapter.h"
#include "operations.h"

#include <stdbool.h>
#include <stdio.h>

#if EXERCISE == 4
int setupHeap(int size, int smallest, int largest);
#define SET_UP(arg) setupHeap((int)(arg)[0], (int)(arg)[1], (int)(arg)[2])
#else
int setupHeap(int size);
#define SET_UP(arg) setupHeap((int)(arg)[0])
#endif

#if EXERCISE == 3 || EXERCISE == 4
void myfree(void *address, int size);
#define FREE_BLOCK(block) myfree(hg_block_address(block), requests[block])
#else
void myfree(void *address);
#define FREE_BLOCK(block) myfree(hg_block_address(block))
#endif

void *mymalloc(int size);
void printHeapMetaInfo(void);
void printHeapStatistic(void);

#if EXERCISE == 5
/* Weak, because ex5_impress.c need not have the detector. */
extern int memOpIntegrity __attribute__((weak));
void memOpStart(void) __attribute__((weak));
void memOpEnd(void) __attribute__((weak));

/* The counter is static. So lower it, and see how far it must rise before the detector complains. */
static int detector_count(void)
{
    enum {
        RANGE = 16
    };
    int integrity = memOpIntegrity;
    int count = RANGE;
    for (int i = 0; i < RANGE; i++)
        memOpEnd();
    for (int rise = 1; rise <= 2 * RANGE; rise++) {
        memOpStart();
        memOpStart();
        memOpIntegrity = 1;
        memOpEnd();
        count -= memOpIntegrity == 1;
    }
    for (int i = 0; i < RANGE; i++)
        memOpEnd();
    memOpIntegrity = integrity;
    return count;
}

static void drive_detector(const HgOp *op, int64_t *value)
{
    bool hidden = &memOpIntegrity == NULL || memOpStart == NULL || memOpEnd == NULL;
    value[VALUE_DETECTOR_HIDDEN] = hidden;
    if (op->code == OP_DETECTOR_START && !hidden)
        memOpStart();
    else if (op->code == OP_DETECTOR_END && !hidden)
        memOpEnd();
    else if (op->code == OP_DETECTOR_COUNT && !hidden)
        value[VALUE_RESULT] = detector_count();
    value[VALUE_INTEGRITY] = &memOpIntegrity != NULL ? memOpIntegrity : 1;
}
#endif

static int requests[HG_MAX_BLOCKS];
static uintptr_t first_break;

/* Filling memory outside the heap could wreck the lists, which can still be judged. */
static size_t bytes_to_fill(const void *address, int request)
{
    uintptr_t start = (uintptr_t)address;
    return start >= first_break && start + (size_t)request <= (uintptr_t)hg_break() ? (size_t)request : 0;
}

void hg_adapter_perform(const HgOp *op, int64_t *value)
{
    void *address = NULL;
    if (op->code == OP_SETUP || op->code == OP_SETUP_LIMITED) {
        first_break = (uintptr_t)hg_break();
        value[VALUE_RESULT] = SET_UP(op->arg);
    } else if (op->code == OP_MALLOC) {
        requests[op->arg[0]] = (int)op->arg[1];
        address = mymalloc((int)op->arg[1]);
        value[VALUE_RESULT] = (int64_t)address;
    } else if (op->code == OP_FREE && hg_block_is_live(op->arg[0])) {
        hg_block_release(op->arg[0]);
        FREE_BLOCK(op->arg[0]);
    } else if (op->code == OP_STATISTICS) {
        printHeapStatistic();
    }
    value[VALUE_RETURNED] = 1;
#if EXERCISE == 5
    drive_detector(op, value);
#endif

    if (op->thread == 0) {
        fputs(META_MARK, stdout);
        printHeapMetaInfo();
    }
    if (op->code == OP_MALLOC)
        hg_block_keep(op->arg[0], address, bytes_to_fill(address, requests[op->arg[0]]));
}
