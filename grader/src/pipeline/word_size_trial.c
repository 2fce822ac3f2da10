#include "pipeline/word_size_trial.h"

#include "build/compilers.h"
#include "build/probe_32.h"
#include "common/files.h"
#include "sandbox/sandbox.h"

const char *word_size_32_support(GError **error)
{
    g_autofree char *probe = probe_32_require_compilers(true, error) ? probe_32_get(error) : NULL;
    /* The sandbox learns from a folder of tools where the 32-bit libraries are. */
    g_autofree char *tools = probe != NULL ? g_dir_make_tmp("heapgrade-trial-XXXXXX", error) : NULL;
    if (tools == NULL)
        return NULL;
    g_autoptr(SandboxSite) site = compilers_write(&(Platform){.word_size = 32}, 32, tools, error)
                                      ? sandbox_site_open(tools, &default_limits, true, error)
                                      : NULL;
    tree_remove(tools);
    if (site == NULL || !sandbox_site_use_32_bits(site, probe, error))
        return NULL;
    return sandbox_site_emulates(site) ? "under qemu-i386" : "natively";
}
