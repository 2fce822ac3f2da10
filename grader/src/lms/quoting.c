#include "lms/quoting.h"

#include <stdbool.h>

typedef struct {
    const char *at;
    const char *end;
    char delimiter;
    char *out;
    guint line;
} Scanner;

static bool ends_cell(const Scanner *scanner, const char *at)
{
    return at == scanner->end || *at == scanner->delimiter || *at == '\r' || *at == '\n';
}

static const char *past_blanks(const Scanner *scanner, const char *at)
{
    while (!ends_cell(scanner, at) && (*at == ' ' || *at == '\t'))
        at++;
    return at;
}

/* The next quotation mark that is not doubled, or the end. */
static const char *closing_quote(const Scanner *scanner, const char *opening)
{
    const char *at = opening + 1;
    while (at < scanner->end && (*at != '"' || (at + 1 < scanner->end && at[1] == '"')))
        at += *at == '"' ? 2 : 1;
    return at;
}

static void copy_up_to(Scanner *scanner, const char *stop, char quote)
{
    for (; scanner->at < stop; scanner->at++) {
        const char *at = scanner->at;
        scanner->line += *at == '\n' || (*at == '\r' && at[1] != '\n');
        *scanner->out++ = (char)(*at == '"' ? quote : *at);
    }
}

/* False if the cell opens a quotation that runs past the cell's end, and yet does not wrap a cell. */
static bool copy_cell(Scanner *scanner)
{
    const char *first = past_blanks(scanner, scanner->at);
    const char *closing = first < scanner->end && *first == '"' ? closing_quote(scanner, first) : NULL;
    if (closing != NULL && closing < scanner->end && ends_cell(scanner, past_blanks(scanner, closing + 1))) {
        scanner->at = first;
        copy_up_to(scanner, closing + 1, '"');
        scanner->at = past_blanks(scanner, scanner->at);
        return true;
    }
    const char *stop = first;
    while (!ends_cell(scanner, stop))
        stop++;
    copy_up_to(scanner, stop, *TYPED_QUOTE);
    return closing == NULL || closing < stop;
}

char *quoting_made_strict(const char *text, size_t length, char delimiter, guint first_line, guint *stray_line)
{
    char *strict = g_malloc(length + 1);
    Scanner scanner = {text, text + length, delimiter, strict, 1};
    *stray_line = 0;
    while (scanner.at < scanner.end) {
        if (!copy_cell(&scanner) && *stray_line == 0 && scanner.line >= first_line)
            *stray_line = scanner.line;
        copy_up_to(&scanner, MIN(scanner.at + 1, scanner.end), '"');
    }
    *scanner.out = '\0';
    return strict;
}
