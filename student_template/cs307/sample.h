// What the four sample clients share: one heap of 100 bytes, and threads that each pass their own ID.
#ifndef SAMPLE_H
#define SAMPLE_H

#include "client_includes.h"

#include "allocator.cpp" // NOLINT(bugprone-suspicious-include): the course's clients include it too

using namespace std;

namespace sample
{

static HeapManager heap;

struct Worker {
    pthread_t thread;
    int id;
    void (*work)(int id);
};

static void *start(void *argument)
{
    Worker *worker = static_cast<Worker *>(argument);
    worker->work(worker->id);
    return nullptr;
}

template <int Threads> static int run(void (*work)(int id))
{
    Worker workers[Threads];
    heap.initHeap(100);
    for (int id = 0; id < Threads; id++) {
        workers[id].id = id;
        workers[id].work = work;
        if (pthread_create(&workers[id].thread, nullptr, start, &workers[id]) != 0) {
            cerr << "cannot start thread " << id << endl;
            exit(1);
        }
    }
    for (Worker &worker : workers)
        pthread_join(worker.thread, nullptr);
    cout << "Execution is done" << endl;
    heap.print();
    return 0;
}

} // namespace sample

#endif
