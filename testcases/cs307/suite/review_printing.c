/* Judges what a call prints: its status line, that it shows the list that it left, and the format of that. */
#include "review.h"
#include "status.h"

#include <string.h>

enum {
    LONGEST_QUOTE = 400
};

char *review_quote(const char *text)
{
    g_autofree char *start = g_strchomp(g_utf8_make_valid(text, (gssize)strnlen(text, LONGEST_QUOTE)));
    return g_strconcat(start, strlen(text) > LONGEST_QUOTE ? " ..." : "", NULL);
}

static void show_sides(HgFault *fault, const char *expected, const char *actual)
{
    g_autofree char *quoted = review_quote(actual != NULL ? actual : "(nothing)");
    hg_expected(fault, "%s", expected);
    hg_actual(fault, "%s", quoted);
}

static void hint_at_errors(HgFault *fault, const Call *call)
{
    if (*call->seen->errors != '\0')
        hg_hint(fault, "The call wrote to standard error. Does that text belong on standard output?");
}

static void review_status(const Call *call)
{
    bool success = call->effect.result >= 0;
    Status status = status_judge(call->style, call->own, call->op, success);
    g_autofree char *sample = status_in_samples(call->op, success);
    if (status.problem != NULL) {
        HgFault *fault = hg_fault(call->rule, success ? "success-message" : "failure-message", call->step, "%s %s",
                                  call->text, status.problem);
        show_sides(fault, sample != NULL ? sample : "a line, in any words, that says that the free failed",
                   status.line);
        hint_at_errors(fault, call);
        return;
    }
    if (!g_str_equal(hg_check_id(call->rule), success ? "success-message" : "failure-message"))
        return;
    if (sample != NULL && !g_str_equal(sample, status.line)) {
        g_autofree char *yours = shape_of(status.line), *theirs = shape_of(sample), *quoted = review_quote(yours);
        hg_remark(call->rule, "You print \"%s\" where the samples have \"%s\".", quoted, theirs);
    }
    if (call->own->lines->len > 1 || call->own->layouts->len > 1)
        hg_remark(call->rule, "%s prints more than its status line and the layout. Is a debug print left in?",
                  call->op->code == OP_MALLOC ? "myMalloc" : "myFree");
}

static void review_layout(const Call *call, const Printout *printout, const char *who)
{
    if (printout_find(printout, call->heap) != NULL)
        return;
    const Layout *layout = printout_last(printout);
    bool of_init = call->op->code == OP_INIT && printout == call->own;
    HgFault *fault = hg_fault(call->rule, of_init ? "init" : "layout-printed", call->step, "%s prints %s", who,
                              layout == NULL ? "no layout" : "a layout that is not the list as it now is");
    g_autofree char *expected = heap_as_text(call->heap);
    show_sides(fault, expected, layout != NULL ? layout->text->str : NULL);
    hint_at_errors(fault, call);
}

/* The format is that of the numbers printed, right or wrong. */
static void review_format(const Call *call, const Printout *printout)
{
    const Layout *layout = printout_find(printout, call->heap);
    layout = layout != NULL ? layout : printout_last(printout);
    if (layout == NULL)
        return;
    Heap shown;
    layout_to_heap(layout, &shown);
    g_autofree char *expected = heap_as_text(&shown), *text = g_strchomp(g_strdup(layout->text->str));
    if (layout->chunks->len > shown.count ||
        (printout_find(printout, call->heap) == NULL && strchr(text, '\n') != NULL))
        return;
    /* A line that is left open does no harm at the end of the output, or if each call starts a new one. */
    bool open = printout == call->own && !g_str_has_suffix(layout->text->str, "\n") && *call->seen->output != '\n' &&
                call->op->code != OP_INIT;
    if (!g_str_equal(expected, text))
        show_sides(hg_fault(call->rule, "layout-format", call->step, "the layout is not in the format of the samples"),
                   expected, text);
    else if (open)
        hg_fault(call->rule, "layout-format", call->step, "%s does not end its layout with a newline", call->text);
}

void review_printing(const Call *call, bool list_is_right)
{
    if (call->op->code == OP_MALLOC || call->op->code == OP_FREE)
        review_status(call);
    if (call->op->code != OP_PRINT && (list_is_right || printout_last(call->own) == NULL))
        review_layout(call, call->own, call->text);
    if (list_is_right || printout_last(call->after) == NULL)
        review_layout(call, call->after, "print()");
    review_format(call, call->own);
    review_format(call, call->after);
}
