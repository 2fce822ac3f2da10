/* A first test, which `make test` runs. Add your own. */
#include "alloc.h"

#include <assert.h>
#include <string.h>

int main(void)
{
    static double region[1024];
    assert(heap_init(region, sizeof region));
    char *word = heap_malloc(6);
    char *other = heap_malloc(100);
    assert(word != NULL && other != NULL);
    memcpy(word, "hello", 6);
    memset(other, 0, 100);
    assert(strcmp(word, "hello") == 0);
    heap_free(word);
    heap_free(other);
    return 0;
}
