/* The form in the results folder on which the staff say whose each unknown submission is. */
#ifndef HEAPGRADE_PIPELINE_IDENTITIES_FORM_H
#define HEAPGRADE_PIPELINE_IDENTITIES_FORM_H

#include "pipeline/graded_class.h"

/* Writes a row for each unknown submission, unless somebody has begun to fill in the form. */
bool identities_form_write(const GradedClass *graded, GError **error);

#endif
