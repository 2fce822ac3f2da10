// Part 4, the optimised malloc: part 3 with mmap for large requests, and with bins in the manner of Doug Lea's malloc.
//
//     [header|payload][header|payload][header|payload][fence] <- the program break
//
// The fence is a used block without a payload, so nothing merges past it. Each header holds the size of its own
// block and of the one below, so both neighbours are found without a list.
//
// Free blocks wait in bins, which are lists of blocks of about one size. A small block is not merged when it is
// freed, because its size is likely to be wanted again soon. It is "parked" until the heap would have to grow.
//
// Four things go beyond the handout, so that real programs can run on this file: 16-byte alignment, a lock, room
// for other users of sbrk, and the memalign family.
#include <cstring>
#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/single_threaded.h>
#include <unistd.h>

namespace
{

const size_t LARGEST_REQUEST = 100000000;
const size_t SMALLEST_MAPPED = 256UL * 1024;
const size_t SMALLEST_REMAINDER = 128;
const size_t ALIGNMENT = 16;
const size_t GROWTH_STEP = 32UL * 1024; // the break rises by multiples of this, to save system calls
const size_t SMALL_LIMIT = 1024;        // below it, each size has a bin of its own
const size_t BIN_COUNT = 128;

enum State : size_t {
    USED,
    FREE,   // in a bin
    PARKED, // freed, but not merged yet
    MAPPED  // used, and in a mapping of its own
};

// The header. It is padded to ALIGNMENT bytes, so that payloads are aligned on 32-bit machines too.
struct alignas(ALIGNMENT) Block {
    size_t below_size; // 0 if there is no block below
    size_t tag;        // the payload's size, with the State in its low bits, which alignment leaves spare

    size_t size() const
    {
        return tag & ~(ALIGNMENT - 1);
    }
    State state() const
    {
        return State(tag & (ALIGNMENT - 1));
    }
    void set_state(State state)
    {
        tag = size() | state;
    }
    char *payload()
    {
        return (char *)(this + 1);
    }
    Block *above()
    {
        return (Block *)(payload() + size());
    }
    Block *free_block_below()
    {
        Block *below = (Block *)((char *)this - below_size) - 1;
        return below_size != 0 && below->state() == FREE ? below : NULL;
    }
};

// A block that nobody uses keeps its links in its payload.
struct IdleBlock : Block {
    IdleBlock *next;
    IdleBlock *previous;
};

IdleBlock *bins[BIN_COUNT];
uint64_t filled_bins[BIN_COUNT / 64]; // one bit for each bin that holds a block
IdleBlock *parked[SMALL_LIMIT / ALIGNMENT];
bool any_parked;
Block *fence;
size_t block_count; // on the heap and mapped
size_t total_bytes; // of those blocks, headers included

pthread_mutex_t heap_mutex = PTHREAD_MUTEX_INITIALIZER;

// Holds the mutex for a scope, unless the process has only one thread.
struct Lock {
    const bool needed = !__libc_single_threaded;
    Lock()
    {
        if (needed)
            pthread_mutex_lock(&heap_mutex);
    }
    ~Lock()
    {
        if (needed)
            pthread_mutex_unlock(&heap_mutex);
    }
};

// A child must not inherit a heap that another thread was changing.
__attribute__((constructor)) void lock_around_fork()
{
    auto lock = [] { pthread_mutex_lock(&heap_mutex); };
    auto unlock = [] { pthread_mutex_unlock(&heap_mutex); };
    pthread_atfork(lock, unlock, unlock);
}

void *out_of_memory()
{
    errno = ENOMEM;
    return NULL;
}

size_t round_up(size_t number, size_t power_of_two)
{
    return (number + power_of_two - 1) & ~(power_of_two - 1);
}

// Starts a row of blocks at the break: at first, and whenever someone else has moved it.
bool ensure_fence_at_break()
{
    char *end = (char *)sbrk(0);
    if (fence != NULL && fence->payload() == end)
        return true;
    size_t padding = round_up((uintptr_t)end, ALIGNMENT) - (uintptr_t)end;
    if (sbrk((intptr_t)(padding + sizeof(Block))) == (void *)-1)
        return false;
    fence = (Block *)(end + padding);
    *fence = Block{0, USED};
    return true;
}

// ---- Bins ----

// Below SMALL_LIMIT, each size has its own bin. From there up, each doubling of the size is divided among eight
// bins: 1024 to 1151, 1152 to 1279, and so on. The last bin takes all the rest.
size_t bin_of(size_t size)
{
    if (size < SMALL_LIMIT)
        return size / ALIGNMENT;
    // 63 minus the number of leading zero bits is the logarithm to base 2.
    size_t doublings = 63 - (size_t)__builtin_clzll(size / SMALL_LIMIT);
    size_t eighth = (size >> doublings) / (SMALL_LIMIT / 8) % 8;
    size_t bin = SMALL_LIMIT / ALIGNMENT + 8 * doublings + eighth;
    return bin < BIN_COUNT ? bin : BIN_COUNT - 1;
}

void add_to_bin(IdleBlock *block)
{
    size_t bin = bin_of(block->size());
    block->previous = NULL;
    block->next = bins[bin];
    if (block->next != NULL)
        block->next->previous = block;
    bins[bin] = block;
    filled_bins[bin / 64] |= UINT64_C(1) << bin % 64;
}

void remove_from_bin(IdleBlock *block)
{
    if (block->next != NULL)
        block->next->previous = block->previous;
    if (block->previous != NULL) {
        block->previous->next = block->next;
        return;
    }
    size_t bin = bin_of(block->size());
    bins[bin] = block->next;
    if (block->next == NULL)
        filled_bins[bin / 64] &= ~(UINT64_C(1) << bin % 64);
}

// Returns a free block that can hold `size` bytes, or NULL. The block stays in its bin.
IdleBlock *find_in_bins(size_t size)
{
    size_t own_bin = bin_of(size);
    for (IdleBlock *block = bins[own_bin]; block != NULL; block = block->next) {
        if (block->size() >= size)
            return block;
    }
    // Any block of a later bin is large enough. filled_bins lets us look at 64 bins at a time.
    for (size_t bin = own_bin + 1; bin < BIN_COUNT; bin = round_up(bin + 1, 64)) {
        uint64_t filled = filled_bins[bin / 64] >> bin % 64;
        if (filled != 0)
            return bins[bin + (size_t)__builtin_ctzll(filled)];
    }
    return NULL;
}

// ---- The heap ----

// Sets a block's size and state, and tells the block above where this one starts.
void reshape(Block *block, size_t size, State state)
{
    block->tag = size | state;
    block->above()->below_size = size;
}

// Returns the bytes that a block gains by taking over a free neighbour.
size_t absorb(Block *neighbour)
{
    remove_from_bin((IdleBlock *)neighbour);
    block_count--;
    return sizeof(Block) + neighbour->size();
}

// Frees a block, merges it with each free neighbour, and returns the result.
IdleBlock *release(Block *block)
{
    size_t size = block->size();
    if (block->above()->state() == FREE)
        size += absorb(block->above());
    if (Block *below = block->free_block_below()) {
        size += absorb(below);
        block = below;
    }
    reshape(block, size, FREE);
    add_to_bin((IdleBlock *)block);
    return (IdleBlock *)block;
}

// Cuts a used block in two after `size` bytes, and returns the upper piece.
Block *cut(Block *block, size_t size)
{
    size_t rest = block->size() - size - sizeof(Block);
    reshape(block, size, USED);
    reshape(block->above(), rest, USED);
    block_count++;
    return block->above();
}

// Cuts a used block down to `size` bytes, if enough is left over for a free block.
void split(Block *block, size_t size)
{
    if (block->size() >= size + sizeof(Block) + SMALLEST_REMAINDER)
        release(cut(block, size));
}

// Puts a small freed block on the stack for its size, where malloc looks first.
void park(IdleBlock *block)
{
    IdleBlock *&stack = parked[block->size() / ALIGNMENT];
    block->set_state(PARKED);
    block->next = stack;
    stack = block;
    any_parked = true;
}

IdleBlock *unpark(IdleBlock *&stack)
{
    IdleBlock *block = stack;
    stack = block->next;
    block->set_state(USED);
    return block;
}

void release_parked()
{
    for (IdleBlock *&stack : parked) {
        while (stack != NULL)
            release(unpark(stack));
    }
    any_parked = false;
}

// Raises the break until the top block is free and has `size` bytes. Returns that block, or NULL.
IdleBlock *grow_heap(size_t size)
{
    if (!ensure_fence_at_break())
        return NULL;
    Block *wilderness = fence->free_block_below();
    size_t missing = wilderness != NULL ? size - wilderness->size() : sizeof(Block) + size;
    size_t growth = round_up(missing, GROWTH_STEP);
    if (sbrk((intptr_t)growth) == (void *)-1)
        return NULL;

    // The old fence becomes the header of the new space.
    Block *added = fence;
    reshape(added, growth - sizeof(Block), USED);
    fence = added->above();
    fence->tag = USED;
    block_count++;
    total_bytes += growth;
    return release(added);
}

// Tries the bins, then the bins after merging the parked blocks, and only then the break.
Block *take_from_heap(size_t size)
{
    IdleBlock *block = find_in_bins(size);
    if (block == NULL && any_parked) {
        release_parked();
        block = find_in_bins(size);
    }
    if (block == NULL)
        block = grow_heap(size);
    if (block == NULL)
        return NULL;
    remove_from_bin(block);
    block->set_state(USED);
    split(block, size);
    return block;
}

// Tries to give a used block `size` bytes where it is.
bool resize_in_place(Block *block, size_t size)
{
    // A large block is never cut or extended. It is kept as long as at least half of it is needed.
    if (block->state() == MAPPED || size >= SMALLEST_MAPPED)
        return size <= block->size() && size >= block->size() / 2;
    Block *above = block->above();
    if (size > block->size()) {
        if (above->state() != FREE || size > block->size() + sizeof(Block) + above->size())
            return false;
        reshape(block, block->size() + absorb(above), USED);
    }
    split(block, size);
    return true;
}

// ---- Mappings for large requests ----

Block *map_block(size_t size)
{
    size_t length = sizeof(Block) + size;
    void *start = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    Block *block = (Block *)start;
    block->tag = size | MAPPED;
    block_count++;
    total_bytes += length;
    return block;
}

void unmap_block(Block *block)
{
    size_t length = sizeof(Block) + block->size();
    block_count--;
    total_bytes -= length;
    munmap(block, length);
}

// ---- Helpers of the public functions ----

Block *block_of(void *payload)
{
    return (Block *)payload - 1;
}

bool is_allowed(size_t size)
{
    return size != 0 && size <= LARGEST_REQUEST;
}

struct Totals {
    size_t blocks, bytes;
};

Totals add_up_idle_blocks()
{
    Lock lock;
    Totals totals = {};
    auto add_list = [&totals](const IdleBlock *block) {
        for (; block != NULL; block = block->next)
            totals = {totals.blocks + 1, totals.bytes + block->size()};
    };
    for (const IdleBlock *first : bins)
        add_list(first);
    for (const IdleBlock *first : parked)
        add_list(first);
    return totals;
}

} // namespace

// ---- The handout's ten functions ----

// The work of malloc. calloc calls this, and not malloc itself: an optimising compiler may turn
// "malloc, then memset to 0" into a call to calloc, and calloc would then call itself for ever.
static void *allocate(size_t size)
{
    if (!is_allowed(size))
        return out_of_memory();
    size = round_up(size, ALIGNMENT);
    Lock lock;
    if (size < SMALL_LIMIT && parked[size / ALIGNMENT] != NULL)
        return unpark(parked[size / ALIGNMENT])->payload();
    Block *block = size >= SMALLEST_MAPPED ? map_block(size) : take_from_heap(size);
    return block != NULL ? block->payload() : out_of_memory();
}

void *malloc(size_t size)
{
    return allocate(size);
}

void *calloc(size_t num, size_t size)
{
    size_t total;
    if (__builtin_mul_overflow(num, size, &total))
        return out_of_memory();
    void *payload = allocate(total);
    // A new mapping is zero already.
    if (payload != NULL && total < SMALLEST_MAPPED)
        std::memset(payload, 0, total);
    return payload;
}

void free(void *p)
{
    if (p == NULL)
        return;
    Lock lock;
    Block *block = block_of(p);
    if (block->state() == USED && block->size() < SMALL_LIMIT)
        park((IdleBlock *)block);
    else if (block->state() == USED)
        release(block);
    else if (block->state() == MAPPED)
        unmap_block(block);
}

void *realloc(void *oldp, size_t size)
{
    if (oldp == NULL)
        return malloc(size);
    if (!is_allowed(size))
        return out_of_memory();
    Block *block = block_of(oldp);
    if (Lock lock; resize_in_place(block, round_up(size, ALIGNMENT)))
        return oldp;

    // Free the old block last, so that a failure leaves it as it was.
    void *newp = malloc(size);
    if (newp == NULL)
        return NULL;
    std::memcpy(newp, oldp, size < block->size() ? size : block->size());
    free(oldp);
    return newp;
}

size_t _num_free_blocks()
{
    return add_up_idle_blocks().blocks;
}

size_t _num_free_bytes()
{
    return add_up_idle_blocks().bytes;
}

// In the handout's names, "allocated" means all blocks, free and used.
size_t _num_allocated_blocks()
{
    Lock lock;
    return block_count;
}

size_t _num_allocated_bytes()
{
    Lock lock;
    return total_bytes - block_count * sizeof(Block);
}

size_t _num_meta_data_bytes()
{
    return _num_allocated_blocks() * sizeof(Block);
}

size_t _size_meta_data()
{
    return sizeof(Block);
}

// The C library's other ways to allocate must be replaced too, since their blocks come back to our free.
void *memalign(size_t alignment, size_t size)
{
    if (alignment == 0 || (alignment & (alignment - 1)) != 0) {
        errno = EINVAL;
        return NULL;
    }
    if (alignment <= ALIGNMENT)
        return malloc(size);
    if (!is_allowed(size) || alignment > LARGEST_REQUEST)
        return out_of_memory();

    // Take enough to hold a free block and then an aligned one, wherever it starts.
    size = round_up(size, ALIGNMENT);
    Lock lock;
    Block *front = take_from_heap(sizeof(IdleBlock) + alignment + size);
    if (front == NULL)
        return out_of_memory();
    uintptr_t start = (uintptr_t)front->payload();
    Block *block = cut(front, round_up(start + sizeof(IdleBlock), alignment) - start - sizeof(Block));
    release(front);
    split(block, size);
    return block->payload();
}

void *aligned_alloc(size_t alignment, size_t size)
{
    return memalign(alignment, size);
}

int posix_memalign(void **result, size_t alignment, size_t size)
{
    if (alignment < sizeof(void *) || (alignment & (alignment - 1)) != 0)
        return EINVAL;
    void *payload = memalign(alignment, size);
    if (payload == NULL && size != 0)
        return ENOMEM;
    *result = payload;
    return 0;
}

void *valloc(size_t size)
{
    return memalign((size_t)getpagesize(), size);
}

void *pvalloc(size_t size)
{
    return is_allowed(size) ? valloc(round_up(size, (size_t)getpagesize())) : out_of_memory();
}

size_t malloc_usable_size(void *p)
{
    return p != NULL ? block_of(p)->size() : 0;
}
