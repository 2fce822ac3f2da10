/* Turns the bulk downloads of course systems into one submission for each student or team. */
#ifndef HEAPGRADE_LMS_DOWNLOAD_H
#define HEAPGRADE_LMS_DOWNLOAD_H

#include "lms/upload.h"

/* Takes the latest attempt, and joins what one student has in several downloads. Whatever belongs to
 * no download is added to `others`. */
bool downloads_gather(const UploadHints *hints, const Limits *limits, char **paths, const char *scratch,
                      GPtrArray *submissions, GPtrArray *others, GError **error);

#endif
