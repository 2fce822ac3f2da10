/* Calls a CS354 allocator for the probe, through its four C functions alone. The
 * build renames them to student_malloc and so on, which keeps the C library off its heap. */
#include "heapgrade/adapter.h"
#include "operations.h"

#include <stdlib.h>
#include <string.h>

void *student_malloc(size_t size);
void student_free(void *ptr);
void *student_calloc(size_t count, size_t size);
void *student_realloc(void *ptr, size_t size);

enum {
    DECOY_WORDS = 128
};

typedef struct {
    const unsigned char *start;
    size_t size;
    unsigned char value;
} Foreign;

static Foreign foreign[MOST_FOREIGN_CALLS];
static size_t foreign_count;

/* Early, because a constructor of the student's may read these. Later editions of the lab know MALLOCPOLICY. */
__attribute__((constructor(101))) static void set_environment(void)
{
    setenv("MALLOCVERBOSE", "NO", 1);
    setenv("MALLOCPOLICY", "BESTFIT", 1);
}

#ifdef WATCH_NESTING
/* The build makes the student's malloc and calloc weak, and keeps them under these names too.
 * So each call, even one from the student's own code, comes through the two functions below. */
void *original_malloc(size_t size);
void *original_calloc(size_t count, size_t size);

static int64_t *nested;
static int calls_allowed;
static void *break_at_last_call;

static void watch_nesting(const HgOp *op, int64_t *value)
{
    nested = op->code == OP_MALLOC || op->code == OP_FREE ? &value[VALUE_NESTED] : NULL;
    calls_allowed = op->code == OP_MALLOC;
    break_at_last_call = hg_break();
}

static void note_malloc(void)
{
    /* Trying the request again, once the heap has grown, takes no memory for the allocator itself. */
    if (hg_break() != break_at_last_call)
        calls_allowed = 1;
    break_at_last_call = hg_break();
    if (calls_allowed-- <= 0 && nested != NULL)
        *nested = 1;
}

void *student_malloc(size_t size)
{
    note_malloc();
    return original_malloc(size);
}

void *student_calloc(size_t count, size_t size)
{
    if (nested != NULL)
        *nested = 1;
    return original_calloc(count, size);
}
#else
#define watch_nesting(op, value) ((void)0)
#endif

static void take_foreign(size_t size, unsigned char value)
{
    unsigned char *start = memset(hg_break_take(size), value, size);
    foreign[foreign_count++] = (Foreign){start, size, value};
}

static const unsigned char *changed_foreign_byte(void)
{
    for (const Foreign *taken = foreign; taken < foreign + foreign_count; taken++) {
        for (size_t i = 0; i < taken->size; i++) {
            if (taken->start[i] != taken->value)
                return &taken->start[i];
        }
    }
    return NULL;
}

static void free_middle(void *memory, size_t size, int value)
{
    memset(memory, value, size);
    student_free((char *)memory + size / 16 * 8);
}

static void free_wrongly(const HgOp *op)
{
    static int64_t in_static[DECOY_WORDS];
    int64_t on_stack[DECOY_WORDS];
    if (op->code == OP_FREE_AGAIN) {
        student_free(hg_block_address(op->arg[0]));
    } else if (op->code == OP_FREE_NULL) {
        student_free(NULL);
    } else if (op->code == OP_FREE_STATIC || op->code == OP_FREE_GARBAGE) {
        free_middle(in_static, sizeof in_static, op->code == OP_FREE_GARBAGE ? 0x5a : 0);
    } else if (op->code == OP_FREE_STACK) {
        free_middle(on_stack, sizeof on_stack, 0);
    } else if (op->code == OP_FREE_INSIDE) {
        hg_block_release(op->arg[0]);
        free_middle(hg_block_address(op->arg[0]), hg_block_size(op->arg[0]), 0);
    } else {
        student_free((void *)0x10000);
    }
}

static void *call_student(const HgOp *op)
{
    size_t size = (size_t)op->arg[1];
    switch (op->code) {
    case OP_MALLOC:
        return student_malloc(size);
    case OP_CALLOC:
        return student_calloc(size, (size_t)op->arg[2]);
    case OP_REALLOC_NULL:
        return student_realloc(NULL, size);
    case OP_REALLOC:
        hg_block_release(op->arg[0]);
        return student_realloc(hg_block_address(op->arg[0]), size);
    case OP_FREE:
        hg_block_release(op->arg[0]);
        student_free(hg_block_address(op->arg[0]));
        return NULL;
    default:
        free_wrongly(op);
        return NULL;
    }
}

void hg_adapter_perform(const HgOp *op, int64_t *value)
{
    void *address = NULL;
    watch_nesting(op, value);
    if (op->code == OP_FOREIGN_SBRK)
        take_foreign((size_t)op->arg[0], (unsigned char)op->arg[1]);
    else if (op->code == OP_UNREADABLE_PAGE)
        hg_break_leave_guard((size_t)op->arg[0]);
    else
        address = call_student(op);
    value[VALUE_ADDRESS] = hg_address(address);
    value[VALUE_RETURNED] = 1;

    if (op->code == OP_MALLOC || op->code == OP_REALLOC_NULL)
        hg_block_keep(op->arg[0], address, (size_t)op->arg[1]);
    else if (op->code == OP_CALLOC)
        hg_block_zeroed(op->arg[0], address, (size_t)(op->arg[1] * op->arg[2]));
    else if (op->code == OP_REALLOC)
        hg_block_moved(op->arg[0], address, (size_t)op->arg[1]);
    value[VALUE_FOREIGN_CHANGED] = hg_address(changed_foreign_byte());
}
