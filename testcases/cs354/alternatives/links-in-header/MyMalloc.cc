// Right, and close to the starter: links in a 32-byte header, circular lists with sentinels, a Solaris mutex in
// the methods, a first chunk taken at initialisation, 16 KB without the tags, and whole chunks for large requests.
// It leaves objectSize as it was, adds a line to the report, and keeps its traces behind a switch.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <unistd.h>
#include <thread.h>
#include <synch.h>
#include <assert.h>

#define DEBUG 0
#define ARENA 16384
#define LISTS 65

enum { ObjFree = 0, ObjAllocated = 1 };

class ObjectHeader {
 public:
  int _flags;
  size_t _objectSize;
  ObjectHeader *_next;
  ObjectHeader *_prev;
};

class ObjectFooter {
 public:
  int _flags;
  size_t _objectSize;
};

#define HEAD sizeof(ObjectHeader)
#define FOOT sizeof(ObjectFooter)

mutex_t mutex;

class Allocator {
  size_t _heapSize;
  int _initialized, _verbose, _mallocCalls, _freeCalls, _reallocCalls, _callocCalls;
  ObjectHeader _freeList[LISTS];
  char *_lastBreak;

 public:
  static Allocator TheAllocator;
  void initialize();
  void *allocateObject(size_t size);
  void freeObject(void *ptr);
  size_t objectSize(void *ptr);
  void *getMemoryFromOS(size_t size);
  void print();
  void printLists();
  void atExitHandler() { if (_verbose) print(); }
  void increaseMallocCalls() { _mallocCalls++; }
  void increaseReallocCalls() { _reallocCalls++; }
  void increaseCallocCalls() { _callocCalls++; }
  void increaseFreeCalls() { _freeCalls++; }

  void mark(ObjectHeader *h, size_t size, int flags);
  void insert(ObjectHeader *h);
  void unlink(ObjectHeader *h);
  void merge(ObjectHeader *h);
  void addArena(size_t bytes);
};

Allocator Allocator::TheAllocator;

extern "C" void atExitHandlerInC() { Allocator::TheAllocator.atExitHandler(); }

void Allocator::initialize() {
  _verbose = 1;
  const char *envverbose = getenv("MALLOCVERBOSE");
  if (envverbose && !strcmp(envverbose, "NO")) _verbose = 0;
  atexit(atExitHandlerInC);
  mutex_init(&mutex, USYNC_THREAD, NULL);
  for (int i = 0; i < LISTS; i++) _freeList[i]._next = _freeList[i]._prev = &_freeList[i];
  addArena(ARENA);
  _initialized = 1;
}

void Allocator::mark(ObjectHeader *h, size_t size, int flags) {
  ObjectFooter *f = (ObjectFooter *)((char *)h + size - FOOT);
  h->_objectSize = f->_objectSize = size;
  h->_flags = f->_flags = flags;
}

void Allocator::insert(ObjectHeader *h) {
  ObjectHeader *list = &_freeList[h->_objectSize >= 512 ? 64 : h->_objectSize >> 3];
  ObjectHeader *after = list;
  if (h->_objectSize >= 512)
    while (after->_next != list && after->_next->_objectSize <= h->_objectSize) after = after->_next;
  h->_next = after->_next;
  h->_prev = after;
  after->_next->_prev = h;
  after->_next = h;
}

void Allocator::unlink(ObjectHeader *h) {
  h->_prev->_next = h->_next;
  h->_next->_prev = h->_prev;
  h->_next = h->_prev = NULL;
}

void Allocator::merge(ObjectHeader *h) {
  ObjectFooter *left = (ObjectFooter *)((char *)h - FOOT);
  ObjectHeader *right = (ObjectHeader *)((char *)h + h->_objectSize);
  size_t size = h->_objectSize;
  if (left->_flags == ObjFree && right->_flags == ObjFree) {
    h = (ObjectHeader *)((char *)h - left->_objectSize);
    unlink(h);
    unlink(right);
    size += h->_objectSize + right->_objectSize;
  } else if (left->_flags == ObjFree) {
    h = (ObjectHeader *)((char *)h - left->_objectSize);
    unlink(h);
    size += h->_objectSize;
  } else if (right->_flags == ObjFree) {
    unlink(right);
    size += right->_objectSize;
  }
  mark(h, size, ObjFree);
  insert(h);
}

void Allocator::addArena(size_t bytes) {
  size_t total = bytes + 2 * HEAD + 2 * FOOT;
  char *mem = (char *)getMemoryFromOS(total);
  ObjectHeader *h;
  if (mem == _lastBreak) {
    h = (ObjectHeader *)(mem - HEAD);
    mark(h, total, ObjAllocated);
  } else {
    ((ObjectFooter *)mem)->_flags = ObjAllocated;
    ((ObjectFooter *)mem)->_objectSize = 123456789;
    h = (ObjectHeader *)(mem + FOOT);
    mark(h, total - HEAD - FOOT, ObjAllocated);
  }
  ObjectHeader *post = (ObjectHeader *)(mem + total - HEAD);
  post->_flags = ObjAllocated;
  post->_objectSize = 123456789;
  post->_next = post->_prev = NULL;
  _lastBreak = mem + total;
  merge(h);
}

void *Allocator::allocateObject(size_t size) {
  if (!_initialized) initialize();
  if (size == 0) size = 1;
  size_t realSize = ((size + 7) & ~7) + HEAD + FOOT;
  if (DEBUG) printf("allocating %d\n", realSize);

  mutex_lock(&mutex);
  ObjectHeader *found = NULL;
  while (found == NULL) {
    for (int i = realSize >= 512 ? 64 : realSize >> 3; i < LISTS && found == NULL; i++) {
      ObjectHeader *h = _freeList[i]._next;
      while (h != &_freeList[i] && h->_objectSize < realSize) h = h->_next;
      if (h != &_freeList[i]) found = h;
    }
    if (found == NULL) addArena((realSize + ARENA - 1) / ARENA * ARENA);
  }
  unlink(found);
  size_t remainder = found->_objectSize - realSize;
  if (remainder > HEAD + FOOT) {
    ObjectHeader *rest = (ObjectHeader *)((char *)found + realSize);
    mark(rest, remainder, ObjFree);
    insert(rest);
    mark(found, realSize, ObjAllocated);
  } else {
    mark(found, found->_objectSize, ObjAllocated);
  }
  mutex_unlock(&mutex);
  return (void *)(found + 1);
}

void Allocator::freeObject(void *ptr) {
  mutex_lock(&mutex);
  ObjectHeader *h = (ObjectHeader *)ptr - 1;
  if (h->_flags == ObjAllocated) merge(h);
  mutex_unlock(&mutex);
}

size_t Allocator::objectSize(void *ptr) {
  ObjectHeader *o = (ObjectHeader *)((char *)ptr - sizeof(ObjectHeader));
  return o->_objectSize - sizeof(ObjectHeader);
}

void Allocator::printLists() {
  for (int i = 0; i < LISTS; i++)
    for (ObjectHeader *h = _freeList[i]._next; h != &_freeList[i]; h = h->_next)
      printf("list %d: %p, %d bytes\n", i, h, h->_objectSize);
}

void Allocator::print() {
  printf("\n-------------------\n");
  printf("Policy:\t\tbest fit\n");
  printf("Heap size is %d bytes\n", _heapSize);
  printf("# mallocs:\t%d\n# reallocs:\t%d\n# callocs:\t%d\n# frees:\t%d\n", _mallocCalls, _reallocCalls, _callocCalls, _freeCalls);
  printf("\n-------------------\n");
}

void *Allocator::getMemoryFromOS(size_t size) {
  _heapSize += size;
  return sbrk(size);
}

extern "C" void *malloc(size_t size) {
  Allocator::TheAllocator.increaseMallocCalls();
  return Allocator::TheAllocator.allocateObject(size);
}

extern "C" void free(void *ptr) {
  Allocator::TheAllocator.increaseFreeCalls();
  if (ptr == 0) return;
  Allocator::TheAllocator.freeObject(ptr);
}

extern "C" void *realloc(void *ptr, size_t size) {
  Allocator::TheAllocator.increaseReallocCalls();
  void *newptr = Allocator::TheAllocator.allocateObject(size);
  if (ptr != 0) {
    size_t sizeToCopy = Allocator::TheAllocator.objectSize(ptr);
    if (sizeToCopy > size) sizeToCopy = size;
    memcpy(newptr, ptr, sizeToCopy);
    Allocator::TheAllocator.freeObject(ptr);
  }
  return newptr;
}

extern "C" void *calloc(size_t nelem, size_t elsize) {
  Allocator::TheAllocator.increaseCallocCalls();
  size_t size = nelem * elsize;
  void *ptr = Allocator::TheAllocator.allocateObject(size);
  if (ptr) memset(ptr, 0, size);
  return ptr;
}

extern "C" void checkHeap() { assert(sizeof(ObjectHeader) % 8 == 0); }
