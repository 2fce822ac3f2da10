#include "similarity/work.h"

static const Slot work_slots[] = {
    SLOT(Work, who, SLOT_TEXT),
    SLOT(Work, folder, SLOT_TEXT),
    SLOT(Work, members, SLOT_RECORDS, WHEN_SET, &team_member_type),
    SLOT(Work, group, SLOT_TEXT),
    SLOT(Work, is_earlier, SLOT_FLAG),
};
const RecordType work_type = RECORD_TYPE(Work, work_slots, NULL);

static bool names_an_author(const Work *work, const Work *other)
{
    FOR_EACH (const TeamMember, author, other->members) {
        if (!author->is_claimed && records_find(work->members, author->key) != NULL)
            return true;
    }
    return false;
}

bool works_are_of_one_team(const Work *one, const Work *other)
{
    return (one->group != NULL && g_strcmp0(one->group, other->group) == 0) ||
           (names_an_author(one, other) && names_an_author(other, one));
}
