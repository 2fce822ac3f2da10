/* A first test, which `make test` runs. Add your own. */
#include "alloc.h"

#include <assert.h>
#include <string.h>

int main(void)
{
    char *word = MALLOC(6);
    char *other = MALLOC(100);
    assert(word != NULL && other != NULL);
    memcpy(word, "hello", 6);
    memset(other, 0, 100);
    assert(strcmp(word, "hello") == 0);
    FREE(word);
    FREE(other);
    return 0;
}
