/* Owns what leaves heapgrade to run elsewhere: the students' handout, the bundles of hosted graders, and a new
 * assignment's folder. Their fixed files are in packaging/. */
#ifndef HEAPGRADE_AUTHORING_SHIP_H
#define HEAPGRADE_AUTHORING_SHIP_H

#include "assignment/assignment.h"

bool ship_handout(const Assignment *assignment, const char *archive, GError **error);

typedef struct {
    uint64_t seed;
    const char *settings; /* a course settings file, or NULL */
    bool no_sandbox;
} BundleOptions;

/* Reads the settings, and takes the seed from them or picks one. */
bool bundle_options_settle(BundleOptions *options, const Assignment *assignment, GError **error);
bool ship_gradescope(const Assignment *assignment, const BundleOptions *options, const char *archive, GError **error);
bool ship_autolab(const Assignment *assignment, const BundleOptions *options, const char *archive, GError **error);

/* The folder must not exist yet; its name becomes the assignment's id. */
bool ship_new_assignment(const char *folder, GError **error);
/* The same for a described lab from packaging/shapes, and for a copy of an assignment. */
bool ship_new_like(const char *folder, const char *shape, GError **error);
bool ship_new_from(const char *folder, const Assignment *original, GError **error);

#endif
