// A spin lock on an atomic flag, arrays of fields, and each call's text written in one piece with write().
#include <atomic>
#include <sched.h>
#include <string>
#include <unistd.h>
#include <vector>

class HeapManager {
    std::vector<int> ids, sizes;
    std::atomic_flag held = ATOMIC_FLAG_INIT;

    void enter()
    {
        while (held.test_and_set(std::memory_order_acquire))
            sched_yield();
    }

    int leave(std::string text, int result)
    {
        int index = 0;
        for (size_t i = 0; i < ids.size(); index += sizes[i++])
            text += (i ? "---[" : "[") + std::to_string(ids[i]) + "][" + std::to_string(sizes[i]) + "][" +
                    std::to_string(index) + "]";
        text += '\n';
        write(STDOUT_FILENO, text.data(), text.size());
        held.clear(std::memory_order_release);
        return result;
    }

    void joinWithNext(size_t i)
    {
        if (i + 1 < ids.size() && ids[i] == -1 && ids[i + 1] == -1) {
            sizes[i] += sizes[i + 1];
            ids.erase(ids.begin() + i + 1);
            sizes.erase(sizes.begin() + i + 1);
        }
    }

public:
    int initHeap(int size)
    {
        enter();
        ids = {-1};
        sizes = {size};
        return leave("", 1);
    }

    int myMalloc(int ID, int size)
    {
        std::string who = " for thread " + std::to_string(ID) + "\n";
        enter();
        int index = 0;
        for (size_t i = 0; i < ids.size(); index += sizes[i++]) {
            if (ids[i] != -1 || sizes[i] < size)
                continue;
            if (sizes[i] > size) {
                sizes[i] -= size;
                ids.insert(ids.begin() + i, ID);
                sizes.insert(sizes.begin() + i, size);
            }
            ids[i] = ID;
            return leave("Allocated" + who, index);
        }
        return leave("No space" + who, -1);
    }

    int myFree(int ID, int index)
    {
        enter();
        int at = 0;
        for (size_t i = 0; i < ids.size(); at += sizes[i++]) {
            if (at != index || ids[i] != ID)
                continue;
            ids[i] = -1;
            joinWithNext(i);
            if (i > 0)
                joinWithNext(i - 1);
            return leave("Freed for thread " + std::to_string(ID) + "\n", 1);
        }
        return leave("Free failed\n", -1);
    }

    void print()
    {
        enter();
        leave("", 0);
    }
};
