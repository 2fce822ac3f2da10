#include "pipeline/doctor.h"

#include "build/compilers.h"
#include "build/probe_32.h"
#include "build/toolchain.h"
#include "common/error.h"
#include "common/files.h"
#include "common/job/job.h"
#include "common/list.h"
#include "common/process.h"
#include "common/text.h"
#include "sandbox/sandbox.h"

#include <stdio.h>
#include <sys/statvfs.h>

typedef enum {
    VERDICT_OK,
    VERDICT_NOTE, /* grading works without it */
    VERDICT_FAIL
} Verdict;

static const struct {
    const char *program;
    const char *package;
    const char *only_for; /* NULL if grading needs it */
} tools[] = {
    {"gcc", "gcc", NULL},
    {"g++", "g++", NULL},
    {"make", "make", NULL},
    {"pkg-config", "pkg-config", NULL},
    {"valgrind", "valgrind", NULL},
    {"patch", "patch", "heapgrade audit"},
    {"unzip", "unzip", "check_zip.sh"},
    {"git", "git", "submissions that are repositories"},
    {"unar", "unar", "solid RAR archives and Deflate64 zips"},
};

/* An assignment's suite is built against these on first use. */
static const struct {
    const char *module;
    const char *package;
} libraries[] = {
    {"criterion", "libcriterion-dev"},
    {"glib-2.0", "libglib2.0-dev"},
    {"jansson", "libjansson-dev"},
};

static const char *const level_fixes[] = {
    [SANDBOX_NAMESPACES] = "Install bubblewrap and allow user namespaces: on Ubuntu, load AppArmor's\n"
                           "bwrap-userns-restrict profile; elsewhere, set the sysctl user.max_user_namespaces\n"
                           "above 0. Most containers forbid them, and use landlock.",
    [SANDBOX_LANDLOCK] = "It needs Linux 5.13 or later with landlock in the lsm= boot option and, in a container,\n"
                         "a seccomp profile that allows the landlock_* calls (Docker 23 or later).",
};

static const char c_program[] = "#include <stdio.h>\nint main(void) { printf(\"%p\", (void *)&(int){0}); }\n";
static const char cxx_program[] = "#include <new>\nint main() { delete new int; }\n";

/* Each runs after those above it, in one workspace. */
static const struct {
    const char *subject;
    SandboxRole role;
    Verdict otherwise;
    const char *command; /* $1 is a file of the grader's */
    const char *success;
    const char *fix;
} trials[] = {
    {"C", ROLE_BUILD, VERDICT_FAIL, "gcc -o trial trial.c", "compiles in the sandbox",
     "Install gcc and libc6-dev under /usr or /usr/local: the sandbox shows no other compiler."},
    {"C++", ROLE_BUILD, VERDICT_FAIL, "g++ -o trial++ trial.cc", "compiles in the sandbox",
     "Install g++ under /usr or /usr/local: the sandbox shows no other compiler."},
    {"programs", ROLE_RUN, VERDICT_FAIL, "./trial && ./trial++", "run in the sandbox",
     "Fix the compilers first. Then set TMPDIR to a local folder where programs may run."},
    {"memcheck", ROLE_MEMCHECK, VERDICT_FAIL, ":", "starts in the sandbox",
     "Install valgrind and libc6-dbg under /usr or /usr/local."},
    {"isolation", ROLE_RUN, VERDICT_FAIL, "! cat \"$1\" && ! echo >>trial.c && ! kill -0 $PPID",
     "a job cannot read the grader's files, change its workspace or signal its server",
     "Make one of the two sandbox levels work."},
    {"addresses", ROLE_RUN, VERDICT_NOTE, "test \"$(./trial)\" = \"$(./trial)\"", "are the same on every run",
     "Addresses vary here, so code that misuses memory may fail in different ways from run to run.\n"
     "In a container, allow personality(ADDR_NO_RANDOMIZE) in its seccomp profile."},
};

static void print_indented(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line != NULL; line++)
        printf("%*s%s\n", line == lines ? 0 : 18, "", *line);
}

/* Returns 1 for a failure, and 0 otherwise. */
static int report(Verdict verdict, const char *subject, const char *finding, const char *fix)
{
    static const char *const labels[] = {"ok", "note", "FAIL"};
    printf("%-4s  %-10s  ", labels[verdict], subject);
    print_indented(finding);
    if (verdict != VERDICT_OK) {
        printf("%18s", "Fix: ");
        print_indented(fix);
    }
    return verdict == VERDICT_FAIL;
}

static int check_tools(void)
{
    int failures = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(tools); i++) {
        g_autofree char *path = g_find_program_in_path(tools[i].program);
        g_autofree char *fix = g_strconcat("apt-get install ", tools[i].package, NULL);
        g_autofree char *missing =
            g_strconcat("is not in PATH", tools[i].only_for != NULL ? "; needed for " : NULL, tools[i].only_for, NULL);
        Verdict otherwise = tools[i].only_for != NULL ? VERDICT_NOTE : VERDICT_FAIL;
        failures += report(path != NULL ? VERDICT_OK : otherwise, tools[i].program, path != NULL ? path : missing, fix);
    }
    return failures;
}

static int check_libraries(void)
{
    int failures = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(libraries); i++) {
        const char *argv[] = {"pkg-config", "--modversion", libraries[i].module, NULL};
        g_autofree char *fix = g_strconcat("apt-get install ", libraries[i].package, NULL);
        g_autofree char *version = NULL;
        bool found = process_run(&(Process){argv, .output = &version}, NULL);
        failures += report(found ? VERDICT_OK : VERDICT_FAIL, libraries[i].module,
                           found ? g_strstrip(version) : "pkg-config does not find it", fix);
    }
    return failures;
}

static int check_levels(const SandboxSite *site)
{
    int failures = 0;
    SandboxLevel in_force = sandbox_site_level(site);
    for (SandboxLevel level = SANDBOX_NAMESPACES; level < SANDBOX_NONE; level++) {
        g_autoptr(GError) cause = NULL;
        const char *name = sandbox_level_name(level);
        if (level == in_force || sandbox_site_try_level(site, level, &cause))
            report(VERDICT_OK, name, level == in_force ? "works, and is the sandbox level in force" : "works", NULL);
        else
            failures += report(in_force == SANDBOX_NONE ? VERDICT_FAIL : VERDICT_NOTE, name, cause->message,
                               level_fixes[level]);
    }
    return failures;
}

static int check_room(const SandboxSite *site)
{
    g_autofree char *parent = g_canonicalize_filename("../..", sandbox_site_tools(site));
    struct statvfs disk = {0};
    (void)statvfs(parent, &disk);
    guint64 room = (guint64)disk.f_bavail * disk.f_frsize;
    guint64 wanted = ((guint64)default_limits.disk_mb + default_limits.archive_mb) << 20;
    g_autofree char *size = g_format_size(room);
    g_autofree char *finding = g_strdup_printf("%s has %s free", parent, size);
    return report(room >= wanted ? VERDICT_OK : VERDICT_NOTE, "scratch", finding,
                  "Free some space, or set TMPDIR to a folder that has more.");
}

/* A site with the compilers that assignments get. */
static SandboxSite *open_site(uint32_t word_size, GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("heapgrade-doctor-XXXXXX", error);
    if (folder == NULL)
        return NULL;
    SandboxSite *site = compilers_write(&(Platform){.word_size = word_size}, word_size, folder, error)
                            ? sandbox_site_open(folder, &default_limits, true, error)
                            : NULL;
    tree_remove(folder);
    return site;
}

static bool run_trial(const SandboxSite *site, Sandbox *sandbox, SandboxRole role, const char *command,
                      const char *secret, GError **error)
{
    g_autofree char *path = compilers_path_setting(sandbox_site_tools(site), NULL);
    const char *address = sandbox_address(sandbox, role, error);
    Job job = {.kind = JOB_PROGRAM,
               .argv = (const char *const[]){"sh", "-c", command, "sh", secret, NULL},
               .environment = (const char *const[]){path, NULL}};
    g_autoptr(JobOutcome) outcome = address != NULL ? job_run(address, &job, error) : NULL;
    if (outcome == NULL || (outcome->ending == ENDED_BY_EXIT && outcome->code == 0))
        return outcome != NULL;
    g_autofree char *text = text_from_bytes(outcome->errors);
    g_autofree char *words = text_excerpt(g_strstrip(text), 5, 100);
    return fail_machine(error, "`%s` %s%s%s", command, outcome->description, *words != '\0' ? "\n" : "", words);
}

static bool put_text(Sandbox *sandbox, const char *name, const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return sandbox_put(sandbox, name, bytes, error);
}

static int check_sandbox(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SandboxSite) site = open_site(64, &error);
    if (site == NULL)
        return report(VERDICT_FAIL, "sandbox", error->message, "Unset HEAPGRADE_SANDBOX, and check TMPDIR.");
    int failures = check_levels(site) + check_room(site);

    g_autofree char *secret = g_build_filename(sandbox_site_scratch(site), "secret", NULL);
    g_autoptr(Sandbox) sandbox = sandbox_open(site, &error);
    if (sandbox == NULL || !file_write(secret, "", -1, &error) || !put_text(sandbox, "trial.c", c_program, &error) ||
        !put_text(sandbox, "trial.cc", cxx_program, &error))
        return failures + report(VERDICT_FAIL, "sandbox", error->message, "Set TMPDIR to a folder that has room.");
    for (size_t i = 0; i < G_N_ELEMENTS(trials); i++) {
        g_autoptr(GError) cause = NULL;
        bool passed = run_trial(site, sandbox, trials[i].role, trials[i].command, secret, &cause);
        failures += report(passed ? VERDICT_OK : trials[i].otherwise, trials[i].subject,
                           passed ? trials[i].success : cause->message, trials[i].fix);
    }
    return failures;
}

static void show_toolchain(void)
{
    g_autoptr(Toolchain) toolchain = toolchain_describe(&(Assignment){0}, NULL);
    if (toolchain == NULL)
        return;
    g_autofree char *text = g_strdup_printf("%s with %s", toolchain->compiler, toolchain->c_library);
    report(VERDICT_OK, "toolchain", text, NULL);
}

/* Only some assignments need it, so a lack is a note. */
static bool check_32_bits(void)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *probe = probe_32_require_compilers(true, &error) ? probe_32_get(&error) : NULL;
    g_autoptr(SandboxSite) site = probe != NULL ? open_site(32, &error) : NULL;
    if (site == NULL || !sandbox_site_use_32_bits(site, probe, &error)) {
        report(VERDICT_NOTE, "32 bits", error->message, "Install what is named above; `make` tries to do that.");
        return false;
    }
    report(VERDICT_OK, "32 bits",
           sandbox_site_emulates(site) ? "programs build, and run under qemu-i386, which is about ten times slower"
                                       : "programs build, and the kernel runs them",
           NULL);
    return true;
}

static void list_assignments(bool has_32_bits)
{
    g_autoptr(GPtrArray) ids = assignment_ids();
    g_autoptr(GPtrArray) gradable = texts_new();
    g_autoptr(GPtrArray) others = texts_new();
    FOR_EACH (const char, id, ids) {
        g_autoptr(Assignment) assignment = assignment_load(id, NULL);
        if (assignment != NULL)
            texts_add(has_32_bits || assignment->platform.word_size == 64 ? gradable : others, "%s", id);
    }
    g_autofree char *can = texts_join(gradable, ", ");
    g_autofree char *cannot = texts_join(others, ", ");
    if (gradable->len > 0)
        printf("It can grade %s.\n", can);
    if (others->len > 0)
        printf("It cannot grade %s without 32 bits.\n", cannot);
}

bool doctor_run(void)
{
    int failures = check_tools();
    failures += check_libraries();
    show_toolchain();
    failures += check_sandbox();
    bool has_32_bits = failures == 0 && check_32_bits();
    if (failures > 0) {
        printf("\nThis machine is not ready to grade: %d %s failed.\n", failures, failures == 1 ? "check" : "checks");
        return false;
    }
    puts("\nThis machine is ready to grade.");
    list_assignments(has_32_bits);
    return true;
}
