#include "output/name_list.h"

#include "common/list.h"
#include "common/text.h"

#include <stdio.h>

void name_list_print(const char *heading, const GPtrArray *lines)
{
    if (list_length(lines) > 0)
        printf("%s (%u):\n", heading, lines->len);
    FOR_EACH (const char, line, lines) {
        g_autofree char *shown = text_printable(line);
        printf("  %s\n", g_strdelimit(shown, "\n", ' '));
    }
}
