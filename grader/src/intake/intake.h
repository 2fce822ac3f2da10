/* Turns what students handed in into the files that an assignment asks for. It
 * works in memory, repairs what is unambiguous and reports each repair. */
#ifndef HEAPGRADE_INTAKE_INTAKE_H
#define HEAPGRADE_INTAKE_INTAKE_H

#include "assignment/package_rules.h"
#include "common/limits.h"
#include "results/examination.h"

typedef struct {
    char *name;                 /* as results show it; valid UTF-8, without a slash */
    GPtrArray *paths;           /* the archives, files or folders that together hold it */
    bool name_is_lost;          /* a service renamed or unpacked it, so name and container are not judged */
    bool is_draft;              /* a student is checking it, so a folder need not be ready to hand in */
    GHashTable *uploaded_names; /* one of `paths` -> the name that its student gave it, where a service changed that */
    Origin *origin;             /* or NULL */
    char *gap;                  /* a sentence on why some of its files may not be at `paths`, or NULL */
} Submission;

/* `path` may be NULL, for submission_add to follow. */
Submission *submission_new(const char *name, const char *path);
/* `uploaded_name` is NULL if the file still has the name that its student gave it. */
void submission_add(Submission *submission, const char *path, const char *uploaded_name);
/* Tells the staff why some of its files may be absent. A wanted file that is missing then waits for them. */
void submission_note_gap(Submission *submission, const char *note);
void submission_free(void *submission);

/* Adds the one submission that `path` is, or the many that it holds. A class in an archive is unpacked below
 * `scratch`. */
bool intake_discover(const PackageRules *rules, const Limits *limits, const char *path, const char *scratch,
                     GPtrArray *submissions, GError **error);

/* The paths of the files in an archive, as intake_unpack would write them, as far as they can be read. NULL if it is
 * no archive. */
GPtrArray *intake_list(const Limits *limits, const char *archive);
/* Unpacks the archive of a whole class, with each student held to the limits. A file that cannot be unpacked
 * becomes a placeholder, which intake_read reports. Fails if the list of files itself is not certain. */
bool intake_unpack(const Limits *limits, const char *archive, const char *folder, GError **error);
/* Packs the files below `folder`, whole or not at all: a tar or 7z if the name of `archive` says so, else a zip. The
 * same files give the same bytes. */
bool intake_pack(const char *folder, const char *archive, GError **error);

typedef struct {
    GHashTable *files;    /* path as package.rules spells it -> GBytes, in a form that compilers read */
    GHashTable *problems; /* such a path -> why the file that is there cannot be used; an absent file is in neither */
    GHashTable *unread;   /* the set of those paths that may be good work: they wait for a person */
    GPtrArray *sources;   /* the paths, as the student gave them, of the code that was used */
    char *cause;          /* why nothing can be graded (unreadable, empty, past a limit), or NULL */
    GPtrArray *packaging; /* PackagingItem */
} Intake;

/* Thread-safe. Returns NULL only for a fault of the machine. */
Intake *intake_read(const PackageRules *rules, const Limits *limits, const Submission *submission, GError **error);
void intake_free(Intake *intake);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Intake, intake_free)

#endif
