// Only the used chunks are kept, in a map. A semaphore guards it, and print() has an unlocked twin.
#include <iostream>
#include <map>
#include <semaphore.h>
using namespace std;

class HeapManager {
public:
    HeapManager() { sem_init(&turn, 0, 1); }
    ~HeapManager() { sem_destroy(&turn); }

    int initHeap(int size)
    {
        total = size;
        print();
        return 1;
    }

    int myMalloc(int ID, int size)
    {
        sem_wait(&turn);
        int at = 0;
        for (auto &[start, chunk] : used) {
            if (start - at >= size)
                break;
            at = start + chunk.second;
        }
        if (total - at >= size) {
            used[at] = {ID, size};
            printf("Allocated for thread %d\n", ID);
        } else {
            at = -1;
            printf("Can not allocate, requested size %d for thread %d is bigger than remaining size\n", size, ID);
        }
        show();
        sem_post(&turn);
        return at;
    }

    int myFree(int ID, int index)
    {
        sem_wait(&turn);
        bool mine = used.count(index) && used[index].first == ID;
        if (mine)
            used.erase(index);
        cout << (mine ? "Freed for thread " : "Wrong index given by thread ") << ID << endl;
        show();
        sem_post(&turn);
        return mine ? 1 : -1;
    }

    void print()
    {
        sem_wait(&turn);
        show();
        sem_post(&turn);
    }

private:
    map<int, pair<int, int>> used;
    int total;
    sem_t turn;

    static void node(int id, int size, int index)
    {
        if (size > 0)
            cout << (index > 0 ? "---" : "") << "[" << id << "][" << size << "][" << index << "]";
    }

    void show()
    {
        int at = 0;
        for (auto &[start, chunk] : used) {
            node(-1, start - at, at);
            node(chunk.first, chunk.second, start);
            at = start + chunk.second;
        }
        node(-1, total - at, at);
        cout << endl;
    }
};
