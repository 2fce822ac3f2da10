/* Exercises what malloc_4 offers beyond the handout. Run it with that library preloaded. */
#include <assert.h>
#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    THREADS = 4,
    SLOTS = 64,
    ROUNDS = 30000
};

/* Threads swap blocks through these, so that one frees what another took. */
static _Atomic(unsigned char *) slots[SLOTS];

static void fill(unsigned char *block, size_t size, size_t alignment, unsigned char mark)
{
    assert(block != NULL && (uintptr_t)block % alignment == 0 && malloc_usable_size(block) >= size);
    memset(block, mark, malloc_usable_size(block));
}

static void check_and_free(unsigned char *block)
{
    assert(block == NULL || memcmp(block, block + 1, malloc_usable_size(block) - 1) == 0);
    free(block);
}

static void *churn(void *number)
{
    unsigned seed = (unsigned)(uintptr_t)number;
    for (int round = 0; round < ROUNDS; round++) {
        size_t size = 1 + (size_t)rand_r(&seed) % (round % 500 == 0 ? 600000 : 2000);
        size_t alignment = round % 5 == 0 ? (size_t)16 << rand_r(&seed) % 10 : 16;
        unsigned char *block =
            round % 7 == 0 && alignment == 16 ? realloc(malloc(40), size) : memalign(alignment, size);
        fill(block, size, alignment, (unsigned char)round);
        check_and_free(atomic_exchange(&slots[rand_r(&seed) % SLOTS], block));
    }
    return NULL;
}

static void use_the_memalign_family(void)
{
    size_t page = (size_t)getpagesize();
    void *block = NULL;
    assert(posix_memalign(&block, 24, 8) == EINVAL && posix_memalign(&block, 64, SIZE_MAX) == ENOMEM && block == NULL);
    assert(posix_memalign(&block, 256, 100) == 0);
    fill(block, 100, 256, 1);
    fill(aligned_alloc(1 << 20, 300000), 300000, 1 << 20, 2);
    fill(valloc(1), 1, page, 3);
    fill(pvalloc(1), page, page, 4);
    check_and_free(block);
    /* The C library would serve this, so the refusal also shows whose malloc is running. */
    errno = 0;
    assert(malloc(100000001) == NULL && errno == ENOMEM);
}

static void share_the_break(void)
{
    unsigned char *foreign[8], *own[8];
    for (int i = 0; i < 8; i++) {
        fill(own[i] = malloc(200000), 200000, 16, 5);
        memset(foreign[i] = sbrk(13), 6, 13);
    }
    for (int i = 0; i < 8; i++)
        check_and_free(own[i]);
    churn(NULL);
    for (int i = 0; i < 8; i++)
        assert(foreign[i][0] == 6 && memcmp(foreign[i], foreign[i] + 1, 12) == 0);
}

static void fork_while_threads_allocate(void)
{
    pthread_t threads[THREADS];
    for (uintptr_t i = 0; i < THREADS; i++)
        assert(pthread_create(&threads[i], NULL, churn, (void *)(i + 1)) == 0);
    for (int i = 0; i < 10; i++) {
        int status = -1;
        pid_t child = fork();
        if (child == 0) {
            alarm(60);
            _exit(malloc(5000) == NULL);
        }
        assert(waitpid(child, &status, 0) == child && status == 0);
    }
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
}

int main(void)
{
    use_the_memalign_family();
    share_the_break();
    fork_while_threads_allocate();
    return 0;
}
