/* One table of holes in address order, with sizes in bytes instead of levels. */
#include <unistd.h>

typedef struct {
    int start;
    int bytes;
} Hole;

int setupHeap(int heapBytes, int smallestBytes, int largestBytes);
void *mymalloc(int wanted);
void myfree(void *pointer, int wanted);
void printHeap(void);
void printHeapMetaInfo(void);
void printHeapStatistic(void);
