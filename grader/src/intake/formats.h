/* What libarchive must be told about each format, and what it fails to check. */
#ifndef HEAPGRADE_INTAKE_FORMATS_H
#define HEAPGRADE_INTAKE_FORMATS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct archive;

/* A reader for the format that the first bytes name. With `without_index`, a zip is read from its start, which shows
 * what half an upload began with. Returns NULL if it cannot be opened. */
struct archive *format_open(GBytes *data, bool without_index);
/* Once `archive` has no more members: is the end of a tar there, and is the checksum of a compressed file right? */
bool format_ends_soundly(GBytes *data, struct archive *archive);
/* Reads through the member at hand, and returns its size, or a size above `most`. -1 if it is damaged. */
int64_t format_measure(struct archive *archive, uint64_t most);

#endif
