#include "sandbox/view.h"

#include "common/error.h"
#include "common/files.h"
#include "common/list.h"
#include "common/wire/landlock.h"
#include "sandbox/site.h"

#include <link.h>
#include <sys/auxv.h>

#ifdef __aarch64__
#define SYSTEM_TRIPLET "aarch64-linux-gnu"
#define SYSTEM_LOADER "ld-linux-aarch64.so.1"
#else
#define SYSTEM_TRIPLET "x86_64-linux-gnu"
#define SYSTEM_LOADER "ld-linux-x86-64.so.2"
#endif
#define DEBUG_FOLDER "/usr/lib/debug"

/* The toolchain, and not the whole of /usr: heapgrade itself, references and all, may be installed there.
 * bfd-plugins is left out: no build needs it, and with LLVM's plugin in it each `nm` takes as long as a compile. */
static const char *const system_paths[] = {
    "/bin",
    "/etc/alternatives",
    "/etc/ld.so.cache",
    ("/lib/" SYSTEM_TRIPLET),
    ("/lib/" SYSTEM_LOADER),
    "/lib32",
    "/lib64",
    "/usr/bin",
    "/usr/include",
    ("/usr/lib/" SYSTEM_TRIPLET),
    ("/usr/lib/" SYSTEM_LOADER),
    "/usr/lib/cargo/bin",
    "/usr/lib/gcc",
    "/usr/lib/valgrind",
    "/usr/lib64",
    "/usr/libexec/coreutils",
    "/usr/libexec/gcc",
    "/usr/libexec/valgrind",
    "/usr/local/bin",
    "/usr/local/include",
    "/usr/local/lib/gcc",
    "/usr/local/lib64",
    "/usr/local/libexec/gcc",
    "/usr/local/libexec/valgrind",
};

static const char *const devices[] = {"/dev/null", "/dev/zero", "/dev/random", "/dev/urandom"};

static int name_loader_symbols(struct dl_phdr_info *object, size_t size, void *path)
{
    (void)size;
    for (int i = 0; object->dlpi_addr == getauxval(AT_BASE) && i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        const ElfW(Nhdr) *note = GSIZE_TO_POINTER(object->dlpi_addr + segment->p_vaddr);
        if (segment->p_type != PT_NOTE || note->n_type != NT_GNU_BUILD_ID)
            continue;
        const guint8 *id = (const guint8 *)(note + 1) + note->n_namesz;
        for (guint byte = 0; byte < note->n_descsz; byte++)
            g_string_append_printf(path, byte == 0 ? "/.build-id/%02x/" : "%02x", id[byte]);
        g_string_append(path, ".debug");
        return 1;
    }
    return 0;
}

/* Valgrind cannot start without the loader's symbols. It would read the C library's too, which takes it long. */
static char *debug_symbols(void)
{
    g_autoptr(GString) path = g_string_new(DEBUG_FOLDER);
    dl_iterate_phdr(name_loader_symbols, path);
    return g_strdup(access(path->str, R_OK) == 0 ? path->str : DEBUG_FOLDER);
}

static bool is_within(const char *path, const char *folder)
{
    return g_str_has_prefix(path, folder) && strchr("/", path[strlen(folder)]) != NULL;
}

/* The places that the toolchain names as its own, but none so wide that it would show other things too. */
static void add_toolchain_paths(GPtrArray *paths, const SandboxSite *site)
{
    static const char *const too_wide[] = {"/usr/lib", "/usr/local/lib", "/lib", "/opt", "/tmp"};
    g_autofree char *list = g_build_filename(site->tools, SANDBOX_PATHS_FILE, NULL);
    g_autofree char *home = home_path("");
    g_autofree char *text = NULL;
    g_auto(GStrv) lines = g_strsplit(g_file_get_contents(list, &text, NULL, NULL) ? text : "", "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        bool is_wanted = !is_within(home, *line) && !is_within(g_get_home_dir(), *line);
        for (size_t i = 0; i < G_N_ELEMENTS(too_wide); i++)
            is_wanted &= !is_within(too_wide[i], *line);
        FOR_EACH (const char, shown, paths)
            is_wanted &= !is_within(*line, shown);
        if (is_wanted)
            g_ptr_array_add(paths, g_strdup(*line));
    }
}

static GPtrArray *readable_paths(const SandboxSite *site, const JobTerms *terms)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < G_N_ELEMENTS(system_paths); i++)
        g_ptr_array_add(paths, g_strdup(system_paths[i]));
    add_toolchain_paths(paths, site);
    g_ptr_array_add(paths, g_strdup(site->probe));
    g_ptr_array_add(paths, g_strdup(site->tools));
    if (terms->role != ROLE_BUILD) {
        g_ptr_array_add(paths, debug_symbols());
        g_ptr_array_add(paths, g_strdup(terms->workspace));
    }
    return paths;
}

char *sandbox_find_program(const char *name)
{
    g_auto(GStrv) folders = g_strsplit(JOB_SEARCH_PATH, ":", -1);
    for (char **folder = folders; *folder != NULL; folder++) {
        g_autofree char *path = g_build_filename(*folder, name, NULL);
        if (g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
            return g_steal_pointer(&path);
    }
    return NULL;
}

void view_add_mounts(GStrvBuilder *command, const SandboxSite *site, const JobTerms *terms)
{
    /* Where /bin and /lib are links into /usr they stay links, since every mount costs time. */
    const char *const tops[] = {"/bin", "/lib", "/lib32", "/lib64"};
    g_autoptr(GPtrArray) paths = readable_paths(site, terms);
    for (size_t i = 0; i < G_N_ELEMENTS(tops); i++) {
        g_autofree char *target = g_file_read_link(tops[i], NULL);
        if (target == NULL)
            continue;
        g_strv_builder_add_many(command, "--symlink", target, tops[i], NULL);
        for (guint j = paths->len; j-- > 0;) {
            if (is_within(paths->pdata[j], tops[i]))
                g_ptr_array_remove_index(paths, j);
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++)
        g_strv_builder_add_many(command, "--dev-bind", devices[i], devices[i], NULL);
    for (guint i = 0; i < paths->len; i++)
        g_strv_builder_add_many(command, "--ro-bind-try", paths->pdata[i], paths->pdata[i], NULL);
    if (terms->role == ROLE_BUILD)
        g_strv_builder_add_many(command, "--bind", terms->workspace, terms->workspace, NULL);
    g_strv_builder_add_many(command, "--bind", terms->scratch, terms->scratch, "--proc", "/proc", "--remount-ro", "/",
                            NULL);
}

int view_ruleset(const SandboxSite *site, const JobTerms *terms, GError **error)
{
    int version = landlock_version();
    if (version < 1) {
        fail_errno(error, "this kernel or container does not offer Landlock");
        return -1;
    }
    /* Versions 2 and 3 each added one right. */
    uint64_t everything = (LANDLOCK_ACCESS_FS_MAKE_SYM << MIN(version, 3)) - 1;
    int ruleset = landlock_new(everything);
    bool built = ruleset >= 0 && landlock_allow(ruleset, terms->scratch, everything);
    if (terms->role == ROLE_BUILD)
        built = built && landlock_allow(ruleset, terms->workspace, everything);
    /* Each job narrows this to its own part. Under valgrind it could not, so that server never has it. */
    if (terms->role != ROLE_MEMCHECK)
        built = built && landlock_allow(ruleset, "/proc", LANDLOCK_READ);
    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++)
        built = built && landlock_allow(ruleset, devices[i], everything);
    g_autoptr(GPtrArray) paths = readable_paths(site, terms);
    for (guint i = 0; i < paths->len; i++)
        built = built && landlock_allow(ruleset, paths->pdata[i], LANDLOCK_READ | LANDLOCK_ACCESS_FS_EXECUTE);
    if (built)
        return ruleset;
    fail_errno(error, "cannot build the Landlock rules");
    if (ruleset >= 0)
        close(ruleset);
    return -1;
}
