// A vector that is swept after each free, under a recursive std::mutex that print() takes too.
#include <algorithm>
#include <iostream>
#include <mutex>
#include <vector>

class HeapManager {
    struct State {
        int id, size, index;
    };
    std::vector<State> heap;
    mutable std::recursive_mutex mtx;

public:
    int initHeap(int size)
    {
        std::lock_guard<std::recursive_mutex> guard(mtx);
        heap.assign(1, State{-1, size, 0});
        std::cout << "Memory initialized!\n";
        print();
        return true;
    }

    int myMalloc(int ID, int size)
    {
        std::unique_lock<std::recursive_mutex> guard(mtx);
        auto it = std::find_if(heap.begin(), heap.end(), [&](const State &s) { return s.id < 0 && s.size >= size; });
        if (it == heap.end()) {
            std::cout << "Allocation failed for thread " << ID << "\n";
            print();
            return -1;
        }
        State old = *it;
        *it = {ID, size, old.index};
        if (old.size > size)
            heap.insert(it + 1, {-1, old.size - size, old.index + size});
        std::cout << "Allocation successful for thread " << ID << "\n";
        print();
        return old.index;
    }

    int myFree(int ID, int index)
    {
        std::scoped_lock guard(mtx);
        int result = -1;
        std::vector<State> swept;
        for (State s : heap) {
            if (s.id == ID && s.index == index) {
                s.id = -1;
                result = 1;
            }
            if (s.id == -1 && !swept.empty() && swept.back().id == -1)
                swept.back().size += s.size;
            else
                swept.push_back(s);
        }
        heap.swap(swept);
        std::cout << "Free " << (result == 1 ? "successful" : "unsuccessful") << " for thread " << ID << "\n";
        print();
        return result;
    }

    void print() const
    {
        std::lock_guard<std::recursive_mutex> guard(mtx);
        for (size_t i = 0; i < heap.size(); i++)
            std::cout << (i ? "---[" : "[") << heap[i].id << "][" << heap[i].size << "][" << heap[i].index << "]";
        std::cout << "\n";
    }
};
