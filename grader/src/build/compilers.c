#include "build/compilers.h"

#include "build/target_32.h"
#include "common/digest.h"
#include "common/files.h"
#include "common/job/job_terms.h"
#include "common/process.h"
#include "sandbox/sandbox.h"

#define COMPILERS_SCRIPT "grader/assets/compilers.sh"
#define PATHS_SCRIPT "grader/assets/toolchain-paths.sh"

bool compilers_write(const Platform *platform, uint32_t word_size, const char *tools, GError **error)
{
    g_autofree char *prefix = g_strconcat("TOOL_PREFIX=", word_size == 32 ? TARGET_32_PREFIX : NULL, NULL);
    const char *const environment[] = {"PATH=" JOB_SEARCH_PATH, "LC_ALL=C", prefix, NULL};
    const char *size_flag = word_size == 32 ? "-m32" : NULL;
    g_autofree char *compilers = home_path(COMPILERS_SCRIPT);
    g_autofree char *asker = home_path(PATHS_SCRIPT);
    g_autofree char *list = g_build_filename(tools, SANDBOX_PATHS_FILE, NULL);
    g_autofree char *paths = NULL;
    const char *write[] = {"bash", compilers, "bin", platform->standard ? platform->standard : "", size_flag, NULL};
    const char *ask[] = {"bash", asker, size_flag, NULL};
    return process_run(&(Process){write, tools, .environment = environment}, error) &&
           process_run(&(Process){ask, tools, environment, .output = &paths}, error) &&
           file_write(list, paths, -1, error);
}

char *compilers_path_setting(const char *tools, const char *further)
{
    return g_strconcat("PATH=", tools, "/bin:" JOB_SEARCH_PATH, further != NULL ? ":" : NULL, further, NULL);
}

void compilers_add_to_digest(GChecksum *digest, const Platform *platform)
{
    g_autofree char *compilers = home_path(COMPILERS_SCRIPT);
    g_autofree char *asker = home_path(PATHS_SCRIPT);
    digest_add_file(digest, compilers);
    digest_add_file(digest, asker);
    digest_add_text(digest, platform->standard);
}
