/* The fixed scripts of each check. Their sizes follow the student's layout. */
#ifndef CS234123_SCENES_H
#define CS234123_SCENES_H

#include "checks.h"
#include "layout.h"

typedef struct {
    Check check;
    char *text;
} SceneText;

/* Of SceneText. */
GArray *scenes_for(const Layout *layout);

#endif
