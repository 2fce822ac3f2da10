#include "assignment/described_build.h"

#include "common/files.h"
#include "common/pattern.h"

#include <inttypes.h>

static void append_signature(GString *code, const Prototype *function)
{
    g_string_append_printf(code, "%s %s(%s", function->result.type, function->name, function->count > 0 ? "" : "void");
    for (guint i = 0; i < function->count; i++)
        g_string_append_printf(code, "%s%s p%u", i > 0 ? ", " : "", function->parameters[i].type, i);
    g_string_append_c(code, ')');
}

/* Declares one of the student's functions, and defines the macro that calls it with the last `passed` of its own
 * arguments. The declaration is hidden, so that the link fails if the student has not defined the function. */
static void append_call(GString *code, const char *macro, const Prototype *function, const char *arguments,
                        guint passed)
{
    if (!prototype_exists(function)) {
        g_string_append_printf(code, "#define %s(%s) %s\n", macro, arguments,
                               g_str_has_suffix(macro, "ALLOC") ? "(void *)0" : "0");
        return;
    }
    append_signature(code, function);
    bool is_libc = pattern_occurs("\\A(malloc|free|realloc|calloc)\\z", function->name);
    if (is_libc)
        g_string_append_printf(code, " __asm__(\"%s\")", function->name);
    g_string_append_printf(code, " __attribute__((visibility(\"hidden\")));\n#define %s(%s) (%s%s(", macro, arguments,
                           function->result.is_pointer      ? "(void *)"
                           : prototype_has_result(function) ? "(int64_t)"
                                                            : "",
                           function->name);
    g_auto(GStrv) names = g_strsplit(arguments, ",", -1);
    for (guint i = 0; i < function->count; i++)
        g_string_append_printf(code, "%s(%s)(%s)", i > 0 ? ", " : "", function->parameters[i].type,
                               i < passed ? names[g_strv_length(names) - passed + i]
                                          : function->parameters[i].constant);
    g_string_append(code, prototype_has_result(function) ? "))\n" : "), 0)\n");
}

static void append_given(GString *code, const Prototype *function, const char *result)
{
    if (!prototype_exists(function))
        return;
    append_signature(code, function);
    g_string_append_printf(code, "\n{\n    return (%s)(%s);\n}\n", function->result.type, result);
}

static void append_given_break(GString *code, const Description *lab)
{
    g_autofree char *page = g_strdup_printf("hg_lab_give(%" PRId64 ")", lab->memory.step);
    append_given(code, &lab->memory.grow, lab->memory.grow.count > 0 ? "hg_lab_give((int64_t)p0) ?: (char *)-1" : page);
    append_given(code, &lab->memory.first_byte, "hg_lab_first_byte()");
    append_given(code, &lab->memory.last_byte, "hg_lab_first_byte() + hg_lab_given - 1");
    append_given(code, &lab->memory.end, "hg_lab_first_byte() + hg_lab_given");
    append_given(code, &lab->memory.heap_size, "hg_lab_given");
    append_given(code, &lab->memory.page_size, "4096");
}

static char *adapter_source(const Description *lab)
{
    GString *code = g_string_new("#include <stdbool.h>\n#include <stdint.h>\n#include <sys/types.h>\n");
    append_call(code, "LAB_MALLOC", &lab->calls.malloc, "size", 1);
    append_call(code, "LAB_FREE", &lab->calls.free, "block", 1);
    append_call(code, "LAB_REALLOC", &lab->calls.realloc, "block,size", 2);
    append_call(code, "LAB_CALLOC", &lab->calls.calloc, "count,size", 2);
    append_call(code, "LAB_INIT", &lab->calls.init, "region,size", lab->calls.init.count);
    append_call(code, "LAB_HEAP_BYTES", &lab->statistics.heap_bytes, "", 0);
    append_call(code, "LAB_FREE_BYTES", &lab->statistics.free_bytes, "", 0);
    append_call(code, "LAB_USED_BLOCKS", &lab->statistics.used_blocks, "", 0);
    if (!g_str_equal(lab->edges.error_variable, "errno"))
        g_string_append_printf(code, "__attribute__((weak)) int %s;\n", lab->edges.error_variable);
    g_string_append_printf(code,
                           "#define LAB_ERROR %s\n#define LAB_SIZE %" PRId64 "\n#define LAB_HAS_REGION %d\n"
                           "#define LAB_RESETS %d\n#include \"heapgrade/heap_adapter.h\"\n",
                           lab->edges.error_variable, MAX(lab->memory.size, 0), lab->memory.from == FROM_REGION,
                           lab->init.again == AGAIN_RESETS);
    append_given_break(code, lab);
    return g_string_free(code, FALSE);
}

/* The files to compile, as words for the shell. *is_cxx is set if any is C++. */
static char *units_of(const Exercise *exercise, bool *is_cxx)
{
    GString *words = g_string_new(NULL);
    const Strings lists[] = {exercise->sources, exercise->given, exercise->optional_sources};
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (uint32_t i = 0; i < lists[list].count; i++) {
            const char *name = path_base(lists[list].items[i]);
            if (!path_is_unit(name))
                continue;
            g_autofree char *word = g_shell_quote(name);
            g_string_append_printf(words, list == 2 ? " $(ls %s 2>/dev/null)" : " %s", word);
            *is_cxx |= !g_str_has_suffix(name, ".c");
        }
    }
    return g_string_free(words, FALSE);
}

static void add_steps(Assignment *assignment, Exercise *exercise, const char *units, bool is_cxx)
{
    static char *after_object[] = {"object"}, *module[] = {"module"}, *threads[] = {"threads"};
    const char *compiler = is_cxx ? "g++" : "gcc";
    /* Without the last flag, a plain `inline` function links only when it is optimised. */
    g_autofree char *compile = g_strdup_printf(
        "%s -g -fPIC -fno-builtin -fno-strict-aliasing -I. %s %s%s -r -nostdlib", compiler,
        is_cxx ? "" : "-fgnu89-inline", exercise->allocator.flags != NULL ? exercise->allocator.flags : "", units);
    const char *adapter = "\"$TOOLS/heap-$EXERCISE.o\"";
    BuildStep *steps = assignment_keep(assignment, g_new0(BuildStep, 3));
    steps[0] = (BuildStep){"object", .run = g_strdup_printf("%s -Wall -o allocator.o", compile)};
    steps[1] =
        (BuildStep){"module",
                    g_strdup_printf("%s $PROBE_LDFLAGS -o %s allocator.o %s -lm", compiler, exercise->module, adapter),
                    {after_object, 1}};
    steps[2] = (BuildStep){"threads",
                           g_strdup_printf("%s -fsanitize=thread -o threads.o\n"
                                           "%s $PROBE_LDFLAGS $THREADS_LDFLAGS -o threads.so threads.o %s -lm",
                                           compile, compiler, adapter),
                           {module, 1}};
    for (size_t i = 0; i < 3; i++)
        assignment_keep(assignment, steps[i].run);
    exercise->build = steps;
    exercise->build_count = exercise->allocator.threads == DEMANDED ? 3 : 2;
    for (Check *check = exercise->checks; check < exercise->checks + exercise->checks_count; check++) {
        bool has_threads = check->heap_rules == RULE_BIT(RULE_THREADS);
        if (check->heap_rules != 0 && check->uses.count == 0)
            check->uses = (Strings){has_threads ? threads : module, 1};
        if (has_threads && check->module == NULL)
            check->module = "threads.so";
    }
}

void described_add_build(Assignment *assignment, Exercise *exercise)
{
    bool is_cxx = false;
    g_autofree char *units = units_of(exercise, &is_cxx);
    g_autofree char *source = adapter_source(&exercise->allocator);
    char **commands = assignment_keep(assignment, g_new0(char *, exercise->prepare.count + 1));
    commands[0] = assignment_keep(
        assignment, g_strdup_printf("%s -c -fPIC -fno-builtin -w -D_DEFAULT_SOURCE $KIT_CFLAGS -o heap-$EXERCISE.o - "
                                    "<<'END'\n%sEND",
                                    is_cxx ? "g++ -x c++" : "gcc -x c -std=gnu11", source));
    for (uint32_t i = 0; i < exercise->prepare.count; i++)
        commands[i + 1] = exercise->prepare.items[i];
    exercise->prepare = (Strings){commands, exercise->prepare.count + 1};
    if (exercise->build_count == 0)
        add_steps(assignment, exercise, units, is_cxx);
}
