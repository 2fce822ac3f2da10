/* Owns traces, and the reading of a record that student code could have written anything to. */
#include "core/internal.h"

#include "common/text.h"
#include "probe/record.h"

#include <unistd.h>

HgTrace *trace_new(size_t count)
{
    HgTrace *trace = g_rc_box_new0(HgTrace);
    trace->count = count;
    trace->steps = g_new0(HgStep, count);
    for (size_t i = 0; i < count; i++) {
        trace->steps[i].output = g_strdup("");
        trace->steps[i].errors = g_strdup("");
    }
    trace->events = g_array_new(FALSE, TRUE, sizeof(HgEvent));
    return trace;
}

HgTrace *trace_share(HgTrace *trace)
{
    return g_rc_box_acquire(trace);
}

static void trace_clear(void *box)
{
    HgTrace *trace = box;
    for (size_t i = 0; i < trace->count; i++) {
        g_free(trace->steps[i].output);
        g_free(trace->steps[i].errors);
        g_free((HgEvent *)trace->steps[i].events);
    }
    g_free(trace->steps);
    g_free(trace->ending);
    g_array_unref(trace->events);
    g_bytes_unref(trace->memcheck_xml);
}

void hg_trace_free(HgTrace *trace)
{
    if (trace != NULL)
        g_rc_box_release_full(trace, trace_clear);
}

/* What the file lacks reads as zeroes. */
static void read_part(int descriptor, void *into, size_t size, size_t offset)
{
    ssize_t got = size > 0 ? pread(descriptor, into, size, (off_t)offset) : 0;
    size_t filled = got > 0 ? (size_t)got : 0;
    if (filled < size)
        memset((char *)into + filled, 0, size - filled);
}

/* Replaces `*text` by the stream from `*start` to `end`. */
static void take_text(char **text, GBytes *stream, size_t *start, uint64_t end)
{
    end = MIN(end, stream != NULL ? g_bytes_get_size(stream) : 0);
    if (end <= *start)
        return;
    g_autoptr(GBytes) part = g_bytes_new_from_bytes(stream, *start, end - *start);
    g_free(*text);
    *text = text_from_bytes(part);
    *start = end;
}

static void read_step(HgStep *step, const RecordStep *seen)
{
    step->done = seen->state == STEP_DONE;
    step->started = step->done || seen->state == STEP_STARTED;
    memcpy(step->value, seen->value, sizeof step->value);
    step->break_after = seen->break_after;
    step->memcheck_spoke = seen->memcheck_errors > 0;
    if (seen->damage <= DAMAGE_UNUSABLE && seen->damaged_block >= 0 && seen->damaged_block < HG_MAX_BLOCKS)
        step->damage = (HgDamage){(HgDamageKind)seen->damage, seen->damaged_block, seen->damaged_offset};
}

/* The step that gets what was printed after the last whole one. */
static size_t last_speaker(const HgScript *script, size_t done)
{
    size_t step = done;
    while (step + 1 < script->count && script->ops[step].thread != 0 && script->ops[step + 1].thread != 0)
        step++;
    return step;
}

static void read_steps(HgTrace *trace, int record_fd, const HgScript *script, const JobOutcome *outcome)
{
    g_autofree RecordStep *seen = g_new(RecordStep, trace->count);
    read_part(record_fd, seen, trace->count * sizeof *seen, offsetof(Record, steps));
    for (size_t i = 0; i < trace->count; i++)
        read_step(&trace->steps[i], &seen[i]);
    /* Passing a limit is a fault, whether or not the script ended before the sandbox next looked. */
    if (job_hung(outcome) && trace->count > 0)
        trace->steps[trace->count - 1].done = false;
    size_t output = 0;
    size_t errors = 0;
    for (; trace->done < trace->count && trace->steps[trace->done].done; trace->done++) {
        take_text(&trace->steps[trace->done].output, outcome->output, &output, seen[trace->done].output_end);
        take_text(&trace->steps[trace->done].errors, outcome->errors, &errors, seen[trace->done].errors_end);
    }
    if (trace->done < trace->count) {
        HgStep *step = &trace->steps[last_speaker(script, trace->done)];
        take_text(&step->output, outcome->output, &output, UINT64_MAX);
        take_text(&step->errors, outcome->errors, &errors, UINT64_MAX);
    }
}

static void read_events(HgTrace *trace, int record_fd)
{
    uint32_t count = 0;
    read_part(record_fd, &count, sizeof count, offsetof(Record, event_count));
    trace->events_cut = count > HG_MAX_EVENTS;
    g_array_set_size(trace->events, MIN(count, HG_MAX_EVENTS));
    HgEvent *events = (HgEvent *)trace->events->data;
    read_part(record_fd, events, trace->events->len * sizeof *events, offsetof(Record, events));

    guint kept = 0;
    for (guint i = 0; i < trace->events->len; i++) {
        if (events[i].step < trace->count && events[i].thread <= HG_MAX_THREADS) {
            trace->steps[events[i].step].event_count++;
            events[kept++] = events[i];
        }
    }
    g_array_set_size(trace->events, kept);
    for (HgStep *step = trace->steps; step < trace->steps + trace->count; step++) {
        step->events = g_new(HgEvent, step->event_count);
        step->event_count = 0;
    }
    for (guint i = 0; i < kept; i++) {
        HgStep *step = &trace->steps[events[i].step];
        ((HgEvent *)step->events)[step->event_count++] = events[i];
    }
}

static char *ending_of(int record_fd, const JobOutcome *outcome)
{
    char complaint[sizeof((Record *)NULL)->complaint + 1] = "";
    read_part(record_fd, complaint, sizeof complaint - 1, offsetof(Record, complaint));
    if (outcome->ending == ENDED_BY_EXIT && complaint[0] != '\0')
        return text_printable(complaint);
    return g_strdup(outcome->description);
}

HgTrace *trace_read(int record_fd, const HgScript *script, const JobOutcome *outcome)
{
    HgTrace *trace = trace_new(script->count);
    read_steps(trace, record_fd, script, outcome);
    read_events(trace, record_fd);
    if (trace->done < trace->count) {
        trace->ending = ending_of(record_fd, outcome);
        trace->hung = job_hung(outcome);
        trace->over_budget = outcome->ending == ENDED_BY_BUDGET;
    }
    if (outcome->memcheck_xml != NULL)
        trace->memcheck_xml = g_bytes_ref(outcome->memcheck_xml);
    return trace;
}
