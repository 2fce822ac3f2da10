#include "build/probe_32.h"

#include "build/build_cache.h"
#include "build/target_32.h"
#include "build/toolchain.h"
#include "common/digest.h"
#include "common/error.h"
#include "common/files.h"
#include "common/job/job_terms.h"
#include "common/process.h"

#define COMPILER(name) TARGET_32_PREFIX name " -m32"
#define PACKAGE(name) name TARGET_32_PACKAGE

/* errno.h needs the kernel's headers, which are the first thing to be missing. */
#define TRIAL(name, language, header)                                                                                  \
    "echo 'int main(void) { return 0; }' | " COMPILER(name) " -include errno.h -include " header " -x " language       \
                                                            " -pipe -o /dev/null -"

/* As the Makefile builds the 64-bit probe, but at a fixed address, which is the same under an emulator. */
static const char build_command[] =
    COMPILER("gcc") " -std=c11 -O2 -g1 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -fno-pie -no-pie -idirafter /usr/include "
                    "-I\"$1\" -I\"$1/common/include\" \"$1\"/probe/*.c \"$1\"/probe/threads/*.c -o " PROBE_32_NAME
                    " -pthread -ldl -Wl,-z,now '-Wl,--export-dynamic-symbol=hg_*' "
                    "'-Wl,--export-dynamic-symbol=__wrap_*' '-Wl,--export-dynamic-symbol=__tsan_*'";

/* With the compilers that jobs get. */
static bool run_shell(const char *command, const char *folder, GError **error)
{
    g_autofree char *sources = home_path("grader");
    const char *argv[] = {"/bin/sh", "-c", command, "sh", sources, NULL};
    return process_run(
        &(Process){argv, folder, .environment = (const char *[]){"PATH=" JOB_SEARCH_PATH, "LC_ALL=C", NULL}}, error);
}

bool probe_32_require_compilers(bool cxx, GError **error)
{
    static const char c_trial[] = TRIAL("gcc", "c", "stdlib.h");
    static const char cxx_trial[] = TRIAL("g++", "c++", "cstdlib");
    g_autoptr(GError) cause = NULL;
    if (run_shell(cxx ? cxx_trial : c_trial, NULL, &cause))
        return true;
    const char *packages = !cxx                             ? "package " PACKAGE("gcc")
                           : run_shell(c_trial, NULL, NULL) ? "package " PACKAGE("g++")
                                                            : "packages " PACKAGE("gcc") " and " PACKAGE("g++");
    return fail_machine(error, "this machine cannot build 32-bit programs; install the %s\n(%.*s)", packages,
                        (int)strcspn(cause->message, "\n"), cause->message);
}

static bool build(const char *folder, void *unused, GError **error)
{
    (void)unused;
    return run_shell(build_command, folder, error);
}

char *probe_32_get(GError **error)
{
    static const char *const folders[] = {"grader/probe", "grader/common/include", "grader/common/wire"};
    g_autoptr(GChecksum) digest = digest_new();
    g_autofree char *toolchain = toolchain_digest();
    digest_add_text(digest, toolchain);
    digest_add_text(digest, build_command);
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = home_path(folders[i]);
        digest_add_folder(digest, path, NULL);
    }
    g_autofree char *key = digest_finish(digest);
    g_autofree char *folder = build_cache_get("probe", key, build, NULL, error);
    if (folder == NULL)
        g_prefix_error(error, "cannot build the 32-bit probe: ");
    return folder != NULL ? g_build_filename(folder, PROBE_32_NAME, NULL) : NULL;
}
