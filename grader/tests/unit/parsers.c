#include "parsers.h"

#include "assignment/package_rules.h"
#include "checks/public_test.h"
#include "common/files.h"
#include "common/text.h"
#include "core/internal.h"
#include "probe/record.h"

#include <sys/mman.h>
#include <unistd.h>

static GBytes *bytes_of(const char *text)
{
    return g_bytes_new_static(text, strlen(text));
}

static void assert_printable(const char *text)
{
    g_assert_true(g_utf8_validate(text, -1, NULL));
    for (; *text != '\0'; text = g_utf8_next_char(text))
        g_assert_true(*text == '\n' || *text == '\t' || !g_unichar_iscntrl(g_utf8_get_char(text)));
}

/* ---- Probe replies: whatever the record holds, the trace is safe to index by. ---- */

enum {
    REPLY_STEPS = 4,
    REPLY_EVENTS = 6
};

/* The parts of a record that are read, without the megabytes between them. */
typedef struct {
    uint32_t event_count;
    char complaint[sizeof((Record *)NULL)->complaint];
    HgEvent events[REPLY_EVENTS];
    RecordStep steps[REPLY_STEPS];
    char output[32];
} PackedReply;

static GBytes *example_reply(void)
{
    PackedReply reply = {.event_count = REPLY_EVENTS, .complaint = "gave up", .output = "one\ntwo\nsix\nten\n"};
    for (uint32_t i = 0; i < REPLY_STEPS; i++)
        reply.steps[i] = (RecordStep){.state = STEP_DONE, .output_end = 4ULL * (i + 1), .errors_end = i};
    for (uint32_t i = 0; i < REPLY_EVENTS; i++)
        reply.events[i] = (HgEvent){.kind = HG_EVENT_SBRK, .step = i % REPLY_STEPS};
    return g_bytes_new(&reply, sizeof reply);
}

static void put(int record, const void *data, size_t size, size_t offset)
{
    g_assert_true(pwrite(record, data, size, (off_t)offset) == (ssize_t)size);
}

static bool check_reply(GBytes *input)
{
    PackedReply reply = {0};
    if (g_bytes_get_size(input) > 0)
        memcpy(&reply, g_bytes_get_data(input, NULL), MIN(g_bytes_get_size(input), sizeof reply));
    int record = memfd_create("record", 0);
    put(record, &reply.event_count, sizeof reply.event_count, offsetof(Record, event_count));
    put(record, reply.complaint, sizeof reply.complaint, offsetof(Record, complaint));
    put(record, reply.events, sizeof reply.events, offsetof(Record, events));
    put(record, reply.steps, sizeof reply.steps, offsetof(Record, steps));
    g_autoptr(HgScript) script = hg_script_new();
    for (uint32_t i = 0; i < REPLY_STEPS; i++)
        hg_add_on(script, i / 2 * i, 0, 0);
    g_autoptr(GBytes) output = g_bytes_new(reply.output, sizeof reply.output);
    JobOutcome outcome = {.description = "exited", .output = output, .errors = output};
    g_autoptr(HgTrace) trace = trace_read(record, script, &outcome);
    close(record);

    g_assert_true(trace->count == REPLY_STEPS && trace->done <= trace->count);
    g_assert_true((trace->ending == NULL) == (trace->done == trace->count));
    assert_printable(trace->ending != NULL ? trace->ending : "");
    size_t events = 0;
    for (size_t i = 0; i < trace->count; i++) {
        const HgStep *step = &trace->steps[i];
        g_assert_true(g_utf8_validate(step->output, -1, NULL) && g_utf8_validate(step->errors, -1, NULL));
        g_assert_true(step->damage.kind <= HG_DAMAGE_UNUSABLE);
        g_assert_true(step->damage.block >= 0 && step->damage.block < HG_MAX_BLOCKS);
        for (size_t j = 0; j < step->event_count; j++)
            g_assert_true(step->events[j].step == i && step->events[j].thread <= HG_MAX_THREADS);
        events += step->event_count;
    }
    g_assert_true(events == trace->events->len);
    for (size_t i = 0; i < trace->done; i++)
        g_assert_true(trace->steps[i].done);
    return trace->ending == NULL;
}

/* ---- package.rules: it is read, or refused with its name. ---- */

static GBytes *example_rules(void)
{
    g_autofree char *path = home_path("testcases/cs234123/package.rules");
    return file_read(path, NULL);
}

static bool check_rules(GBytes *input)
{
    g_autofree char *text = text_from_saved_file(input);
    g_autoptr(GError) error = NULL;
    g_autoptr(PackageRules) rules = package_rules_parse(text, "package.rules", &error);
    g_assert_true((rules == NULL) == (error != NULL));
    if (rules == NULL) {
        g_assert_nonnull(strstr(error->message, "package.rules"));
        return false;
    }
    g_assert_true(rules->files->len > 0);
    for (guint i = 0; i < rules->files->len; i++) {
        const WantedFile *file = rules->files->pdata[i];
        g_autofree char *path = g_strconcat("/", file->path, "/", NULL);
        g_assert_true(!g_path_is_absolute(file->path) && strstr(path, "/../") == NULL);
    }
    return true;
}

/* ---- Student output: it can always be shown, and a difference is always visible. ---- */

static const char sample_output[] = "Block 01: [OCCP] size = 100 bytes\n\tcaf\xc3\xa9 /* \"a\" */ 'b' // c\n";

static GBytes *example_output(void)
{
    return bytes_of(sample_output);
}

enum {
    EXCERPT_COLUMNS = 20
};

/* It is the start of the first line, with a mark after whatever is cut short. */
static void check_excerpt(const char *text)
{
    g_autofree char *line = g_strndup(text, strcspn(text, "\n"));
    g_autofree char *start = g_utf8_substring(line, 0, MIN(g_utf8_strlen(line, -1), EXCERPT_COLUMNS));
    bool has_more_lines = strlen(text) > strlen(line) + 1;
    g_autofree char *expected =
        g_strconcat(start, g_str_equal(start, line) ? "" : " [...]", has_more_lines ? "\n[...]" : "", NULL);
    g_autofree char *excerpt = text_excerpt(text, 1, EXCERPT_COLUMNS);
    g_assert_cmpstr(excerpt, ==, expected);
}

/* Comments are only blanked, so that the code keeps its lines and columns. */
static void check_without_comments(const char *text)
{
    g_autofree char *code = text_without_comments(text);
    g_assert_cmpuint(strlen(code), ==, strlen(text));
    for (size_t i = 0; text[i] != '\0'; i++)
        g_assert_true(code[i] == text[i] || (code[i] == ' ' && text[i] != '\n'));
    if (g_str_equal(text, sample_output))
        g_assert_cmpstr(strchr(code, '\t'), ==, "\tcaf\xc3\xa9           ' '     \n");
}

static bool check_output(GBytes *input)
{
    g_autofree char *text = text_from_bytes(input);
    g_assert_true(g_utf8_validate(text, -1, NULL));
    g_autofree char *printable = text_printable(text);
    assert_printable(printable);
    check_excerpt(text);
    check_without_comments(text);
    if (!g_str_equal(text, sample_output)) {
        g_auto(Difference) difference = first_difference(sample_output, text);
        g_assert_cmpstr(difference.expected, !=, difference.actual);
        g_assert_true(g_utf8_validate(difference.actual, -1, NULL));
    }
    return g_str_equal(text, printable);
}

/* ---- Reproducers: what is read is written again without loss. ---- */

static const HgOpType op_types[] = {
    {"setup", {HG_ARG_NUMBER, HG_ARG_SIZE}}, {"malloc", {HG_ARG_NEW_BLOCK, HG_ARG_SIZE}}, {"free", {HG_ARG_BLOCK}}};
static const HgModel model = {.op_types = op_types, .op_type_count = G_N_ELEMENTS(op_types)};

static GBytes *example_reproducer(void)
{
    return bytes_of("# heapgrade ex2 best-fit\nbreak-offset 3\ntight-break; high-break; heavy\nschedule 1 2\n"
                    "setup -1 1024\nmalloc a 40; malloc zz 8\n1: free a\n2: free zz\n");
}

static void assert_same_script(const HgScript *left, const HgScript *right)
{
    g_assert_cmpmem(left->ops, left->count * sizeof(HgOp), right->ops, right->count * sizeof(HgOp));
    g_assert_cmpmem(left->schedule->data, left->schedule->len * sizeof(uint32_t), right->schedule->data,
                    right->schedule->len * sizeof(uint32_t));
    g_assert_cmpuint(left->break_offset, ==, right->break_offset);
    g_assert_true(left->tight_break == right->tight_break);
    g_assert_true(left->high_break == right->high_break);
    g_assert_true(left->heavy == right->heavy);
}

static bool check_reproducer(GBytes *input)
{
    g_autofree char *text = text_from_saved_file(input);
    g_autoptr(GError) error = NULL;
    g_autoptr(HgScript) script = script_parse(&model, text, &error);
    g_assert_true((script == NULL) == (error != NULL));
    if (script == NULL || !script_is_well_formed(&model, script))
        return false;
    g_autofree char *written = script_text(&model, script);
    g_autoptr(HgScript) again = script_parse(&model, written, NULL);
    g_assert_nonnull(again);
    assert_same_script(script, again);
    g_autofree char *rewritten = script_text(&model, again);
    g_assert_cmpstr(written, ==, rewritten);
    return true;
}

const Parser *parser_named(const char *name)
{
    static const Parser parsers[] = {
        {"reply", check_reply, example_reply},
        {"rules", check_rules, example_rules},
        {"output", check_output, example_output},
        {"reproducer", check_reproducer, example_reproducer},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(parsers); i++) {
        if (g_strcmp0(parsers[i].name, name) == 0)
            return &parsers[i];
    }
    return NULL;
}
