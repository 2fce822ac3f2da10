/* Reads, with the programs lsar and unar, what libarchive cannot: Deflate64 and solid RAR above all. */
#ifndef HEAPGRADE_INTAKE_UNAR_H
#define HEAPGRADE_INTAKE_UNAR_H

#include "intake/member.h"

/* Adds the archive's members. Those of at most `member_bytes` get their data, if its checksum is right, until `bytes`
 * are unpacked. `is_whole` tells whether the list is. Returns false only for a fault of the machine. */
bool unar_read(GBytes *archive, uint64_t member_bytes, uint64_t bytes, GPtrArray *members, bool *is_whole,
               GError **error);

#endif
