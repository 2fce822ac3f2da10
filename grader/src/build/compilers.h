/* The compilers as an assignment's commands get them: with its standard and word size, and alike on every machine. */
#ifndef HEAPGRADE_BUILD_COMPILERS_H
#define HEAPGRADE_BUILD_COMPILERS_H

#include "assignment/assignment.h"

/* Writes them into the folder of tools, with the list of places that the sandbox must show for them to work. */
bool compilers_write(const Platform *platform, uint32_t word_size, const char *tools, GError **error);
/* "PATH=...": those compilers, and then the programs that the sandbox has, and then `further`, which may be NULL. */
char *compilers_path_setting(const char *tools, const char *further);
/* Changes with whatever compilers_write reads, but for the compilers themselves. */
void compilers_add_to_digest(GChecksum *digest, const Platform *platform);

#endif
