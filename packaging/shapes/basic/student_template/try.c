/* A first test, which `make test` runs. Add your own. */
#include "alloc.h"

#include <assert.h>
#include <string.h>

int main(void)
{
    char *word = my_malloc(6);
    char *other = my_malloc(100);
    assert(word != NULL && other != NULL);
    memcpy(word, "hello", 6);
    memset(other, 0, 100);
    assert(strcmp(word, "hello") == 0);
    my_free(word);
    my_free(other);
    return 0;
}
