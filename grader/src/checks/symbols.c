/* The symbols check: what an object file calls and defines. Comments, strings and macros cannot mislead it. */
#include "checks/kinds.h"

#include "common/error.h"
#include "common/pattern.h"

#include <gelf.h>

enum {
    MOST_NAMED = 8
};

typedef struct {
    GString *used; /* one name a line */
    GString *defined;
} Symbols;

static void read_table(Elf *elf, Elf_Scn *section, size_t names, Symbols *symbols)
{
    Elf_Data *data = elf_getdata(section, NULL);
    GElf_Sym symbol;
    for (int i = 0; gelf_getsym(data, i, &symbol) != NULL; i++) {
        const char *name = elf_strptr(elf, names, symbol.st_name);
        if (name == NULL || name[0] == '\0' || GELF_ST_BIND(symbol.st_info) == STB_LOCAL)
            continue;
        /* A linked file spells out versions, as in malloc@GLIBC_2.2.5. */
        g_string_append_printf(symbol.st_shndx == SHN_UNDEF ? symbols->used : symbols->defined, "%.*s\n",
                               (int)strcspn(name, "@\n"), name);
    }
}

static bool read_symbols(GBytes *contents, Symbols *symbols)
{
    static gsize started;
    if (g_once_init_enter(&started))
        g_once_init_leave(&started, 1 + elf_version(EV_CURRENT));
    Elf *elf = elf_memory((char *)g_bytes_get_data(contents, NULL), g_bytes_get_size(contents));
    bool readable = elf_kind(elf) == ELF_K_ELF;
    for (Elf_Scn *section = NULL; readable && (section = elf_nextscn(elf, section)) != NULL;) {
        GElf_Shdr header;
        if (gelf_getshdr(section, &header) != NULL && header.sh_type == SHT_SYMTAB)
            read_table(elf, section, header.sh_link, symbols);
    }
    elf_end(elf);
    return readable;
}

static char *whole_line(const char *pattern)
{
    return g_strdup_printf("^(?:%s)$", pattern);
}

static void add_name(GPtrArray *names, char *name)
{
    if (names->len < MOST_NAMED && !texts_have(names, name))
        g_ptr_array_add(names, name);
    else
        g_free(name);
}

static char *forbidden_names(const Check *check, const char *used)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t i = 0; i < check->forbid.count; i++) {
        g_autofree char *pattern = whole_line(check->forbid.items[i]);
        g_autoptr(GRegex) regex = pattern_compile(pattern, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        for (g_regex_match(regex, used, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL))
            add_name(names, g_match_info_fetch(match, 0));
    }
    return texts_join(names, ", ");
}

static char *missing_names(const Check *check, const char *defined)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t i = 0; i < check->expect.count; i++) {
        g_autofree char *pattern = whole_line(check->expect.items[i]);
        if (!pattern_occurs(pattern, defined))
            add_name(names, g_strdup(check->expect.items[i]));
    }
    return texts_join(names, ", ");
}

bool check_symbols(const ExerciseRun *run, const Check *check, Finding *finding, GError **error)
{
    g_autoptr(GBytes) contents = workspace_read(run->workspace, check->file);
    g_autoptr(GString) used = g_string_new(NULL);
    g_autoptr(GString) defined = g_string_new(NULL);
    if (contents == NULL || !read_symbols(contents, &(Symbols){used, defined}))
        return fail_machine(error, "the check %s reads %s, but its build steps made no such object file", check->id,
                            check->file);
    g_autofree char *forbidden = forbidden_names(check, used->str);
    g_autofree char *missing = missing_names(check, defined->str);
    if (forbidden[0] != '\0')
        finding_set(finding, STATUS_FAIL, "The compiled code uses %s.", forbidden);
    else if (missing[0] != '\0')
        finding_set(finding, STATUS_FAIL, "The compiled code does not define %s.", missing);
    else
        finding_pass(finding);
    return true;
}
