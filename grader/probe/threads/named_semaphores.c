/* Doubles of named semaphores, which students on macOS must use. The sandbox has no shared folder for real ones, and
 * one process needs none. */
#include "probe/threads/points.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_SEMAPHORES = 1024
};

typedef struct {
    sem_t semaphore;
    char name[NAME_MAX]; /* empty once unlinked */
} Named;

static Named named[MOST_SEMAPHORES];
static size_t named_count;

static Named *find(const char *name)
{
    for (size_t i = 0; i < named_count; i++) {
        if (named[i].name[0] != '\0' && strcmp(named[i].name, name + strspn(name, "/")) == 0)
            return &named[i];
    }
    return NULL;
}

static sem_t *refuse(int error)
{
    errno = error;
    return SEM_FAILED;
}

sem_t *__wrap_sem_open(const char *name, int flags, ...)
{
    scheduler_visit(&(Point){EVENT_SYSTEM, named, 1, CALLER});
    Named *found = find(name);
    if (found != NULL)
        return (flags & O_CREAT) && (flags & O_EXCL) ? refuse(EEXIST) : &found->semaphore;
    if (!(flags & O_CREAT) || named_count == MOST_SEMAPHORES)
        return refuse(flags & O_CREAT ? ENFILE : ENOENT);

    va_list arguments;
    va_start(arguments, flags);
    (void)va_arg(arguments, mode_t);
    unsigned value = va_arg(arguments, unsigned);
    va_end(arguments);
    Named *made = &named[named_count++];
    snprintf(made->name, sizeof made->name, "%s", name + strspn(name, "/"));
    return sem_init(&made->semaphore, 0, value) == 0 ? &made->semaphore : SEM_FAILED;
}

int __wrap_sem_unlink(const char *name)
{
    scheduler_visit(&(Point){EVENT_SYSTEM, named, 1, CALLER});
    Named *found = find(name);
    if (found == NULL) {
        errno = ENOENT;
        return -1;
    }
    found->name[0] = '\0';
    return 0;
}

int __wrap_sem_close(sem_t *semaphore)
{
    (void)semaphore;
    return 0;
}
