#include "similarity/source.h"

#include "common/files.h"
#include "common/list.h"
#include "common/text.h"
#include "similarity/statements.h"
#include "similarity/words.h"

#include <stdio.h>

enum {
    MOST_BYTES_IN_A_FILE = 1 << 20,
    MOST_BYTES = 4 << 20,
    MOST_FILES = 500,
    MOST_STATEMENTS = 20000
};

Source *source_new(void)
{
    Source *source = g_new(Source, 1);
    *source = (Source){.files = texts_new(), .names = g_array_new(FALSE, FALSE, sizeof(guint32))};
    for (UnitKind kind = 0; kind < KINDS; kind++)
        source->units[kind] = g_array_new(FALSE, FALSE, sizeof(Unit));
    return source;
}

void source_free(Source *source)
{
    g_ptr_array_unref(source->files);
    g_array_unref(source->names);
    for (UnitKind kind = 0; kind < KINDS; kind++)
        g_array_unref(source->units[kind]);
    g_free(source);
}

static char *read_beginning(const char *folder, const char *file, bool *is_cut)
{
    g_autofree char *path = g_build_filename(folder, file, NULL);
    FILE *stream = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rbe") : NULL;
    if (stream == NULL)
        return g_strdup("");
    g_autoptr(GByteArray) data = g_byte_array_new();
    guint8 block[1 << 14];
    for (size_t size = sizeof block; size == sizeof block && data->len < MOST_BYTES_IN_A_FILE;) {
        size = fread(block, 1, sizeof block, stream);
        g_byte_array_append(data, block, (guint)size);
    }
    (void)fclose(stream);
    *is_cut |= data->len >= MOST_BYTES_IN_A_FILE;
    g_autoptr(GBytes) bytes = g_bytes_new_static(data->data, data->len);
    return text_from_saved_file(bytes);
}

char *source_text(const char *folder, const char *file)
{
    bool is_cut = false;
    return read_beginning(folder, file, &is_cut);
}

Source *source_read(const char *folder)
{
    Source *source = source_new();
    g_autoptr(GPtrArray) files = folder_files(folder);
    size_t bytes = 0;
    FOR_EACH (const char, file, files) {
        if (!path_is_code(file))
            continue;
        if (bytes > MOST_BYTES || source->files->len == MOST_FILES || source->units[KIND_CODE]->len > MOST_STATEMENTS) {
            source->is_cut = true;
            break;
        }
        g_autofree char *text = read_beginning(folder, file, &source->is_cut);
        bytes += strlen(text);
        texts_add(source->files, "%s", file);
        statements_add(source, text);
    }
    return source;
}

void source_add_prose(Source *source, const char *text)
{
    words_add(source, text, text + strlen(text), (Unit){.is_first = true});
}

guint units_after(const Source *source, UnitKind kind, guint first, guint most)
{
    guint count = 0;
    while (count < most && first + count + 1 < source->units[kind]->len &&
           !unit_at(source, kind, first + count + 1)->is_first)
        count++;
    return count;
}
