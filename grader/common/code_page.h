/* Reads text that is not Unicode, in the DOS or Windows code page that it was most likely written in. */
#ifndef HEAPGRADE_COMMON_CODE_PAGE_H
#define HEAPGRADE_COMMON_CODE_PAGE_H

#include <glib.h>
#include <stdbool.h>

/* Names the course's code page, or none with NULL. Suites inherit it. Call it before any other thread starts. */
void code_page_prefer(const char *name);
const char *code_page_preferred(void);

typedef struct {
    const char *name;   /* as iconv knows it; not to be freed */
    bool is_believable; /* the bytes read as words in it, or the course named it */
} CodePage;

/* A quick look that tells most stray memory from text. */
bool code_page_may_be_words(const char *bytes, gsize size);
/* Judges by the lines that are not UTF-8. `hint` is a detector's answer, or NULL. */
CodePage code_page_guess(const char *bytes, gsize size, const char *hint);
/* As UTF-8. Lines that are UTF-8 already stay so. A byte that the page lacks becomes U+FFFD, and so does NUL. */
char *code_page_read_text(const char *bytes, gsize size, const char *page);
/* The same for a file's name, where different bytes must stay different: such a byte becomes %XX. */
char *code_page_read_name(const char *name, const char *page);

#endif
