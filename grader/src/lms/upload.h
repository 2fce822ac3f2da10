/* Reads the names that Canvas, Moodle and Blackboard give to the entries of a bulk download. */
#ifndef HEAPGRADE_LMS_UPLOAD_H
#define HEAPGRADE_LMS_UPLOAD_H

#include "intake/intake.h"

typedef struct {
    const char *system; /* "canvas", "moodle" or "blackboard" */
    char *entry;        /* its name in the download */
    char *prefix;       /* the part of that which a student's files share */
    char *user;         /* Canvas's user id, Moodle's participant or group id, Blackboard's username */
    char *name;         /* of the student or the team; may be empty */
    char *original;     /* the file's name as uploaded; empty for a folder, a text entry or a receipt */
    char *section;      /* the Blackboard assignment that it was handed in to */
    char *submitted;    /* Blackboard's local time, or NULL */
    gint64 order;       /* higher is later: Canvas's file id, Blackboard's time stamp */
    bool is_late;
    char *path;     /* set by the caller, as is the next */
    guint download; /* which download it came in */
} Upload;

/* Tells where a Canvas name ends: "team_1_4711_90210_smm.c" may be user 1's or user 4711's. */
typedef struct {
    const PackageRules *rules;
    /* Does the roster have this Canvas user, under a name like `name` if that is not NULL? It may be NULL itself. */
    bool (*knows_user)(const void *data, const char *user, const char *name);
    const void *data;
} UploadHints;

/* NULL if no system names an entry so. */
Upload *upload_parse(const char *entry);
/* Splits a Canvas name at a later number if that fits the hints better. */
void upload_choose_split(Upload *upload, const UploadHints *hints);
/* Is `other` the name of another submission from the account that handed in `submission`? `origin` may be NULL. */
bool upload_is_of_account(const char *other, const char *submission, const Origin *origin);
void upload_free(void *data);
/* Ordinary names such as lab_4_2024_ann.zip look like Canvas's, until they are seen together. */
bool uploads_are_plausible(const PackageRules *rules, const GPtrArray *uploads);
/* Canvas adds -1, -2 and so on to a name that the student has uploaded before; this takes that off. */
void upload_restore_name(const PackageRules *rules, Upload *upload);
/* Both a Blackboard title and a username may hold "_". The title is the shortest that the uploads show. */
void uploads_restore_usernames(GPtrArray *uploads);
/* Takes names and the time zone from the text file that Blackboard writes for each attempt. */
void uploads_read_receipt(GPtrArray *uploads, const Upload *receipt);

#endif
