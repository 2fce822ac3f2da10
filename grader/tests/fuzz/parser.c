/* libFuzzer's entry to the parser that FUZZ_PARSER names. Its example is put into the folder FUZZ_CORPUS. */
#include "common/files.h"
#include "readers.h"

#include <stdint.h>

static const Parser *parser;

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    parser = parser_named(g_getenv("FUZZ_PARSER"));
    if (parser == NULL)
        parser = reader_named(g_getenv("FUZZ_PARSER"));
    g_assert_nonnull(parser);
    g_autoptr(GBytes) example = parser->example();
    g_autofree char *path = g_build_filename(g_getenv("FUZZ_CORPUS"), "example", NULL);
    g_assert_true(file_write(path, g_bytes_get_data(example, NULL), (gssize)g_bytes_get_size(example), NULL));
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) input = g_bytes_new_static(data, size);
    parser->check(input);
    return 0;
}
