#include "intake/rar.h"

#include "intake/content.h"

#include <stdint.h>
#include <zlib.h>

enum {
    MORE_VOLUMES = 1,

    RAR4_MARK_BYTES = 7,
    RAR4_FILE = 0x74,
    RAR4_END = 0x7B,
    RAR4_SOLID = 0x10,
    RAR4_LARGE = 0x100,
    RAR4_HAS_DATA = 0x8000,
    RAR4_TYPE_AT = 2,
    RAR4_FLAGS_AT = 3,
    RAR4_CHECKSUM_AT = 16,
    RAR4_HIGH_SIZE_AT = 32,

    RAR5_MARK_BYTES = 8,
    RAR5_FILE = 2,
    RAR5_END = 5,
    RAR5_HAS_EXTRA = 1,
    RAR5_HAS_DATA = 2,
    RAR5_HAS_TIME = 2,
    RAR5_HAS_CHECKSUM = 4,
    RAR5_ENCRYPTION_RECORD = 1,
    RAR5_LINK_RECORD = 5
};

/* Reading past the end gives zeros. */
typedef struct {
    const guint8 *bytes;
    uint64_t size;
    uint64_t at;
} Cursor;

static uint64_t fixed_number(Cursor *cursor, guint width)
{
    uint64_t number = 0;
    for (guint i = 0; i < width; i++, cursor->at++)
        number |= (uint64_t)(cursor->at < cursor->size ? cursor->bytes[cursor->at] : 0) << 8 * i;
    return number;
}

static uint64_t number_at(Cursor cursor, uint64_t at, guint width)
{
    cursor.at = at;
    return fixed_number(&cursor, width);
}

/* Seven bits to a byte. Nothing in a real archive needs more than 56. */
static uint64_t variable_number(Cursor *cursor)
{
    uint64_t number = 0;
    for (guint shift = 0, byte = 0x80; (byte & 0x80) != 0 && shift < 70; shift += 7) {
        byte = (guint)fixed_number(cursor, 1);
        number |= shift < 56 ? (uint64_t)(byte & 0x7F) << shift : 0;
    }
    return number;
}

static void unmark(RarHeaders *headers, const Cursor *cursor, uint64_t start, uint64_t length)
{
    if (headers->unmarked == NULL)
        headers->unmarked = g_bytes_new(cursor->bytes, cursor->size);
    guint8 *header = (guint8 *)g_bytes_get_data(headers->unmarked, NULL) + start;
    /* A header that fails its own checksum is left for libarchive to refuse. */
    if ((guint16)crc32_z(0, header + RAR4_TYPE_AT, length - RAR4_TYPE_AT) != number_at(*cursor, start, 2))
        return;
    header[RAR4_FLAGS_AT] &= (guint8)~RAR4_SOLID;
    guint16 sum = GUINT16_TO_LE((guint16)crc32_z(0, header + RAR4_TYPE_AT, length - RAR4_TYPE_AT));
    memcpy(header, &sum, sizeof sum);
}

static gint64 amended_by_records(Cursor records, gint64 sum)
{
    while (records.at < records.size) {
        uint64_t length = variable_number(&records);
        uint64_t next = records.at + length;
        uint64_t type = variable_number(&records);
        if (type == RAR5_ENCRYPTION_RECORD || type == RAR5_LINK_RECORD)
            return type == RAR5_LINK_RECORD ? RAR_REPEAT : RAR_ENCRYPTED;
        records.at = next;
    }
    return sum;
}

/* Each of these reads one block, and returns whether more may follow. */
static bool read_rar4_block(RarHeaders *headers, Cursor *cursor)
{
    uint64_t start = cursor->at;
    cursor->at += RAR4_TYPE_AT;
    uint64_t type = fixed_number(cursor, 1);
    uint64_t flags = fixed_number(cursor, 2);
    uint64_t length = fixed_number(cursor, 2);
    if (length < RAR4_MARK_BYTES || start + length > cursor->size)
        return false;
    uint64_t data_size = type == RAR4_FILE || (flags & RAR4_HAS_DATA) != 0 ? fixed_number(cursor, 4) : 0;
    if (type == RAR4_FILE) {
        gint64 sum = (gint64)number_at(*cursor, start + RAR4_CHECKSUM_AT, 4);
        g_array_append_val(headers->checksums, sum);
        data_size |= (flags & RAR4_LARGE) != 0 ? number_at(*cursor, start + RAR4_HIGH_SIZE_AT, 3) << 32 : 0;
        if ((flags & RAR4_SOLID) != 0)
            unmark(headers, cursor, start, length);
    }
    headers->has_end = type == RAR4_END && (flags & MORE_VOLUMES) == 0;
    cursor->at = start + length + data_size;
    return type != RAR4_END;
}

static bool read_rar5_block(RarHeaders *headers, Cursor *cursor)
{
    fixed_number(cursor, 4);
    uint64_t length = variable_number(cursor);
    uint64_t end = cursor->at + length;
    if (length == 0 || end > cursor->size)
        return false;
    uint64_t type = variable_number(cursor);
    uint64_t flags = variable_number(cursor);
    uint64_t extra_size = (flags & RAR5_HAS_EXTRA) != 0 ? variable_number(cursor) : 0;
    uint64_t data_size = (flags & RAR5_HAS_DATA) != 0 ? variable_number(cursor) : 0;
    uint64_t own_flags = variable_number(cursor);
    if (type == RAR5_FILE) {
        variable_number(cursor); /* its size */
        variable_number(cursor); /* its attributes */
        fixed_number(cursor, (own_flags & RAR5_HAS_TIME) != 0 ? 4 : 0);
        gint64 sum = (own_flags & RAR5_HAS_CHECKSUM) != 0 ? (gint64)fixed_number(cursor, 4) : RAR_NO_CHECKSUM;
        sum = amended_by_records((Cursor){cursor->bytes, end, end - MIN(extra_size, length)}, sum);
        g_array_append_val(headers->checksums, sum);
    }
    headers->has_end = type == RAR5_END && (own_flags & MORE_VOLUMES) == 0;
    cursor->at = end + data_size;
    return type != RAR5_END;
}

RarHeaders rar_read_headers(GBytes *data)
{
    RarHeaders headers = {g_array_new(FALSE, FALSE, sizeof(gint64)), false, NULL};
    bool is_rar5 = content_packing(data) == PACKING_RAR5;
    Cursor cursor = {g_bytes_get_data(data, NULL), g_bytes_get_size(data), is_rar5 ? RAR5_MARK_BYTES : RAR4_MARK_BYTES};
    for (bool goes_on = true; goes_on;)
        goes_on = (is_rar5 ? read_rar5_block : read_rar4_block)(&headers, &cursor);
    return headers;
}

void rar_headers_clear(RarHeaders *headers)
{
    g_clear_pointer(&headers->checksums, g_array_unref);
    g_clear_pointer(&headers->unmarked, g_bytes_unref);
}
