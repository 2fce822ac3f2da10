/* Calls mm_malloc and mm_free for the probe, and reports the headers that they leave. */
#define _GNU_SOURCE
#include "heapgrade/adapter.h"
#include "operations.h"

#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>

enum {
    LIBRARY_BYTES = 8192,
    MAIN_STACK_BYTES = 8 << 20
};

typedef struct __attribute__((packed)) Header {
    size_t size;
    char free;
    struct Header *next;
    struct Header *prev;
} Header;

/* Weak, so that a submission without one still loads. */
extern Header *head __attribute__((weak));
void *mm_malloc(size_t size) __attribute__((weak));
void mm_free(void *p) __attribute__((weak));
int smm_main(int argc, char **argv);

static ucontext_t adapter_context, main_context;
static void *own_start;
static const Header *first_block;

static ssize_t suspend_main(void *cookie, char *buffer, size_t size)
{
    (void)cookie, (void)buffer, (void)size;
    swapcontext(&main_context, &adapter_context);
    return 0;
}

static void run_main(void)
{
    static char name[] = "smm", *arguments[] = {name, NULL};
    smm_main(1, arguments);
}

/* Runs main up to its first read, so that any set-up that the student added is done and any clean-up is not.
 * In the real program that read makes the C library raise the break, past start_heap. */
static void set_up(void)
{
    static char stack[MAIN_STACK_BYTES];
    stdin = fopencookie(NULL, "r", (cookie_io_functions_t){.read = suspend_main});
    getcontext(&main_context);
    main_context.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    main_context.uc_link = &adapter_context;
    makecontext(&main_context, run_main, 0);
    swapcontext(&adapter_context, &main_context);
    hg_break_take(LIBRARY_BYTES);
    own_start = hg_break();
}

/* The list's own word is taken where it is plausible, so that a wrong result can be told from a wrong header. */
static const Header *find_first_block(const char *result)
{
    if (&head != NULL && head != NULL && labs((long)result - (long)head->next) <= 2L * HEADER_BYTES)
        return head->next;
    return result != NULL ? (const Header *)(result - HEADER_BYTES) : NULL;
}

static void report_list(void)
{
    const Header *node = first_block;
    for (int count = 0; node != NULL && count <= MAX_STEPS; count++) {
        hg_event(EVENT_HEADER, (int64_t)node, (int64_t)node->size, node->free);
        hg_event(EVENT_LINKS, (int64_t)node->next, (int64_t)node->prev, 0);
        node = node->next != first_block ? node->next : NULL;
    }
}

void hg_adapter_perform(const HgOp *op, int64_t *value)
{
    if (mm_malloc == NULL || mm_free == NULL) {
        value[VALUE_UNDEFINED] = 1;
        return;
    }
    if (own_start == NULL)
        set_up();
    value[VALUE_OWN_START] = (int64_t)own_start;

    void *result = NULL;
    if (op->code == OP_MALLOC) {
        result = mm_malloc((size_t)op->arg[1]);
    } else {
        hg_block_release(op->arg[0]);
        mm_free(hg_block_address(op->arg[0]));
    }
    value[VALUE_RESULT] = (int64_t)result;
    value[VALUE_BREAK] = (int64_t)hg_break();
    value[VALUE_RETURNED] = 1;

    /* Report before filling the block: a wrong result would wreck the headers. */
    if (first_block == NULL)
        first_block = find_first_block(result);
    report_list();
    if (op->code == OP_MALLOC)
        hg_block_keep(op->arg[0], result, (size_t)op->arg[1]);
}
