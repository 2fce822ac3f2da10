// A doubly linked list that leaks merged nodes, a global called mutex, and no includes of its own.
using namespace std;

pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

struct Node {
    int id, size, index;
    Node *prev = nullptr, *next = nullptr;
    Node(int i, int s, int x) : id(i), size(s), index(x) {}
};

ostream &operator<<(ostream &out, const Node &n)
{
    return out << "[" << n.id << "][" << n.size << "][" << n.index << "]";
}

class HeapManager {
public:
    HeapManager();
    int initHeap(int size);
    int myMalloc(int ID, int size);
    int myFree(int ID, int index);
    void print();

private:
    Node *head;
    void unlink(Node *n);
};

HeapManager::HeapManager() : head(nullptr)
{
    cout << "Memory initialized" << endl;
}

int HeapManager::initHeap(int size)
{
    pthread_mutex_init(&mutex, NULL);
    head = new Node(-1, size, 0);
    print();
    return 1;
}

void HeapManager::unlink(Node *n)
{
    (n->prev ? n->prev->next : head) = n->next;
    if (n->next)
        n->next->prev = n->prev;
}

int HeapManager::myMalloc(int ID, int size)
{
    if (size <= 0)
        return -1;
    pthread_mutex_lock(&mutex);
    Node *hole = head;
    while (hole && (hole->id >= 0 || hole->size < size))
        hole = hole->next;
    if (!hole) {
        cout << "Can not allocate, requested size " << size << " for thread " << ID << " is bigger than remaining size" << endl;
        print();
        pthread_mutex_unlock(&mutex);
        return -1;
    }
    Node *made = new Node(ID, size, hole->index);
    made->prev = hole->prev;
    made->next = hole;
    (hole->prev ? hole->prev->next : head) = made;
    hole->prev = made;
    hole->index += size;
    if ((hole->size -= size) == 0)
        unlink(hole);
    cout << "Allocated for thread " << ID << endl;
    print();
    pthread_mutex_unlock(&mutex);
    return made->index;
}

int HeapManager::myFree(int ID, int index)
{
    pthread_mutex_lock(&mutex);
    for (Node *n = head; n; n = n->next) {
        if (n->id != ID || n->index != index)
            continue;
        n->id = -1;
        if (n->prev && n->prev->id == -1) {
            n->index = n->prev->index;
            n->size += n->prev->size;
            unlink(n->prev);
        }
        if (n->next && n->next->id == -1) {
            n->size += n->next->size;
            unlink(n->next);
        }
        cout << "Freed for thread " << ID << endl;
        print();
        pthread_mutex_unlock(&mutex);
        return 1;
    }
    cout << "Memory could not be freed for thread " << ID << endl;
    print();
    pthread_mutex_unlock(&mutex);
    return -1;
}

void HeapManager::print()
{
    for (Node *n = head; n; n = n->next)
        cout << *n << (n->next ? "---" : " ");
    cout << endl;
}
