#include "common/job/job_processes.h"

#include "common/job/descriptor.h"

#include <fcntl.h>

/* The fields of /proc/PID/stat, numbered as in proc(5). */
enum {
    STAT_PARENT = 4,
    STAT_FLAGS = 9,
    STAT_USER_TIME = 14,
    STAT_CHILDREN_SYSTEM_TIME = 17,
    STAT_THREADS = 20,
    STAT_RESIDENT_PAGES = 24
};

enum {
    FLAG_FORKED_WITHOUT_EXEC = 0x40,
    MOST_SAMPLED = 8192,
    /* About what a further process shares with the first: counting it again would turn many forks into much memory. */
    SHARED_KB = 8192
};

typedef struct {
    char state;
    uint64_t field[STAT_RESIDENT_PAGES + 1];
} TaskStatus;

/* The next process or thread in a folder of /proc, or 0. */
static pid_t next_task(DIR *folder)
{
    for (const struct dirent *entry; folder != NULL && (entry = readdir(folder)) != NULL;) {
        if (g_ascii_isdigit(entry->d_name[0]))
            return (pid_t)g_ascii_strtoll(entry->d_name, NULL, 10);
    }
    return 0;
}

static bool read_status(pid_t process, pid_t thread, TaskStatus *status)
{
    char text[1024];
    if (thread == 0)
        g_snprintf(text, sizeof text, "/proc/%d/stat", process);
    else
        g_snprintf(text, sizeof text, "/proc/%d/task/%d/stat", process, thread);
    g_auto(Descriptor) file = open(text, O_RDONLY | O_CLOEXEC);
    ssize_t size = file >= 0 ? read(file, text, sizeof text - 1) : -1;
    if (size <= 0)
        return false;
    text[size] = '\0';
    /* A process chooses its own name, brackets and all; the last bracket is the kernel's. */
    char *cursor = strrchr(text, ')');
    if (cursor == NULL || strlen(cursor) < 3)
        return false;
    status->state = cursor[2];
    cursor += 3;
    for (int i = STAT_PARENT; i <= STAT_RESIDENT_PAGES; i++)
        status->field[i] = g_ascii_strtoull(cursor, &cursor, 10);
    return true;
}

/* Returns false where the kernel does not list children, or hides them. */
static bool add_children(GArray *processes, pid_t process, pid_t thread)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/task/%d/children", process, thread);
    g_autofree char *list = NULL;
    if (!g_file_get_contents(path, &list, NULL, NULL))
        return false;
    char *cursor = list;
    for (pid_t child; (child = (pid_t)g_ascii_strtoll(cursor, &cursor, 10)) > 0;)
        g_array_append_val(processes, child);
    return true;
}

static void add_group(GArray *processes, pid_t group)
{
    g_autoptr(DIR) all = opendir("/proc");
    for (pid_t process; (process = next_task(all)) != 0;) {
        if (getpgid(process) == group)
            g_array_append_val(processes, process);
    }
}

/* Also adds each thread's children to `more`, if given. */
static void sample_threads(pid_t process, const TaskStatus *whole, GroupSample *sample, GArray *more)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/task", process);
    g_autoptr(DIR) threads = whole->field[STAT_THREADS] > 1 ? opendir(path) : NULL;
    uint64_t pages = 0;
    TaskStatus status = *whole;
    for (pid_t thread = threads != NULL ? next_task(threads) : process; thread != 0; thread = next_task(threads)) {
        if (thread != process && !read_status(process, thread, &status))
            continue;
        /* A process whose first thread has exited shows no memory there. */
        pages = MAX(pages, status.field[STAT_RESIDENT_PAGES]);
        sample->runnable |= status.state == 'R';
        sample->stalled |= status.state == 'D';
        if (more != NULL)
            add_children(more, process, thread);
    }
    uint64_t resident_kb = pages * (uint64_t)sysconf(_SC_PAGESIZE) / 1024;
    sample->memory_kb += resident_kb - (sample->memory_kb > 0 ? MIN(resident_kb, SHARED_KB) : 0);
}

GroupSample process_group_sample(pid_t group)
{
    /* A job that is gone, or has ended, only waits for a busy server to say so. */
    TaskStatus status;
    if (!read_status(group, 0, &status))
        return (GroupSample){.runnable = true};
    GroupSample sample = {.runnable = status.state == 'Z' && status.field[STAT_THREADS] == 1};

    /* The server adopts orphans, so the job is all of its descendants. Searching /proc costs far more. */
    pid_t server = (pid_t)status.field[STAT_PARENT];
    g_autoptr(GArray) processes = g_array_new(FALSE, FALSE, sizeof(pid_t));
    bool by_descent = add_children(processes, server, server);
    if (!by_descent)
        add_group(processes, group);

    uint64_t ticks = 0;
    bool fork_sleeps = false;
    for (guint i = 0; i < processes->len && i < MOST_SAMPLED; i++) {
        pid_t process = g_array_index(processes, pid_t, i);
        if (!read_status(process, 0, &status))
            continue;
        for (int field = STAT_USER_TIME; field <= STAT_CHILDREN_SYSTEM_TIME; field++)
            ticks += status.field[field];
        sample.tasks += status.field[STAT_THREADS];
        fork_sleeps |= process != group && (status.field[STAT_FLAGS] & FLAG_FORKED_WITHOUT_EXEC) != 0 &&
                       strchr("STZ", status.state) != NULL;
        sample_threads(process, &status, &sample, by_descent ? processes : NULL);
    }
    /* A parent that vfork holds up looks the same as one that waits for the disk. */
    sample.stalled &= !fork_sleeps;
    sample.cpu_ms = ticks * 1000 / (uint64_t)sysconf(_SC_CLK_TCK);
    return sample;
}

GArray *process_children(void)
{
    GArray *children = g_array_new(FALSE, FALSE, sizeof(pid_t));
    g_autoptr(DIR) processes = opendir("/proc");
    TaskStatus status;
    for (pid_t process; (process = next_task(processes)) != 0;) {
        if (read_status(process, 0, &status) && status.field[STAT_PARENT] == (uint64_t)getpid())
            g_array_append_val(children, process);
    }
    return children;
}
