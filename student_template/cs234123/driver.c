/* Performs the calls on standard input, one a line, with your allocator:
 *
 *     malloc a 100      calloc b 4 25      realloc a 200      realloc-null c 8
 *     free a            free-again a       free-null          statistics
 *
 * It fills each block and checks the contents after every call. What it prints is the same for every right
 * solution. With -v it adds what depends on your layout: each address, and all six statistics after each call. */
#include "student.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BLOCKS = 4096,
    LONGEST_WORD = 32
};

typedef struct {
    char name[LONGEST_WORD];
    unsigned char *address;
    size_t size;
    bool is_live;
} Block;

static Block blocks[MOST_BLOCKS];
static size_t block_count;
static unsigned char *first_address;
static bool verbose;

_Noreturn static void die(const char *problem, const char *subject)
{
    fflush(stdout);
    fprintf(stderr, "\ndriver: %s: %s\n", problem, subject);
    exit(2);
}

#define CALL(name) (STUDENT(name) != NULL ? STUDENT(name) : (die("your file does not define", #name), STUDENT(name)))

static Block *block_named(const char *name, bool is_new)
{
    for (size_t i = 0; i < block_count; i++) {
        if (strcmp(blocks[i].name, name) == 0)
            return &blocks[i];
    }
    if (!is_new || block_count == MOST_BLOCKS)
        die(is_new ? "too many blocks" : "no such block", name);
    snprintf(blocks[block_count].name, LONGEST_WORD, "%s", name);
    return &blocks[block_count++];
}

static unsigned char pattern(const Block *block, size_t index)
{
    return (unsigned char)(1 + ((size_t)(block - blocks) * 37 + index) % 251);
}

static bool holds_pattern(const Block *block, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (block->address[i] != pattern(block, i))
            return false;
    }
    return true;
}

static void keep(Block *block, unsigned char *address, size_t size)
{
    block->address = address;
    block->size = size;
    block->is_live = address != NULL;
    if (address == NULL)
        return;
    first_address = first_address != NULL ? first_address : address;
    if (verbose)
        printf(" (at %+td)", (ptrdiff_t)((uintptr_t)address - (uintptr_t)first_address));
    for (size_t i = 0; i < size; i++)
        address[i] = pattern(block, i);
}

static void allocate(Block *block, unsigned char *address, size_t size, bool must_be_zero)
{
    printf(address == NULL ? "NULL" : "a block");
    bool is_zero = true;
    for (size_t i = 0; must_be_zero && address != NULL && i < size; i++)
        is_zero &= address[i] == 0;
    if (must_be_zero && address != NULL)
        printf(is_zero ? ", all zero" : ", NOT all zero");
    keep(block, address, size);
}

static void resize(Block *block, size_t size)
{
    unsigned char *address = CALL(realloc)(block->is_live ? block->address : NULL, size);
    if (address == NULL) {
        printf("NULL");
        return;
    }
    block->address = address;
    printf(!block->is_live || holds_pattern(block, size < block->size ? size : block->size) ? "data kept"
                                                                                            : "data LOST");
    keep(block, address, size);
}

static void release(Block *block)
{
    if (block != NULL)
        block->is_live = false;
    CALL(free)(block != NULL ? block->address : NULL);
    printf("done");
}

static void perform(const char *line)
{
    char verb[LONGEST_WORD] = "", name[LONGEST_WORD] = "";
    size_t first = 0, second = 0;
    int words = sscanf(line, "%31s %31s %zu %zu", verb, name, &first, &second);
    if (words == 3 && strcmp(verb, "malloc") == 0)
        allocate(block_named(name, true), CALL(malloc)(first), first, false);
    else if (words == 4 && strcmp(verb, "calloc") == 0)
        allocate(block_named(name, true), CALL(calloc)(first, second), first * second, true);
    else if (words == 3 && strcmp(verb, "realloc-null") == 0)
        allocate(block_named(name, true), CALL(realloc)(NULL, first), first, false);
    else if (words == 3 && strcmp(verb, "realloc") == 0)
        resize(block_named(name, false), first);
    else if (words == 2 && (strcmp(verb, "free") == 0 || strcmp(verb, "free-again") == 0))
        release(block_named(name, false));
    else if (words == 1 && strcmp(verb, "free-null") == 0)
        release(NULL);
    else if (words == 1 && strcmp(verb, "statistics") == 0)
        printf("%zu blocks, %zu free", CALL(num_allocated_blocks)(), CALL(num_free_blocks)());
    else
        die("not a call that this driver knows (heapgrade replay can also make sbrk fail)", line);
}

static void report(void)
{
    for (size_t i = 0; i < block_count; i++) {
        if (blocks[i].is_live && !holds_pattern(&blocks[i], blocks[i].size))
            printf(", block %s is DAMAGED", blocks[i].name);
    }
    printf("\n");
    if (verbose && STUDENT(size_meta_data) != NULL)
        printf("    free: %zu blocks, %zu bytes; all: %zu blocks, %zu bytes; metadata: %zu bytes, %zu each\n",
               CALL(num_free_blocks)(), CALL(num_free_bytes)(), CALL(num_allocated_blocks)(),
               CALL(num_allocated_bytes)(), CALL(num_meta_data_bytes)(), CALL(size_meta_data)());
}

/* Reads the next line without its comment and outer spaces. Dropping zero and high bytes also drops a byte-order
 * mark and makes sense of UTF-16. Returns false at the end of the input. */
static bool read_line(char *line, size_t capacity)
{
    size_t length = 0;
    bool in_comment = false;
    int byte;
    while ((byte = getchar()) != EOF && byte != '\n' && byte != '\r') {
        in_comment |= byte == '#';
        if (!in_comment && byte != 0 && byte < 0x80 && length + 1 < capacity && (length > 0 || !isspace(byte)))
            line[length++] = (char)byte;
    }
    while (length > 0 && isspace((unsigned char)line[length - 1]))
        length--;
    line[length] = '\0';
    return byte != EOF || length > 0;
}

int main(int argc, char **argv)
{
    /* With buffers of our own, the C library never moves the break under your allocator. */
    static char input[BUFSIZ];
    setvbuf(stdin, input, _IOFBF, sizeof input);
    setvbuf(stdout, NULL, _IONBF, 0);
    verbose = argc == 2 && strcmp(argv[1], "-v") == 0;
    if (argc > 1 && !verbose)
        die("usage", "driver_N [-v] < CALLS");

    char line[1024];
    while (read_line(line, sizeof line)) {
        if (*line == '\0' || strcmp(line, "heavy") == 0)
            continue;
        printf("%s: ", line);
        perform(line);
        report();
    }
    return 0;
}
