/* The inside of a site, for the files of this folder.
 *
 *   SCRATCH/probe, tools/   copies that the jobs' user can read
 *   SCRATCH/NNNN/           one sandbox: work/, and a scratch folder for each role
 *   SCRATCH/private/        the grader's: NNNN/ROLE/ is a server's address */
#ifndef HEAPGRADE_SANDBOX_SITE_H
#define HEAPGRADE_SANDBOX_SITE_H

#include "common/job/job_terms.h"
#include "sandbox/sandbox.h"
#include "sandbox/scratch.h"

/* Root runs its jobs as nobody. */
enum {
    NOBODY = 65534
};

#define EMULATOR "qemu-i386"

struct SandboxSite {
    SandboxLevel level;
    Limits limits;
    bool drops_root;
    bool expects_cxx;
    CodeKind code; /* of the jobs of ROLE_RUN */
    Scratch scratch;
    char *probe;
    char *probe_32; /* NULL in a site for 64-bit code */
    char *tools;
    char *private_folder;
    char *grader_scratch;
    gint sandboxes_opened;
};

/* Makes a folder that the jobs' user can enter and, if `writable`, owns. */
bool site_make_folder(const SandboxSite *site, const char *path, bool writable, GError **error);

#endif
