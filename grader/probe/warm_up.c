#include "warm_up.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

static void *use_the_library(void *unused)
{
    FILE *sink = fopen("/dev/null", "we");
    void *volatile memory = realloc(calloc(1, 8), 64);
    if (sink != NULL) {
        fprintf(sink, "%d %5d %-8s|%8p %zu %ld %c\n", 1, 1000, "text", memory, sizeof sink, -1L, 'c');
        fputs("text\n", sink);
        fputc('\n', sink);
        fflush(sink);
        fclose(sink);
    }
    free(memory);
    return unused;
}

void warm_up(void)
{
    /* Any small library will do; this one is a stub in every recent C library. */
    void *library = dlopen("libutil.so.1", RTLD_LAZY | RTLD_LOCAL);
    if (library != NULL)
        (void)dlsym(library, "printf");
    pthread_t thread;
    if (pthread_create(&thread, NULL, use_the_library, NULL) == 0)
        pthread_join(thread, NULL);
}
