#include "build/toolchain.h"

#include "build/target_32.h"
#include "common/digest.h"
#include "common/error.h"
#include "common/process.h"
#include "sandbox/sandbox.h"

#include <gnu/libc-version.h>

bool toolchain_require(const char *program, const char *package, GError **error)
{
    g_autofree char *path = g_find_program_in_path(program);
    return path != NULL ||
           fail_machine(error, "%s is not installed, or not on PATH; install the package %s", program, package);
}

bool toolchain_require_compilers(const Assignment *assignment, GError **error)
{
    bool needs_cxx = false;
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        for (uint32_t step = 0; step < assignment->exercises[i].build_count; step++)
            needs_cxx |= strstr(assignment->exercises[i].build[step].run, "g++") != NULL;
    }
    return toolchain_require("gcc", "gcc", error) && toolchain_require("as", "binutils", error) &&
           toolchain_require("ld", "binutils", error) && (!needs_cxx || toolchain_require("g++", "g++", error));
}

char *toolchain_digest(void)
{
    static const char *const programs[] = {
        "gcc", "g++", "as", "ld", "valgrind", (TARGET_32_PREFIX "gcc"), (TARGET_32_PREFIX "g++")};
    g_autoptr(GChecksum) digest = digest_new();
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        /* Suites are built with the first, and students' code with the second. */
        g_autofree char *path = g_find_program_in_path(programs[i]);
        g_autofree char *in_sandbox = sandbox_find_program(programs[i]);
        digest_add_program(digest, path);
        digest_add_program(digest, in_sandbox);
    }
    digest_add_text(digest, gnu_get_libc_version());
    return digest_finish(digest);
}

Toolchain *toolchain_describe(const Assignment *assignment, GError **error)
{
    const char *compiler = assignment_is_cpp(assignment) ? "g++" : "gcc";
    g_autofree char *version = NULL;
    g_autofree char *path = sandbox_find_program(compiler);
    if (path == NULL)
        fail_machine(error, "%s is not in /usr/bin or /usr/local/bin; install the package %s", compiler, compiler);
    if (path == NULL ||
        !process_run(&(Process){(const char *[]){path, "-dumpfullversion", NULL}, .output = &version}, error))
        return NULL;
    Toolchain *toolchain = record_new(&toolchain_type);
    toolchain->compiler = g_strdup_printf("%s %s", compiler, g_strchomp(version));
    toolchain->c_library = g_strconcat("glibc ", gnu_get_libc_version(), NULL);
    toolchain->word_size = 64;
    return toolchain;
}
