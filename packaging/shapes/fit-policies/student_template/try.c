/* A first test, which `make test` runs. Add your own. */
#include "alloc.h"

#include <assert.h>
#include <string.h>

int main(void)
{
    char *word = fit_malloc(6, BEST_FIT);
    char *other = fit_malloc(100, BEST_FIT);
    assert(word != NULL && other != NULL);
    memcpy(word, "hello", 6);
    memset(other, 0, 100);
    assert(strcmp(word, "hello") == 0);
    fit_free(word);
    fit_free(other);
    return 0;
}
