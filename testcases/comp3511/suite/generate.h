/* Random inputs that aim at some cases and keep clear of the others. */
#ifndef COMP3511_GENERATE_H
#define COMP3511_GENERATE_H

#include "model.h"

/* Makes at most `requests` requests, and meets only the given `cases`. A name is used again only after all 26 have been
 * used. */
HgScript *generate_script(HgRule *rule, unsigned cases, int requests);

#endif
