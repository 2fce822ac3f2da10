#include "sandbox/job_processes.h"

#include "sandbox/descriptor.h"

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
    FLAG_FORKED_WITHOUT_EXEC = 0x40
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

static bool read_status(DIR *folder, pid_t task, TaskStatus *status)
{
    char text[1024];
    g_snprintf(text, sizeof text, "%d/stat", task);
    g_auto(Descriptor) file = openat(dirfd(folder), text, O_RDONLY | O_CLOEXEC);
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

/* Memory is read from each thread, since a process whose first thread has exited shows none. */
static void sample_threads(pid_t process, GroupSample *sample)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/task", process);
    g_autoptr(DIR) threads = opendir(path);
    uint64_t pages = 0;
    TaskStatus status;
    for (pid_t thread; (thread = next_task(threads)) != 0;) {
        if (!read_status(threads, thread, &status))
            continue;
        pages = MAX(pages, status.field[STAT_RESIDENT_PAGES]);
        sample->runnable |= status.state == 'R';
        sample->stalled |= status.state == 'D';
    }
    sample->memory_kb += pages * (uint64_t)sysconf(_SC_PAGESIZE) / 1024;
}

GroupSample process_group_sample(pid_t group)
{
    GroupSample sample = {0};
    uint64_t ticks = 0;
    bool fork_sleeps = false;
    g_autoptr(DIR) processes = opendir("/proc");
    TaskStatus status;
    for (pid_t process; (process = next_task(processes)) != 0;) {
        if (getpgid(process) != group || !read_status(processes, process, &status))
            continue;
        for (int i = STAT_USER_TIME; i <= STAT_CHILDREN_SYSTEM_TIME; i++)
            ticks += status.field[i];
        sample.tasks += status.field[STAT_THREADS];
        /* The job is over, and only waits for a busy server to notice. */
        sample.runnable |= process == group && status.state == 'Z' && status.field[STAT_THREADS] == 1;
        fork_sleeps |= process != group && (status.field[STAT_FLAGS] & FLAG_FORKED_WITHOUT_EXEC) != 0 &&
                       strchr("STZ", status.state) != NULL;
        sample_threads(process, &sample);
    }
    /* A parent that vfork holds up looks the same as one that waits for the disk. */
    sample.stalled &= !fork_sleeps;
    sample.runnable |= sample.tasks == 0;
    sample.cpu_ms = ticks * 1000 / (uint64_t)sysconf(_SC_CLK_TCK);
    return sample;
}

GArray *process_children(void)
{
    GArray *children = g_array_new(FALSE, FALSE, sizeof(pid_t));
    g_autoptr(DIR) processes = opendir("/proc");
    TaskStatus status;
    for (pid_t process; (process = next_task(processes)) != 0;) {
        if (read_status(processes, process, &status) && status.field[STAT_PARENT] == (uint64_t)getpid())
            g_array_append_val(children, process);
    }
    return children;
}
