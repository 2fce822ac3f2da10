#include "output/sheets.h"

#include "lms/table.h"
#include "results/statistics.h"

static Sheet sheet_new(const char *headings)
{
    /* Without the byte-order mark, Excel misreads names that are not ASCII. */
    Sheet sheet = {.text = g_string_new("\uFEFF"), .delimiter = ','};
    g_auto(GStrv) names = g_strsplit(headings, ",", -1);
    for (char **name = names; *name != NULL; name++)
        sheet_add(&sheet, *name);
    return sheet;
}

static void add_number_if(Sheet *sheet, bool is_known, double number)
{
    if (is_known)
        sheet_add_number(sheet, number);
    else
        sheet_add(sheet, "");
}

static char *sheet_finish(Sheet *sheet)
{
    sheet_end_row(sheet);
    return g_string_free(sheet->text, FALSE);
}

static void add_grades(Sheet *sheet, const ClassResults *results, const StudentRow *student)
{
    const Summary *summary = student->summary;
    bool has_score = summary_has_score(summary) && student->status != ROW_WAITING;
    const Summary *scored = has_score ? summary : &(Summary){0};
    sheet_end_row(sheet);
    sheet_add_inert(sheet, student->id);
    sheet_add_inert(sheet, student->name);
    sheet_add(sheet, row_words[student->status]);
    add_number_if(sheet, has_score, scored->score);
    sheet_add_number(sheet, results->max_score);
    FOR_EACH_EXERCISE (exercise, results->assignment) {
        const ExerciseScore *part = student->status != ROW_WAITING ? summary_exercise(summary, exercise->name) : NULL;
        add_number_if(sheet, part != NULL, part != NULL ? part->score : 0);
    }
    add_number_if(sheet, has_score, adjustments_sum(scored->adjustments));
    add_number_if(sheet, has_score, scored->pending_score);
    add_number_if(sheet, has_score, (double)scored->days_late);
    sheet_add_inert(sheet, summary != NULL ? summary->submission : NULL);
}

char *grades_sheet(const ClassResults *results)
{
    Sheet sheet = sheet_new("id,name,status,score,max_score");
    FOR_EACH_EXERCISE (exercise, results->assignment)
        sheet_add(&sheet, exercise->name);
    for (const char *const *name = (const char *const[]){"adjustments", "pending", "days_late", "submission", NULL};
         *name != NULL; name++)
        sheet_add(&sheet, *name);
    FOR_EACH (const StudentRow, student, results->students)
        add_grades(&sheet, results, student);
    return sheet_finish(&sheet);
}

static void add_blank_mark(Sheet *sheet, const Summary *summary, const char *item, double maximum)
{
    /* One member of a team is enough, if the submission counts for them. */
    const TeamMember *student = NULL;
    FOR_EACH (const TeamMember, member, summary->members) {
        if (student == NULL || student->is_claimed)
            student = member;
    }
    sheet_end_row(sheet);
    sheet_add_inert(sheet, student != NULL ? student->id : NULL);
    sheet_add_inert(sheet, student != NULL ? student->name : NULL);
    sheet_add(sheet, item);
    sheet_add(sheet, "");
    sheet_add_number(sheet, maximum);
    sheet_add(sheet, "marked by the course staff");
}

/* An exercise that waits whole is one item. */
static void add_blank_marks(Sheet *sheet, const Summary *summary, const ExerciseScore *exercise)
{
    g_autofree char *prefix = item_name(exercise->name, "");
    g_autoptr(GPtrArray) waiting = g_ptr_array_new();
    double points = 0;
    FOR_EACH (Shortfall, shortfall, summary->unpassed) {
        if (g_str_has_prefix(shortfall->item, prefix) && shortfall->status == SHORTFALL_PENDING) {
            g_ptr_array_add(waiting, shortfall);
            points += shortfall->lost;
        }
    }
    if (waiting->len > 1 && points > exercise->max_score - 0.01) {
        add_blank_mark(sheet, summary, exercise->name, exercise->max_score);
        return;
    }
    FOR_EACH (const Shortfall, shortfall, waiting)
        add_blank_mark(sheet, summary, shortfall->item, shortfall->lost);
}

char *marks_form(const ClassResults *results)
{
    Sheet sheet = sheet_new("student,name,item,points,out of,reason");
    FOR_EACH (const Summary, summary, results->summaries) {
        FOR_EACH (const ExerciseScore, exercise, summary->exercises)
            add_blank_marks(&sheet, summary, exercise);
    }
    return sheet_finish(&sheet);
}

char *identities_form(const ClassResults *results)
{
    Sheet sheet = sheet_new("submission,student,may be");
    FOR_EACH (const StudentRow, row, results->students) {
        if (row->status != ROW_UNKNOWN)
            continue;
        g_autofree char *candidates = members_text(row->summary->candidates);
        sheet_end_row(&sheet);
        sheet_add_inert(&sheet, row->summary->submission);
        sheet_add(&sheet, "");
        sheet_add_inert(&sheet, candidates);
    }
    return sheet_finish(&sheet);
}

char *ranking_sheet(const ClassResults *results)
{
    g_autoptr(GPtrArray) statistics = class_statistics(results);
    Sheet sheet = sheet_new("check,rank,top,value,unit,students,submission");
    bool has_places = false;
    FOR_EACH (const CheckStatistics, check, statistics) {
        for (guint i = 0; i < check->places->len; i++) {
            const Place *place = &g_array_index(check->places, Place, i);
            sheet_end_row(&sheet);
            sheet_add(&sheet, check->item);
            sheet_add_number(&sheet, place->rank);
            sheet_add(&sheet, place->is_top ? "yes" : "no");
            sheet_add_number(&sheet, place->metric->value);
            sheet_add_inert(&sheet, place->metric->unit);
            sheet_add_inert(&sheet, place->summary->who);
            sheet_add_inert(&sheet, place->summary->submission);
            has_places = true;
        }
    }
    g_autofree char *text = sheet_finish(&sheet);
    return has_places ? g_steal_pointer(&text) : NULL;
}
