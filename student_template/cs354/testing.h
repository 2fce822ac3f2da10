// What the test programs share.
#ifndef TESTING_H
#define TESTING_H

#include <stdio.h>
#include <stdlib.h>

static inline void beginTest(const char *name)
{
    // Left alone, printf would get its buffer from the malloc under test.
    static char buffer[BUFSIZ];
    setvbuf(stdout, buffer, _IOLBF, sizeof buffer);
    printf("\n---- Running %s ---\n", name);
}

static inline int passTest(const char *name)
{
    printf(">>>> %s passed\n\n", name);
    return 0;
}

// The size on the command line, if there is one.
static inline size_t sizeArgument(int argc, char **argv, size_t usual)
{
    return argc > 1 ? strtoul(argv[1], NULL, 10) : usual;
}

// Allocates an object and writes to its first byte.
static inline char *allocate(size_t size)
{
    char *object = static_cast<char *>(malloc(size));
    if (size == 0)
        return object;
    if (object == NULL) {
        fprintf(stderr, "malloc(%lu) returned NULL\n", (unsigned long)size);
        exit(1);
    }
    object[0] = 1;
    return object;
}

// Objects of every size below 1000, each beside one of a fixed size. Two are live at a time.
static inline void allocateAndFreePairs(size_t fixedSize)
{
    for (size_t size = 1; size < 1000; size++) {
        char *varying = allocate(size);
        char *fixed = allocate(fixedSize);
        free(varying);
        free(fixed);
    }
}

#endif
