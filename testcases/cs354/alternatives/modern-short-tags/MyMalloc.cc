// Right, in today's C++, which loads the C++ library: 4-byte tags, links as offsets, and a bitmap of the lists in
// use. A constructor takes the first chunk, and the lists' sentinels lie inside it. It splits off 16 bytes from a
// small object but only 32 from a large one, takes either end by the request's size, and returns NULL for 0 bytes.
#include <algorithm>
#include <bitset>
#include <cstdint>
#include <cstring>
#include <mutex>
#include <unistd.h>

namespace {

// A block is named by its data's offset from the first chunk.
using Offset = std::uint32_t;

class Heap {
public:
    Heap() : base(static_cast<char *>(sbrk(chunk))) {
        for (Offset list = 0; list < 65; list++) next(8 * list) = prev(8 * list) = 8 * list;
        addRun(65 * 8, chunk);
    }

    void *allocate(std::size_t bytes) {
        if (bytes == 0) return nullptr;
        std::lock_guard<std::mutex> guard(mutex);
        Offset need = (bytes + 7) / 8 * 8 + 8, block = find(need);
        if (block == 0) {
            Offset more = std::max<Offset>(need + 8, Offset{chunk});
            Offset start = static_cast<char *>(sbrk(more)) - base;
            block = addRun(start, start + more);
        }
        unlist(block);
        Offset rest = size(block) - need;
        if (rest < (size(block) < 512 ? 16 : 32)) return base + tag(block, need + rest, true);
        bool fromTop = need >= 20000;
        enlist(tag(fromTop ? block : block + need, rest, false));
        return base + tag(fromTop ? block + rest : block, need, true);
    }

    void release(void *pointer) {
        std::lock_guard<std::mutex> guard(mutex);
        auto *data = static_cast<char *>(pointer);
        if (data > base && data < base + end && used(data - base)) merge(data - base, size(data - base));
    }

    std::size_t room(void *pointer) { return size(static_cast<char *>(pointer) - base) - 8; }

private:
    static constexpr Offset chunk = 16384;
    char *base;
    Offset end = 0;
    std::bitset<65> filled;
    std::mutex mutex;

    Offset &word(Offset at) { return *reinterpret_cast<Offset *>(base + at); }
    Offset &next(Offset block) { return word(block); }
    Offset &prev(Offset block) { return word(block + 4); }
    Offset size(Offset block) { return word(block - 4) & ~1u; }
    bool used(Offset block) { return word(block - 4) & 1; }
    static Offset listOf(Offset bytes) { return std::min<Offset>(bytes / 8, 64); }

    Offset tag(Offset block, Offset bytes, bool inUse) {
        word(block - 4) = word(block + bytes - 8) = bytes | inUse;
        return block;
    }

    Offset firstOfAtLeast(Offset list, Offset bytes) {
        Offset block = next(8 * list);
        while (block != 8 * list && size(block) < bytes) block = next(block);
        return block;
    }

    Offset find(Offset need) {
        for (Offset list = listOf(need); list < 65; list++) {
            Offset block = filled[list] ? firstOfAtLeast(list, need) : 8 * list;
            if (block != 8 * list) return block;
        }
        return 0;
    }

    void enlist(Offset block) {
        Offset after = firstOfAtLeast(listOf(size(block)), size(block));
        next(block) = after;
        prev(block) = prev(after);
        next(prev(after)) = block;
        prev(after) = block;
        filled.set(listOf(size(block)));
    }

    void unlist(Offset block) {
        next(prev(block)) = next(block);
        prev(next(block)) = prev(block);
        Offset list = listOf(size(block));
        filled[list] = next(8 * list) != 8 * list;
    }

    Offset merge(Offset block, Offset bytes) {
        Offset right = block + bytes;
        if (!(word(block - 8) & 1)) {
            bytes += word(block - 8);
            unlist(block -= word(block - 8));
        }
        if (!used(right)) {
            bytes += size(right);
            unlist(right);
        }
        enlist(tag(block, bytes, false));
        return block;
    }

    Offset addRun(Offset from, Offset to) {
        if (from != end) {
            word(from) = 1;
            from += 8;
        }
        end = to;
        word(to - 4) = 1;
        return merge(from, to - from);
    }
};

Heap &heap() {
    static Heap theHeap;
    return theHeap;
}

Heap &startedEarly = heap();

} // namespace

extern "C" void *malloc(std::size_t size) { return heap().allocate(size); }

extern "C" void free(void *pointer) { heap().release(pointer); }

extern "C" void *calloc(std::size_t count, std::size_t size) {
    void *pointer = heap().allocate(count * size);
    return pointer ? std::memset(pointer, 0, count * size) : nullptr;
}

extern "C" void *realloc(void *old, std::size_t size) {
    if (old && size <= heap().room(old)) return old;
    void *pointer = heap().allocate(size);
    if (old && pointer) {
        std::memcpy(pointer, old, heap().room(old));
        heap().release(old);
    }
    return pointer;
}
