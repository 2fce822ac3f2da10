/* What an archive says of each thing in it. */
#ifndef HEAPGRADE_INTAKE_MEMBER_H
#define HEAPGRADE_INTAKE_MEMBER_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct Member {
    guint index; /* in the archive */
    char *path;  /* the archive's own bytes until members_name has run; then as name_clean gives it */
    bool leaves; /* its name was absolute or held ".." */
    bool is_folder;
    bool is_special; /* a device or a pipe */
    bool is_encrypted;
    bool is_link;
    bool link_is_hard;
    /* The archive's own bytes until members_name has run. Then the path that it leads to, or NULL if that is outside.
     */
    char *link;
    const struct Member *target; /* the file that a link leads to in the end, or NULL */
    uint64_t size;
    uint64_t stored_size; /* less than `size` for a sparse file */
    int64_t checksum;     /* its CRC-32, where the one who unpacks it compares none; else -1 */
    GBytes *data;         /* only if another program has unpacked it */
} Member;

GPtrArray *members_new(void);
Member *members_add(GPtrArray *members, const char *raw_name);
bool member_has_checksum_of(const Member *member, const void *bytes, size_t size);
/* Reads all names in one code page. Different names stay different, and none is too long for a file system. */
void members_name(GPtrArray *members);

#endif
