/* Stands in for ls where the student's library is a 32-bit one, which the machine's own ls cannot load. It gets memory
 * as ls does: in the C library's locale, directory and output functions, and for a table of names. */
#define _DEFAULT_SOURCE 1
#include <dirent.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *required(void *memory)
{
    if (memory != NULL)
        return memory;
    fputs("ls: memory exhausted\n", stderr);
    exit(2);
}

static int compare_names(const void *left, const void *right)
{
    return strcoll(*(char *const *)left, *(char *const *)right);
}

int main(void)
{
    size_t count = 0;
    size_t capacity = 100;
    char **names = required(realloc(NULL, capacity * sizeof *names));
    setlocale(LC_ALL, "");
    DIR *folder = required(opendir("."));
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        if (count == capacity) {
            capacity *= 2;
            names = required(realloc(names, capacity * sizeof *names));
        }
        if (entry->d_name[0] != '.')
            names[count++] = required(strdup(entry->d_name));
    }
    closedir(folder);

    qsort(names, count, sizeof *names, compare_names);
    for (size_t i = 0; i < count; i++)
        puts(names[i]);
    return fclose(stdout) == 0 ? 0 : 2;
}
