// A client with one thread, which makes the calls that it reads from standard input, one on each line:
//     init SIZE        malloc ID SIZE        free ID INDEX        print
// Lines that start with # are skipped.
#include "client_includes.h"

#include "allocator.cpp" // NOLINT(bugprone-suspicious-include): the course's clients include it too

using namespace std;

namespace manual_client
{

static HeapManager heap;

// `call(), result` stores what the call returns. After a void function the built-in comma applies, and stores nothing:
// the sample clients ignore what initHeap and myFree return, so such a class must compile here too.
struct Result {
    bool returned = false;
    int value = 0;
};

template <typename Value> static void operator,(Value value, Result &result)
{
    result.returned = true;
    result.value = static_cast<int>(value);
}

static void report(const char *function, int id, int argument, Result result)
{
    cout << function << "(" << id << ", " << argument << ") returned ";
    if (result.returned)
        cout << result.value << endl;
    else
        cout << "nothing" << endl;
}

static Result initHeap(int size)
{
    Result result;
    (void)(heap.initHeap(size), result);
    return result;
}

static Result myMalloc(int id, int size)
{
    return Result{true, static_cast<int>(heap.myMalloc(id, size))};
}

static Result myFree(int id, int index)
{
    Result result;
    (void)(heap.myFree(id, index), result);
    return result;
}

// Returns false if the line is not a command.
static bool perform(const std::string &line)
{
    char word[8] = "";
    int first = 0, second = 0, length = 0;
    int fields = sscanf(line.c_str(), "%7s %n%d %n%d %n", word, &length, &first, &length, &second, &length);
    if (fields < 1 || word[0] == '#')
        return true;
    if (line.c_str()[length] != '\0')
        return false;
    std::string command = word;
    if (command == "init" && fields == 2)
        initHeap(first);
    else if (command == "malloc" && fields == 3)
        report("myMalloc", first, second, myMalloc(first, second));
    else if (command == "free" && fields == 3)
        report("myFree", first, second, myFree(first, second));
    else if (command == "print" && fields == 1)
        heap.print();
    else
        return false;
    return true;
}

} // namespace manual_client

int main()
{
    std::string line;
    for (int number = 1; std::getline(std::cin, line); number++) {
        if (number == 1 && line.compare(0, 3, "\xef\xbb\xbf") == 0)
            line.erase(0, 3);
        if (!manual_client::perform(line)) {
            cerr << "line " << number << " is not init SIZE, malloc ID SIZE, free ID INDEX or print" << endl;
            return 1;
        }
    }
    cout << "End of input" << endl;
    return 0;
}
