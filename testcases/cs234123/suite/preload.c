/* The handout's own test: ls must run with the student's library preloaded. witness.c is the other half. */
#include "model.h"

#include <string.h>

static const char testimony[] = "witness: the student's malloc served a request";

/* Stray prints may come between the lines. */
static bool holds_lines(const char *text, const char *lines)
{
    g_auto(GStrv) wanted = g_strsplit(lines, "\n", -1);
    for (char **line = wanted; *line != NULL && text != NULL; line++) {
        text = strstr(text, *line);
        text = text != NULL ? text + strlen(*line) : NULL;
    }
    return text != NULL;
}

static bool lists_files(const HgProgramRun *run, const HgProgramRun *plain)
{
    return run->exit_status == 0 && holds_lines(run->output, plain->output);
}

static bool prints(const Survey *survey)
{
    for (guint i = 0; i < survey->scenes->len; i++) {
        const HgTrace *trace = SCENE(survey, i)->trace;
        if (SCENE(survey, i)->check == CHECK_MALLOC && trace != NULL)
            return *trace->steps[trace->count - 1].output != '\0';
    }
    return false;
}

static HgProgramRun *run_ls(HgRule *rule, const char *settings)
{
    g_autofree char *command = g_strconcat(settings, hg_word_size() == 32 ? " ./list_files" : " ls", NULL);
    return hg_run_program(rule, command, NULL);
}

void try_ls(HgRule *rule)
{
    g_autoptr(HgProgramRun) plain = run_ls(rule, "");
    g_autoptr(HgProgramRun) run = run_ls(rule, "LD_PRELOAD=./preload.so");
    if (lists_files(run, plain) && strstr(run->errors, testimony) != NULL)
        return;

    g_autoptr(HgProgramRun) control = run_ls(rule, "WITNESS_CONTROL=1 LD_PRELOAD=./preload.so");
    bool served = strstr(run->errors, testimony) != NULL;
    if (served && plain->exit_status == 0 && !lists_files(control, plain)) {
        hg_remark(rule, "This machine's ls needs more alignment than the handout asks for, so it was not counted.");
        return;
    }

    HgFault *fault = run->ending != NULL     ? hg_fault(rule, NULL, 0, "ls %s", run->ending)
                     : run->exit_status != 0 ? hg_fault(rule, NULL, 0, "ls exited with status %d", run->exit_status)
                     : lists_files(run, plain)
                         ? hg_fault(rule, NULL, 0, "ls ran, but got no heap memory from your malloc")
                         : hg_fault(rule, NULL, 0, "ls did not list the files");
    int part = survey_of(rule)->known.layout.part;
    hg_command(fault, "g++ -fPIC -shared malloc_%d.cpp -o malloc_%d.so && LD_PRELOAD=./malloc_%d.so ls", part, part,
               part);
    g_autoptr(GString) log = g_string_new(run->errors);
    g_string_replace(log, testimony, "", 0);
    if (*g_strstrip(log->str) != '\0')
        hg_log(fault, log->str);
    if (run->ending != NULL && prints(survey_of(rule)))
        hg_hint(fault, "Your malloc prints. What does printing call when it needs a buffer?");
}
