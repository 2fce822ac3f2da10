/* What GLib's GPtrArray lacks. Wherever a list is only read, NULL counts as an empty one. */
#ifndef HEAPGRADE_COMMON_LIST_H
#define HEAPGRADE_COMMON_LIST_H

#include <glib.h>
#include <stdbool.h>

static inline guint list_length(const GPtrArray *list)
{
    return list != NULL ? list->len : 0;
}

static inline void **list_begin(const GPtrArray *list)
{
    return list_length(list) > 0 ? list->pdata : NULL;
}

static inline void **list_end(const GPtrArray *list)
{
    return list_length(list) > 0 ? list->pdata + list->len : NULL;
}

static inline void *list_first(const GPtrArray *list)
{
    return list_length(list) > 0 ? list->pdata[0] : NULL;
}

/* Declares `Type *item` and points it at each element in turn. The list must not change meanwhile. */
// NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot be put in parentheses.
#define FOR_EACH(Type, item, list)                                                                                     \
    for (Type * item, **item##_place = (Type **)list_begin(list);                                                      \
         item##_place != (Type **)list_end(list) && (item = *item##_place, true); item##_place++)
// NOLINTEND(bugprone-macro-parentheses)

/* A list of strings, which it owns. */
GPtrArray *texts_new(void);
void texts_add(GPtrArray *texts, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool texts_have(const GPtrArray *texts, const char *text);
char *texts_join(const GPtrArray *texts, const char *separator);

#endif
