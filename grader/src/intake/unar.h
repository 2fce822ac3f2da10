/* Reads, with the programs lsar and unar, what libarchive cannot: Deflate64 and solid RAR above all. */
#ifndef HEAPGRADE_INTAKE_UNAR_H
#define HEAPGRADE_INTAKE_UNAR_H

#include "intake/member.h"

/* Both return false only for a fault of the machine. */
/* Adds the archive's members. `is_whole` tells whether that is all of them. */
bool unar_list(GBytes *archive, GPtrArray *members, bool *is_whole, GError **error);
/* Gives each member of at most `member_bytes` its data, if its checksum is right, until `bytes` are unpacked. */
bool unar_unpack(GBytes *archive, const GPtrArray *members, uint64_t member_bytes, uint64_t bytes, GError **error);

#endif
