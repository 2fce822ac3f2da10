/* A first test, which `make test` runs. Add your own. */
#include "alloc.h"

#include <assert.h>
#include <string.h>

int main(void)
{
    assert(tag_init() == 0);
    char *word = tag_malloc(6);
    char *other = tag_malloc(100);
    assert(word != NULL && other != NULL);
    memcpy(word, "hello", 6);
    memset(other, 0, 100);
    assert(strcmp(word, "hello") == 0);
    tag_free(word);
    tag_free(other);
    return 0;
}
