/* An allocator's whole state is its heap and its global variables, so a copy of the module's data restores it. */
#define _DEFAULT_SOURCE 1
#include "restart.h"
#include "heapgrade/adapter.h"

#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    PAGE = 4096,
    LARGEST_DATA = 1 << 20,
    MOST_BLOCKS = 2048
};

/* The linker points this at the module's own ELF header. */
extern const ElfW(Ehdr) __ehdr_start __attribute__((visibility("hidden")));

static char *data;
static size_t data_size;
static char *copy;

/* The writable segment, less the part that the loader has made read-only. */
static void find_data(void)
{
    char *module = (char *)&__ehdr_start;
    const ElfW(Phdr) *segments = (const ElfW(Phdr) *)(module + __ehdr_start.e_phoff);
    size_t start = 0, end = 0;
    for (const ElfW(Phdr) *segment = segments; segment < segments + __ehdr_start.e_phnum; segment++) {
        if (segment->p_type == PT_LOAD && (segment->p_flags & PF_W)) {
            start = segment->p_vaddr > start ? segment->p_vaddr : start;
            end = segment->p_vaddr + segment->p_memsz;
        } else if (segment->p_type == PT_GNU_RELRO && segment->p_vaddr + segment->p_memsz > start) {
            start = segment->p_vaddr + segment->p_memsz;
        }
    }
    data = module + start;
    data_size = end - start;
}

bool restart_allocator(void)
{
    if (copy == NULL) {
        find_data();
        /* What a static constructor has put on the heap would be lost. */
        if (hg_break() != (void *)HG_BREAK_BASE || data_size > LARGEST_DATA || (copy = malloc(data_size)) == NULL)
            return false;
        memcpy(copy, data, data_size);
        return true;
    }
    memcpy(data, copy, data_size);
    for (int block = 0; block < MOST_BLOCKS; block++) {
        if (hg_block_address(block) != NULL)
            hg_block_keep(block, NULL, 0);
    }
    hg_break_fail_after(-1);
    hg_mmap_fail(false);
    if (brk((void *)HG_BREAK_BASE) != 0)
        return false;
    memset((void *)HG_BREAK_BASE, 0, PAGE);
    return true;
}
