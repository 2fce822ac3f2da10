/* Each scene shows one rule and leans on as few others as it can. Blocks named g and h keep the others apart. A
 * last request proves by its address what the statistics only claim. */
#include "scenes.h"

#include <inttypes.h>

typedef struct {
    GArray *texts;
    const Layout *layout;
    Check check;
} Stage;

G_GNUC_PRINTF(2, 3) static void add(Stage *stage, const char *format, ...)
{
    if (check_id(stage->layout->part, stage->check) == NULL)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_array_append_vals(stage->texts, &(SceneText){stage->check, g_strdup_vprintf(format, arguments)}, 1);
    va_end(arguments);
}

static int size_of(const Stage *stage, int request)
{
    return (int)layout_round(stage->layout, request);
}

/* The largest request that a row of `count` blocks of `request` bytes holds once they are merged. */
static int filling(const Stage *stage, int count, int request)
{
    return (int)layout_largest_request(stage->layout, (int64_t)count * size_of(stage, request) +
                                                          (count - 1) * stage->layout->metadata);
}

/* The largest request that leaves `remainder` bytes of a block of `size` bytes, beside the new metadata. */
static int leaving(const Stage *stage, int size, int remainder)
{
    return (int)layout_largest_request(stage->layout, size - stage->layout->metadata - remainder);
}

/* A request that is far too large, and that turns into a small one by a slip: in 64 bits, if it is stored in an int;
 * in 32 bits, if the metadata is added to it before it is tested. */
static const char *wrapping_size(void)
{
    return hg_word_size() == 32 ? "4294967292" : "4294967304";
}

static void add_allocation(Stage *stage)
{
    stage->check = CHECK_MALLOC;
    add(stage, "malloc a 64");
    stage->check = CHECK_DISJOINT;
    add(stage, "malloc a 64; malloc b 64; malloc c 64");
    add(stage, "malloc a 16; malloc b 4800; malloc c 160; malloc d 9000; malloc e 16");
    add(stage, "malloc a 1; malloc b 1; malloc c 7; malloc d 2; malloc e 101; malloc f 4");
    stage->check = CHECK_ONLY_THE_BREAK;
    add(stage, "malloc a 64; malloc b 5000000");
    stage->check = CHECK_ALIGNMENT;
    add(stage, "malloc a 1; malloc b 2; malloc c 3; malloc d 5; malloc e 102; malloc f 8");
    stage->check = CHECK_ODD_BREAK;
    for (int offset = 1; offset < WORD; offset++)
        add(stage, "break-offset %d; malloc a 64; malloc b 64", offset);
}

static void add_limits(Stage *stage)
{
    bool has_all_four = stage->layout->part > 1;
    stage->check = CHECK_ZERO_SIZE;
    add(stage, "malloc a 0; malloc b 64");
    add(stage, "malloc a 64; malloc b 0; malloc c 64");
    if (has_all_four) {
        add(stage, "malloc a 64; malloc g 16; free a; malloc b 0");
        add(stage, "malloc a 64; calloc b 4 0; calloc c 0 4");
        add(stage, "malloc a 64; realloc-null b 0");
    }
    stage->check = CHECK_TOO_LARGE;
    add(stage, "malloc a 64; malloc b 100000001; malloc c 64");
    add(stage, "malloc a %s; malloc b 64", wrapping_size());
    add(stage, "malloc a 64; malloc b 2147483656");
    /* As an int it is -4, and once the heap has grown, sbrk takes that. */
    add(stage, "malloc a 64; malloc b 4294967292");
    if (has_all_four) {
        add(stage, "malloc a 64; calloc b 1 100000001; calloc c 1 %s", wrapping_size());
        add(stage, "malloc a 64; realloc-null b 100000001");
    }
    stage->check = CHECK_LARGEST;
    add(stage, "heavy; malloc a 100000000; malloc b 64");
    if (has_all_four) {
        add(stage, "heavy; calloc a 1 100000000");
        add(stage, "heavy; malloc a 64; realloc a 100000000");
        add(stage, "heavy; realloc-null a 100000000");
        stage->check = CHECK_TOO_LARGE;
        add(stage, "heavy; calloc a 2 60000000");
    }
    stage->check = CHECK_CALLOC_OVERFLOW;
    /* Times 4, it wraps around to 4. */
    uint64_t huge = largest_size() / 4 + 2;
    add(stage, "malloc a 64; calloc b %" PRIu64 " 4", huge);
    add(stage, "malloc a 64; calloc b 4 %" PRIu64, huge);
}

static void add_failures(Stage *stage)
{
    stage->check = CHECK_SBRK_FAILURE;
    add(stage, "sbrk-fails 0; malloc a 64; sbrk-works; malloc b 64");
    add(stage, "malloc a 64; sbrk-fails 0; malloc b 200000; sbrk-works; malloc c 200000");
    add(stage, "malloc a 64; sbrk-fails 1; malloc b 200000; sbrk-works; malloc c 64");
    add(stage, "sbrk-fails 1; malloc a 64; sbrk-works; malloc b 64");
    if (stage->layout->part > 1) {
        add(stage,
            "malloc a 64; malloc b 64; free b; sbrk-fails 0; malloc c 200000; sbrk-works; malloc d 64; malloc e 64");
        add(stage, "malloc a 64; free a; sbrk-fails 0; malloc b 200000; sbrk-works; malloc c 200000");
        add(stage, "malloc a 64; malloc g 16; free a; sbrk-fails 0; malloc b 48");
        add(stage, "malloc a 64; sbrk-fails 0; calloc b 4 50000; sbrk-works; malloc c 64");
        add(stage, "malloc a 64; sbrk-fails 0; realloc-null b 200000");
    }
    stage->check = CHECK_REALLOC_FAILURE;
    add(stage, "malloc a 64; malloc g 16; realloc a 0; malloc b 64");
    add(stage, "malloc a 64; malloc g 16; realloc a 100000001; malloc b 64");
    add(stage, "malloc a 64; realloc a 100000001; realloc a %s; realloc a 0; malloc b 64", wrapping_size());
    add(stage, "malloc a 64; malloc g 16; sbrk-fails 0; realloc a 200000; sbrk-works; malloc b 64");
    add(stage, "malloc g 16; malloc a 64; sbrk-fails 0; realloc a 200000; sbrk-works; malloc b 64; realloc a 128");
}

static void add_freeing(Stage *stage)
{
    stage->check = CHECK_FREE;
    add(stage, "malloc a 64; free a");
    add(stage, "malloc g 16; malloc a 64; malloc h 16; free a");
    add(stage, "malloc a 64; malloc g 16; malloc b 64; free a; free b");
    stage->check = CHECK_FREE_NULL;
    add(stage, "free-null; malloc a 64; free-null; malloc b 64");
    stage->check = CHECK_SECOND_FREE;
    add(stage, "malloc a 64; malloc g 16; free a; free-again a; malloc b 64; malloc c 64");
    add(stage, "malloc g 16; malloc a 64; free a; free-again a; malloc b 64; malloc c 64");
    add(stage, "malloc a 64; malloc b 64; malloc g 16; free b; free a; free-again a");
}

static void add_calloc(Stage *stage)
{
    stage->check = CHECK_CALLOC;
    add(stage, "calloc a 4 16; calloc b 1 64; calloc c 64 1; malloc d 16");
    add(stage, "malloc a 1600; malloc g 16; free a; calloc b 4 16; malloc c 640");
    add(stage, "malloc a 16; calloc b 300 16; calloc c 3 7; calloc d 1 1; malloc e 16");
    stage->check = CHECK_CALLOC_ZEROES;
    add(stage, "malloc a 64; malloc g 16; free a; calloc b 4 16");
    add(stage, "malloc a 4800; malloc g 16; free a; calloc b 1 4000");
    add(stage, "malloc a 64; malloc g 16; free a; calloc b 61 1");
    add(stage, "malloc g 16; malloc a 320; free a; calloc b 16 40");
}

static void add_realloc(Stage *stage)
{
    stage->check = CHECK_REALLOC_NULL;
    add(stage, "realloc-null a 64; realloc-null b 101; malloc c 16");
    add(stage, "malloc a 64; malloc g 16; free a; realloc-null b 48");
    stage->check = CHECK_REALLOC_MOVE;
    add(stage, "malloc a 64; malloc g 16; realloc a 128");
    add(stage, "malloc g 16; malloc a 64; realloc a 128; malloc b 256");
    add(stage, "malloc a 61; malloc g 16; realloc a 80");
    add(stage, "malloc a 64; malloc g 16; realloc a 65; malloc b 256");
    add(stage, "malloc a 4800; malloc g 16; realloc a 9600");
    stage->check = CHECK_REALLOC_FITS;
    add(stage, "malloc a 64; malloc g 16; realloc a 64");
    add(stage, "malloc a 64; malloc g 16; realloc a 32; realloc a 64");
    add(stage, "malloc a 1600; realloc a 64");
    add(stage, "malloc a 96; malloc g 16; free a; malloc b 64; realloc b 96");
    add(stage, "malloc a 200000; malloc g 16; realloc a 100000");
    add(stage, "malloc a 200000; malloc g 16; realloc a 200000");
    stage->check = CHECK_REALLOC_COPY;
    add(stage, "malloc a 32000; malloc g 16; malloc b 16; malloc h 16; free a; realloc b 32000");
    add(stage, "malloc a 200000; malloc g 16; malloc b 16; free a; realloc b 200000");
    add(stage, "malloc a 64; malloc g 16; malloc b 1600; malloc h 16; free a; realloc b 64");
}

/* A block among free neighbours of every kind, resized to fit each span that it could take. */
static void add_realloc_among_neighbours(Stage *stage)
{
    static const char *const frees[] = {"free a", "free c", "free a; free c"};
    const int sizes[] = {64, 336, 400, filling(stage, 2, 320), 800, filling(stage, 3, 320), 1600};
    stage->check = CHECK_REALLOC_DATA;
    for (size_t i = 0; i < G_N_ELEMENTS(frees); i++) {
        for (size_t j = 0; j < G_N_ELEMENTS(sizes); j++)
            add(stage, "malloc a 320; malloc b 320; malloc c 320; malloc g 16; %s; realloc b %d", frees[i], sizes[j]);
        add(stage, "malloc a 320; malloc b 320; malloc c 320; %s; realloc b 1600", frees[i]);
    }
    add(stage, "malloc a 16; malloc b 1600; malloc g 16; free a; realloc b 1200");
    add(stage, "malloc a 16; malloc b 1600; malloc g 16; free a; realloc b 1616");
    add(stage, "malloc a 16; malloc b 1600; free a; realloc b 3200");
    add(stage, "malloc a 64; realloc a 128; malloc g 16; realloc a 256");
    add(stage, "malloc a 96; malloc g 16; free a; malloc b 32; realloc b 96; realloc b 256");
    add(stage, "malloc a 64; malloc g 16; realloc a 32; realloc a 64; realloc a 256");
    add(stage, "malloc a 64; malloc b 320; malloc g 16; free b; realloc a 128; realloc a 1600");

    stage->check = CHECK_REALLOC_SPACE;
    add(stage, "malloc a 64; malloc g 16; realloc a 128; malloc b 48");
    add(stage, "malloc a 1600; malloc g 16; malloc b 16; malloc h 16; free a; realloc b 64; malloc c 800");
    add(stage, "malloc a 1600; malloc g 16; realloc a 64; malloc b 800; malloc c 800");
    add(stage, "malloc a 1600; realloc a 64; malloc b 3200; malloc c 16");
    add(stage, "malloc a 640; malloc b 640; malloc g 16; free b; realloc a 64; malloc c 1000");
    add(stage, "malloc a 640; malloc b 640; malloc g 16; free b; realloc a 64; malloc c 160; malloc d 800");
    add(stage, "malloc a 320; malloc g 16; realloc a %d; malloc b 16", leaving(stage, size_of(stage, 320), 64));
    add(stage, "malloc a 16; malloc g 16; malloc b 64; free b; realloc a 320; malloc c 320");
    add(stage, "malloc a 1600; malloc g 16; realloc a 61; malloc b 64");
    add(stage, "malloc a 64; realloc a 101; malloc b 128");
    add(stage, "malloc a 64; malloc b 1600; malloc g 16; free b; realloc a 101; malloc c 128");
    for (size_t i = 0; i < G_N_ELEMENTS(frees); i++) {
        add(stage, "malloc a 320; malloc b 320; malloc c 320; malloc g 16; %s; realloc b 1600; malloc d 640", frees[i]);
        add(stage,
            "malloc a 320; malloc b 320; malloc c 320; malloc g 16; %s; realloc b 400; malloc d 160; free g; "
            "free b; malloc e 1000",
            frees[i]);
        add(stage, "malloc a 320; malloc b 320; malloc c 320; %s; realloc b 640; malloc d 1600; free b; malloc e 640",
            frees[i]);
    }
}

static void add_reuse(Stage *stage)
{
    stage->check = CHECK_REUSE;
    add(stage, "malloc a 1600; malloc g 16; free a; malloc b 64");
    add(stage, "malloc g 16; malloc a 1600; free a; malloc b 64");
    add(stage, "malloc a 16; malloc g 16; malloc b 1600; malloc h 16; free a; free b; malloc c 64");
    add(stage, "malloc a 1600; malloc g 16; malloc b 16; malloc h 16; free a; free b; malloc c 64");
    add(stage, "malloc a 64; malloc g 16; free a; malloc b 81");
    if (stage->layout->part == 2)
        add(stage, "malloc g 16; malloc a 64; free a; malloc b 81");
    add(stage, "malloc a 1600; malloc g 16; free a; malloc b 800; malloc c 1600");
    stage->check = CHECK_EXACT_FIT;
    add(stage, "malloc a 64; malloc g 16; free a; malloc b 64; malloc c 64");
    add(stage, "malloc g 16; malloc a 61; free a; malloc b 61; malloc c 64");
    add(stage, "malloc a 64; malloc g 64; free a; malloc b 48; malloc c 64");
    add(stage, "malloc a 64; malloc g 16; free a; malloc b %d", filling(stage, 1, 64) + 1);
    stage->check = CHECK_FIRST_FIT;
    for (int middle = 320; middle <= 1600; middle += 1280)
        add(stage,
            "malloc a 800; malloc g 16; malloc b %d; malloc h 16; malloc c 800; malloc i 16; free a; free b; "
            "free c; malloc d 320",
            middle);
    stage->check = CHECK_WHOLE_BLOCKS;
    add(stage, "malloc a 96; malloc g 16; free a; malloc b 64; free b; malloc c 80");
    if (stage->layout->part == 2) {
        add(stage, "malloc a 1; malloc b 10; malloc c 20; malloc d 8; malloc e 16");
        add(stage, "malloc a 1600; malloc g 16; free a; malloc b 64; malloc c 64");
        add(stage, "malloc a 64; malloc b 64; malloc g 16; free a; free b; malloc c 128");
        add(stage, "malloc a 64; malloc b 64; malloc g 16; free b; free a; malloc c 128");
    }
}

static void add_reshaping(Stage *stage)
{
    int block = size_of(stage, 480);
    int merged = 2 * size_of(stage, 240) + (int)stage->layout->metadata;
    stage->check = CHECK_SPLIT;
    add(stage, "malloc a 1600; malloc g 16; free a; malloc b 64; malloc c 640");
    add(stage, "malloc g 16; malloc a 3200; free a; malloc b 64; malloc c 640; malloc d 640");
    add(stage, "malloc a 1600; malloc g 16; free a; malloc b 64; malloc c %d; malloc d 16",
        leaving(stage, size_of(stage, 1600), size_of(stage, 64)));
    add(stage, "malloc a 1600; malloc g 16; free a; malloc b 64; malloc c %d",
        leaving(stage, size_of(stage, 1600), size_of(stage, 64)) + 1);
    stage->check = CHECK_SPLIT_THRESHOLD;
    for (int over = 0; over <= 1; over++) {
        add(stage, "malloc a 480; malloc g 16; free a; malloc b %d; malloc c 16", leaving(stage, block, 128) + over);
        add(stage, "malloc g 16; malloc a 480; free a; malloc b %d; malloc c 16", leaving(stage, block, 128) + over);
    }
    add(stage, "malloc a 480; malloc g 16; free a; malloc b %d; malloc c 16", leaving(stage, block, 32));
    add(stage, "malloc a 1600; malloc g 16; free a; malloc b %d; malloc c 16",
        leaving(stage, size_of(stage, 1600), 144));

    stage->check = CHECK_MERGE_BELOW;
    add(stage, "malloc a 64; malloc b 64; malloc g 16; free a; free b; malloc c 128");
    add(stage, "malloc g 16; malloc a 64; malloc b 64; free a; free b; malloc c 128");
    add(stage, "malloc a 64; malloc b 64; malloc g 16; free a; free b; malloc c %d", filling(stage, 2, 64));
    stage->check = CHECK_MERGE_ABOVE;
    add(stage, "malloc a 64; malloc b 64; malloc g 16; free b; free a; malloc c 128");
    add(stage, "malloc g 16; malloc a 64; malloc b 64; free b; free a; malloc c 128");
    add(stage, "malloc a 64; malloc b 64; malloc g 16; free b; free a; malloc c %d", filling(stage, 2, 64));
    stage->check = CHECK_MERGE_BOTH;
    add(stage, "malloc a 64; malloc b 64; malloc c 64; malloc g 16; free a; free c; free b; malloc d %d",
        filling(stage, 3, 64) - 16);
    add(stage, "malloc a 64; malloc b 64; malloc c 64; free c; free a; free b; malloc d %d",
        filling(stage, 3, 64) - 16);

    stage->check = CHECK_WILDERNESS;
    add(stage, "malloc g 16; malloc a 64; free a; malloc b 320; malloc c 64");
    add(stage, "malloc a 64; free a; malloc b 101; malloc c 64");
    add(stage, "malloc g 16; malloc a 64; free a; malloc b %d; free b; malloc c 4800", filling(stage, 1, 64) + 1);
    add(stage, "malloc a 640; malloc g 16; malloc b 64; free a; free b; malloc c 320");

    /* Where the granule does not divide the metadata, only a merged block can leave exactly 128 bytes. */
    stage->check = CHECK_LIST;
    for (int over = 0; over <= 1; over++)
        add(stage, "malloc a 240; malloc b 240; malloc g 16; free a; free b; malloc c %d; malloc d 16",
            leaving(stage, merged, 128) + over);
}

/* Each splits or merges, and then relies on the links and the top pointer that this had to mend. */
static void add_list_upkeep(Stage *stage)
{
    stage->check = CHECK_LIST;
    add(stage, "malloc a 1600; free a; malloc b 64; malloc c 3200; malloc d 64");
    add(stage, "malloc a 1600; free a; malloc b 64; malloc c 1450; malloc d 640; free c; malloc e 640");
    add(stage, "malloc a 64; malloc b 64; free a; free b; malloc c 640; malloc d 64; free d; malloc e 48");
    add(stage, "malloc a 64; malloc b 64; free b; free a; malloc c 640; malloc d 64; free d; malloc e 48");
    add(stage, "malloc a 64; malloc b 64; free b; free a; malloc c 144; malloc d 64; free c; free d; malloc e 200");
    add(stage, "malloc a 64; malloc b 64; malloc c 64; free a; free c; free b; malloc d 640; malloc e 64");
    add(stage, "malloc a 1600; malloc b 64; malloc g 16; free a; malloc c 64; free b; malloc d %d",
        leaving(stage, size_of(stage, 1600), size_of(stage, 64)) + 16);
    add(stage, "malloc a 1600; malloc g 16; free a; malloc b 64; malloc c 1450; free b; free c; malloc d 1584");
    add(stage, "malloc a 1600; malloc g 16; free a; malloc b 64; free b; malloc c 1584");
    add(stage, "malloc a 64; malloc b 64; malloc c 64; malloc g 16; free a; free b; free c; malloc d 200");
    add(stage, "malloc a 64; malloc b 64; malloc c 64; malloc g 16; free b; free a; free c; malloc d 200");
    add(stage, "malloc a 64; malloc b 64; malloc c 64; malloc g 16; free c; free b; free a; malloc d 200");
    add(stage, "malloc a 64; malloc b 64; malloc c 64; malloc d 64; free a; free c; free b; free d; malloc e 300");
    add(stage, "malloc a 64; malloc b 64; malloc g 16; free a; free b; malloc c %d; malloc d 16",
        filling(stage, 2, 64));
    add(stage, "malloc a 64; malloc b 64; malloc g 16; free b; free a; malloc c %d; malloc d 16",
        filling(stage, 2, 64));
    add(stage, "malloc a 64; malloc b 64; malloc g 16; free a; free b; malloc c %d", filling(stage, 2, 64) + 1);
    /* New metadata lands on old data here, so a field that is never set is not zero. */
    add(stage, "malloc a 1600; free a; malloc b 64; free b; malloc c 320; malloc d 320; free c; malloc e 1600");
}

static void add_accounting(Stage *stage)
{
    stage->check = CHECK_FREE_BLOCKS;
    add(stage, "malloc a 64; malloc g 16; free a");
    add(stage,
        "malloc a 10; malloc g 101; malloc b 70001; malloc h 3; malloc c 5; malloc i 16; free b; free a; free c");
    stage->check = CHECK_STATISTICS_EMPTY;
    add(stage, "statistics");
}

/* Large blocks, since a part 4 may treat small ones in its own way and raise the break in steps. */
static void add_freestyle(Stage *stage)
{
    static const char *const orders[] = {"free a; free b; free c", "free c; free b; free a", "free a; free c; free b"};
    stage->check = CHECK_REUSE;
    add(stage, "malloc a 200000; malloc g 200000; free a; malloc b 200000");
    add(stage, "malloc a 64; malloc-and-free 4000 500");
    add(stage, "malloc a 64; malloc-and-free 400 5000");
    stage->check = CHECK_SPLIT;
    add(stage, "malloc a 240000; malloc g 200000; free a; malloc b 20000; malloc c 80000");
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++) {
        stage->check = (Check)(CHECK_MERGE_BELOW + i);
        add(stage, "malloc a 150000; malloc b 150000; malloc c 150000; malloc g 200000; %s; malloc d 200000",
            orders[i]);
    }
    /* A merge takes one of two blocks out of a bin, and the other must stay. */
    for (const char *neighbour = "xy"; *neighbour != '\0'; neighbour++)
        add(stage,
            "malloc a 100000; malloc x 100000; malloc g 5000; malloc b 100000; malloc y 100000; malloc h 5000; "
            "free a; free b; free %c; malloc c 200000; malloc d 40000",
            *neighbour);
    /* The last bins, and a merged block that is larger than any request to the heap. */
    for (int size = 220000; size < 250000; size += 14999)
        add(stage,
            "malloc a 200000; malloc b 200000; malloc c 200000; malloc g 200000; free a; free b; free c; "
            "malloc d %d",
            size);
    stage->check = CHECK_WILDERNESS;
    add(stage, "malloc a 100000; free a; malloc b 240000");
    stage->check = CHECK_REALLOC_SPACE;
    add(stage, "malloc a 200000; malloc g 200000; realloc a 240000; malloc b 200000");
    stage->check = CHECK_FREE_BLOCKS;
    add(stage, "malloc a 20000; malloc b 20000; malloc c 20000; free b");
    /* 1024 is where many allocators change from one kind of bin to another. */
    for (int size = 512; size <= 1024; size *= 2)
        add(stage, "malloc a 240000; malloc g 64; free a; malloc-and-free 400 %d", size);
}

static void add_bonuses(Stage *stage)
{
    stage->check = CHECK_MMAP;
    add(stage, "malloc a 64; malloc b 5000000; malloc c 64; free b");
    add(stage, "malloc a 1000000; malloc b 1000000; free a; free b; malloc c 64");
    stage->check = CHECK_MMAP_THRESHOLD;
    add(stage, "malloc a 262144; free a");
    add(stage, "malloc a 64; malloc b 249999; free b");
    add(stage, "calloc a 4 65536; free a");
    add(stage, "realloc-null a 262144; free a");
    add(stage, "malloc a 64; realloc a 262144; free a");
    add(stage, "malloc a 64; malloc g 16; realloc a 5000000; free a");
    add(stage, "malloc a 300000; realloc a 900001; realloc a 280000; realloc a 64; free a");
    add(stage, "malloc a 300000; free a; calloc b 3 100000; free b");
    add(stage, "malloc a 64; malloc b 300000; malloc c 64; free a; free b; free c; malloc d 200000");
    add(stage, "malloc a 64; malloc b 300000; malloc c 64; free c; free b; free a; malloc d 200000");
    stage->check = CHECK_MMAP_RELEASE;
    add(stage, "malloc a 262144; free a; malloc b 262144; free b; malloc c 262144; free c; malloc d 262144; free d");
    add(stage, "malloc a 300000; realloc a 900000; free a; malloc b 300000; realloc b 900000; free b; "
               "malloc c 300000; realloc c 900000; free c; malloc d 300000; realloc d 900000; free d; "
               "malloc e 300000; realloc e 900000; free e");
    stage->check = CHECK_MMAP_FAILURE;
    add(stage, "malloc a 64; mmap-fails; malloc b 300000; mmap-works; malloc c 300000; free b; free c");
    add(stage, "malloc a 64; mmap-fails; calloc b 3 100000; realloc a 300000; mmap-works; malloc c 64");
    add(stage, "malloc a 300000; mmap-fails; realloc a 900000; mmap-works; free a");
    stage->check = CHECK_BINS;
    add(stage, "heavy; search-among 2000");
}

GArray *scenes_for(const Layout *layout)
{
    Stage stage = {g_array_new(FALSE, FALSE, sizeof(SceneText)), layout, CHECK_MALLOC};
    add_allocation(&stage);
    add_freeing(&stage);
    if (layout->part == 4)
        add_freestyle(&stage);
    else
        add_reuse(&stage);
    if (layout->part == 3)
        add_reshaping(&stage);
    add_list_upkeep(&stage);
    add_calloc(&stage);
    add_realloc(&stage);
    add_realloc_among_neighbours(&stage);
    add_limits(&stage);
    add_failures(&stage);
    add_bonuses(&stage);
    add_accounting(&stage);
    return stage.texts;
}
