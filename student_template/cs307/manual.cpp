// A client with one thread, which makes the calls that it reads from standard input, one on each line:
//     init SIZE        malloc ID SIZE        free ID INDEX        print
// Lines that start with # are skipped.
#include "client_includes.h"

#include "allocator.cpp" // NOLINT(bugprone-suspicious-include): the course's clients include it too

using namespace std;

namespace manual_client
{

static HeapManager heap;

static void report(const char *function, int id, int argument, int result)
{
    std::cout << function << "(" << id << ", " << argument << ") returned " << result << std::endl;
}

// Returns false if the line is not a command.
static bool perform(const std::string &line)
{
    char word[8] = "", extra = 0;
    int first = 0, second = 0;
    int fields = sscanf(line.c_str(), "%7s %d %d %c", word, &first, &second, &extra);
    std::string command = word;
    if (command == "init" && fields == 2)
        heap.initHeap(first);
    else if (command == "malloc" && fields == 3)
        report("myMalloc", first, second, static_cast<int>(heap.myMalloc(first, second)));
    else if (command == "free" && fields == 3)
        report("myFree", first, second, static_cast<int>(heap.myFree(first, second)));
    else if (command == "print" && fields == 1)
        heap.print();
    else
        return fields < 1 || word[0] == '#';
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
            std::cerr << "line " << number << " is not init SIZE, malloc ID SIZE, free ID INDEX or print" << std::endl;
            return 1;
        }
    }
    std::cout << "End of input" << std::endl;
    return 0;
}
