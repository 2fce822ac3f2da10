#include "intake/formats.h"

#include "intake/content.h"

#include <archive.h>
#include <zlib.h>

enum {
    BLOCK_BYTES = 1 << 16,
    TAR_BLOCK_BYTES = 512,
    MOST_PADDING_BYTES = 64 << 20, /* after the end of a compressed tar */
    GZIP_WINDOW = 16 + MAX_WBITS
};

/* Not "all": some filters start outside programs. */
static void support_filters(struct archive *archive)
{
    archive_read_support_filter_gzip(archive);
    archive_read_support_filter_bzip2(archive);
    archive_read_support_filter_xz(archive);
    archive_read_support_filter_zstd(archive);
    archive_read_support_filter_compress(archive);
    archive_read_support_format_raw(archive);
}

static struct archive *opened(struct archive *archive, GBytes *data)
{
    gsize size = 0;
    const void *bytes = g_bytes_get_data(data, &size);
    if (size > 0 && archive_read_open_memory(archive, bytes, size) == ARCHIVE_OK)
        return archive;
    archive_read_free(archive);
    return NULL;
}

/* Left to bid, libarchive would take any archive that ends in a zip for that zip. */
struct archive *format_open(GBytes *data, bool without_index)
{
    struct archive *archive = archive_read_new();
    switch (content_packing(data)) {
    case PACKING_ZIP:
        (without_index ? archive_read_support_format_zip_streamable
                       : archive_read_support_format_zip_seekable)(archive);
        break;
    case PACKING_7Z:
        archive_read_support_format_7zip(archive);
        break;
    case PACKING_RAR4:
        archive_read_support_format_rar(archive);
        break;
    case PACKING_RAR5:
        archive_read_support_format_rar5(archive);
        break;
    case PACKING_GZIP:
    case PACKING_COMPRESSED:
        support_filters(archive);
        archive_read_support_format_tar(archive);
        break;
    case PACKING_TAR:
        archive_read_support_format_tar(archive);
        break;
    case PACKING_OTHER:
        archive_read_free(archive);
        return NULL;
    case PACKING_NONE:
        /* The oldest tars have no mark, and a self-extracting zip begins with a program. */
        archive_read_support_format_tar(archive);
        archive_read_support_format_zip_seekable(archive);
    }
    return opened(archive, data);
}

int64_t format_measure(struct archive *archive, uint64_t most)
{
    char block[BLOCK_BYTES];
    int64_t size = 0;
    for (la_ssize_t more = 1; more != 0 && (uint64_t)size <= most; size += more) {
        if ((more = archive_read_data(archive, block, sizeof block)) < 0)
            return -1;
    }
    return size;
}

/* libarchive does not compare gzip's checksum. A file can hold several streams, and padding after the last. */
static bool is_sound_gzip(GBytes *data, uint64_t most)
{
    gsize left = 0;
    z_stream stream = {.next_in = (Bytef *)g_bytes_get_data(data, &left)};
    int status = inflateInit2(&stream, GZIP_WINDOW);
    for (uint64_t size = 0; status == Z_OK && size <= most;) {
        Bytef block[BLOCK_BYTES];
        uInt offered = (uInt)MIN(left, G_MAXINT);
        stream.avail_in = offered;
        stream.next_out = block;
        stream.avail_out = sizeof block;
        status = inflate(&stream, Z_NO_FLUSH);
        left -= offered - stream.avail_in;
        size += sizeof block - stream.avail_out;
        if (status == Z_STREAM_END && left >= 2 && memcmp(stream.next_in, "\x1f\x8b", 2) == 0)
            status = inflateReset(&stream);
    }
    inflateEnd(&stream);
    return status == Z_STREAM_END;
}

/* The reader of a tar stops before the checksum that follows it. */
static bool is_sound_stream(GBytes *data, uint64_t most)
{
    struct archive *archive = archive_read_new();
    support_filters(archive);
    archive = opened(archive, data);
    struct archive_entry *entry = NULL;
    bool is_sound = archive != NULL && archive_read_next_header(archive, &entry) == ARCHIVE_OK &&
                    (uint64_t)format_measure(archive, most) <= most;
    archive_read_free(archive);
    return is_sound;
}

/* libarchive takes a tar that was cut between two members for a whole one. */
bool format_ends_soundly(GBytes *data, struct archive *archive)
{
    switch (content_packing(data)) {
    case PACKING_GZIP:
        return is_sound_gzip(data, (uint64_t)archive_filter_bytes(archive, 0) + MOST_PADDING_BYTES);
    case PACKING_COMPRESSED:
        return is_sound_stream(data, (uint64_t)archive_filter_bytes(archive, 0) + MOST_PADDING_BYTES);
    default:
        return (archive_format(archive) & ARCHIVE_FORMAT_BASE_MASK) != ARCHIVE_FORMAT_TAR ||
               (gsize)archive_read_header_position(archive) + TAR_BLOCK_BYTES <= g_bytes_get_size(data);
    }
}
