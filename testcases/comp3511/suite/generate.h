/* Random inputs that aim at some cases and keep clear of the others. */
#ifndef COMP3511_GENERATE_H
#define COMP3511_GENERATE_H

#include "model.h"

/* At most `requests` requests, which meet no case outside `cases`. Names come back only after all 26 were used. */
HgScript *generate_script(HgRule *rule, unsigned cases, int requests);

#endif
