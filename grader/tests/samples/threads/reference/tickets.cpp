/* Hands out tickets and prints each. With BROKEN, the line is printed after unlocking. */
#include <condition_variable>
#include <iostream>
#include <list>
#include <mutex>

#ifdef MONITOR
class Lock {
    std::mutex mutex;
    std::condition_variable idle;
    bool busy = false;

public:
    void lock()
    {
        std::unique_lock<std::mutex> guard(mutex);
        idle.wait(guard, [this] { return !busy; });
        busy = true;
    }
    void unlock()
    {
        std::lock_guard<std::mutex> guard(mutex);
        busy = false;
        idle.notify_all();
    }
};
#else
using Lock = std::mutex;
#endif

extern "C" void tickets_open()
{
}

extern "C" int tickets_take()
{
    static Lock lock;
    static std::list<int> last{0};
    std::unique_lock<Lock> guard(lock);
    int ticket = last.front();
    last.push_back(ticket + 1);
    last.pop_front();
#ifdef BROKEN
    guard.unlock();
#endif
    std::cout << "ticket " << ticket << std::endl;
    return ticket;
}
