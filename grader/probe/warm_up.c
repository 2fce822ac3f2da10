#include "probe/warm_up.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

void warm_up(void)
{
    (void)dlsym(RTLD_DEFAULT, "printf");
    void *volatile memory = realloc(calloc(1, 8), 64);
    FILE *sink = fopen("/dev/null", "we");
    if (sink != NULL) {
        fprintf(sink, "%d %5d %-8s|%8p %zu %ld %c\n", 1, 1000, "text", memory, sizeof(int), -1L, 'c');
        fputs("text\n", sink);
        fputc('\n', sink);
        fflush(sink);
        fclose(sink);
    }
    free(memory);
}
