/* The words in which scenarios are written. A scene collects the fixed scripts of one rule. */
#ifndef HEAPGRADE_HEAP_SCENE_H
#define HEAPGRADE_HEAP_SCENE_H

#include "heap/layout.h"

typedef struct {
    HgRule *rule;
    const Layout *layout;
    GPtrArray *scripts;
    HgScript *script; /* the one being written */
    int64_t names;
} Scene;

void scene_begin(Scene *scene);
/* Each of these returns the new block. */
int64_t scene_malloc(Scene *scene, int64_t bytes);
int64_t scene_request(Scene *scene, uint32_t code, int64_t first, int64_t second);
/* A block with a small one after it, which keeps it from merging once it is freed. */
int64_t scene_guarded(Scene *scene, int64_t bytes);
void scene_free(Scene *scene, int64_t block);
/* Uses up the memory that the allocator holds in reserve, so that later requests must use freed blocks. Returns false
 * if much may be left. */
bool scene_plug(Scene *scene);
/* A few ordinary calls, which show whether the heap is still sound. */
void scene_carry_on(Scene *scene);

/* A size that is small, but well above any header. A heap has room for twenty. */
int64_t scene_unit(void);
/* A number of bytes that is a large part of the heap, whatever the allocator holds in reserve. */
int64_t scene_bulk(const Scene *scene);
/* The most that one ordinary request may be. */
int64_t scene_largest(void);

#endif
