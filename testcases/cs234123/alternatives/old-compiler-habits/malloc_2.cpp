// A list object with a constructor and a static dummy head, counters in int, two calls of sbrk for a block,
// and a free that searches.
#include <cassert>
#include <iostream>
#include <memory>
#include <string>
#include <unistd.h>
#include <vector>
#define MAX_SIZE 1e8

class Meta {
public:
    size_t size;
    bool is_free;
    void *data;
    Meta *next, *prev;
    Meta() = default;
    Meta(size_t size, void *data) : size(size), is_free(false), data(data), next(nullptr), prev(nullptr) {}
};

class List {
public:
    Meta head, *tail;
    int free_blocks, free_bytes, blocks, bytes;
    List() : head(0, nullptr), tail(&head), free_blocks(0), free_bytes(0), blocks(0), bytes(0) {}
    Meta *find(void *data)
    {
        for (Meta *it = head.next; it; it = it->next)
            if (it->data == data)
                return it;
        return nullptr;
    }
} log;

void print_list()
{
    std::vector<std::string> lines;
    for (Meta *it = log.head.next; it; it = it->next)
        lines.push_back(std::to_string(it->size));
    for (auto &line : lines)
        std::cout << line << std::endl;
}

void *malloc(size_t size)
{
    if (size == 0 || size > MAX_SIZE)
        return nullptr;
    for (auto it = log.head.next; it; it = it->next) {
        if (it->is_free && size <= it->size) {
            it->is_free = false;
            log.free_blocks--;
            log.free_bytes -= it->size;
            return it->data;
        }
    }
    void *place = sbrk(sizeof(Meta));
    if ((int)place == -1)
        return nullptr;
    void *data = sbrk(size);
    if ((int)data == -1)
        return nullptr;
    Meta *meta = new (place) Meta(size, data);
    meta->prev = log.tail;
    log.tail = log.tail->next = meta;
    log.blocks++;
    log.bytes += size;
    return data;
}

void *calloc(size_t num, size_t size)
{
    if (size == 0 || (double)num * size > MAX_SIZE)
        return nullptr;
    void *data = malloc(num * size);
    return data ? std::memset(data, 0, num * size) : nullptr;
}

void free(void *p)
{
    Meta *meta = log.find(p);
    if (!meta || meta->is_free)
        return;
    meta->is_free = true;
    log.free_blocks++;
    log.free_bytes += meta->size;
}

void *realloc(void *oldp, size_t size)
{
    if (size == 0 || size > MAX_SIZE)
        return nullptr;
    if (!oldp)
        return malloc(size);
    Meta *meta = log.find(oldp);
    assert(meta);
    if (meta->size >= size)
        return oldp;
    if (meta == log.tail) {
        if ((int)sbrk(size - meta->size) == -1)
            return nullptr;
        log.bytes += size - meta->size;
        meta->size = size;
        return oldp;
    } else if (void *data = malloc(size)) {
        std::memcpy(data, oldp, meta->size);
        free(oldp);
        return data;
    } else if (!data) {
        return nullptr;
    }
}

size_t _num_free_blocks() { return log.free_blocks; }
size_t _num_free_bytes() { return log.free_bytes; }
size_t _num_allocated_blocks() { return log.blocks; }
size_t _num_allocated_bytes() { return log.bytes; }
size_t _num_meta_data_bytes() { return log.blocks * sizeof(Meta); }
size_t _size_meta_data() { return sizeof(Meta); }
