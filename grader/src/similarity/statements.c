#include "similarity/statements.h"

#include "similarity/words.h"

enum {
    MOST_STATEMENTS_IN_A_FILE = 6000,
    MOST_NAMES = 12,
    MOST_TOKENS = 60, /* a table of numbers is one long statement, and must not outweigh the code */
    LONGEST_KEYWORD = 15
};

/* Shapes of tokens. A keyword or an operator is its own shape. */
enum {
    SHAPE_TYPE = 256,
    SHAPE_STRING,
    SHAPE_NUMBER,
    SHAPE_NAME
};

typedef enum {
    ROLE_NAME,
    ROLE_KEYWORD,
    ROLE_CONDITION, /* its statement ends with its parentheses */
    ROLE_LABEL,     /* its statement ends with a colon */
    ROLE_TYPE,
    ROLE_ZERO,
    ROLE_ONE,
    ROLE_SCOPE, /* it and the :: or -> after it can be left out */
    ROLE_FILLER,
    ROLE_IMPORT /* every solution has these lines */
} Role;

static const char *const words_by_role[] = {
    [ROLE_NAME] = "",
    [ROLE_KEYWORD] = "break class continue define delete enum goto new return sizeof typedef union",
    [ROLE_CONDITION] = "for if switch while",
    [ROLE_LABEL] = "case default",
    [ROLE_TYPE] = "auto bool char double float int long short signed size_t ssize_t uint32_t uint64_t unsigned void",
    [ROLE_ZERO] = "NULL false nullptr",
    [ROLE_ONE] = "true",
    [ROLE_SCOPE] = "private protected public std this",
    [ROLE_FILLER] = "const constexpr do else extern inline register static struct volatile",
    [ROLE_IMPORT] = "include pragma using",
};

typedef struct {
    Source *source;
    const char *text;
    guint32 line;
    guint first_statement; /* of this file */
    Unit statement;        /* the one being read */
    Role opening;          /* of its first token */
    guint64 last_shape;
    guint depth; /* of parentheses */
    bool is_directive;
    bool has_call;
    bool continues_comment;
    bool continues_message;
    GHashTable *working_names; /* those that are called, or share a statement with another name */
} Scanner;

static void *make_roles(G_GNUC_UNUSED void *data)
{
    GHashTable *roles = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint role = 0; role < G_N_ELEMENTS(words_by_role); role++) {
        g_auto(GStrv) words = g_strsplit(words_by_role[role], " ", -1);
        for (char **word = words; *word != NULL; word++)
            g_hash_table_insert(roles, (char *)g_intern_string(*word), GUINT_TO_POINTER(role));
    }
    return roles;
}

static Role role_of(const char *word, size_t length)
{
    static GOnce roles = G_ONCE_INIT;
    char text[LONGEST_KEYWORD + 1] = "";
    memcpy(text, word, MIN(length, LONGEST_KEYWORD));
    return (Role)GPOINTER_TO_UINT(g_hash_table_lookup(g_once(&roles, make_roles, NULL), text));
}

static void end_statement(Scanner *scanner)
{
    Source *source = scanner->source;
    const Unit *statement = &scanner->statement;
    if (statement->size > 0 && scanner->opening != ROLE_IMPORT)
        g_array_append_val(source->units[KIND_CODE], *statement);
    for (guint i = 0; i < statement->name_count && (scanner->has_call || statement->name_count > 1); i++)
        g_hash_table_add(scanner->working_names, GUINT_TO_POINTER(unit_name(source, statement, i)));
    scanner->statement = (Unit){.names = source->names->len, .file = (guint16)(source->files->len - 1)};
    scanner->opening = ROLE_NAME;
    scanner->last_shape = scanner->depth = 0;
    scanner->has_call = scanner->continues_message = false;
}

static void add_token(Scanner *scanner, guint64 shape, guint64 spelling)
{
    Unit *statement = &scanner->statement;
    /* "unsigned long" is one type, and two strings in a row are one string. */
    if (shape == scanner->last_shape && (shape == SHAPE_TYPE || shape == SHAPE_STRING))
        return;
    if (statement->size == 0)
        statement->line = scanner->line;
    statement->more_lines = (guint16)MIN(scanner->line - statement->line, G_MAXUINT16);
    statement->shape = (guint32)hash_more(statement->shape, shape);
    statement->spelling = (guint32)hash_more(statement->spelling, shape + spelling);
    bool is_same_operator = shape < SHAPE_TYPE && scanner->last_shape < SHAPE_TYPE && statement->size > 0;
    if (!is_same_operator && statement->size < MOST_TOKENS)
        statement->size++;
    scanner->last_shape = shape;
}

/* A name's shape is its place among the statement's names, so `a = a->next` differs from `a = b->next`. */
static void add_name(Scanner *scanner, guint64 spelling)
{
    Unit *statement = &scanner->statement;
    /* A member can be renamed apart from a variable of the same name. */
    guint32 name = (guint32)hash_more(spelling, scanner->last_shape == '.');
    guint place = 0;
    while (place < statement->name_count && unit_name(scanner->source, statement, place) != name)
        place++;
    if (place == statement->name_count && place < MOST_NAMES) {
        g_array_append_val(scanner->source->names, name);
        statement->name_count++;
    }
    add_token(scanner, SHAPE_NAME + place, name);
}

static bool is_word_byte(char byte)
{
    return g_ascii_isalnum(byte) || byte == '_' || byte == '$' || (byte & 0x80) != 0;
}

/* Each of these returns what follows the thing that it has read. */
static const char *read_word(Scanner *scanner, const char *at)
{
    const char *end = at;
    guint64 spelling = 0;
    for (; is_word_byte(*end); end++)
        spelling = hash_more(spelling, (guchar)*end);
    Role role = role_of(at, (size_t)(end - at));
    if (role == ROLE_SCOPE)
        return end + strspn(end, " :->");
    if (role == ROLE_FILLER)
        return end;
    if (scanner->statement.size == 0)
        scanner->opening = role;
    if (role == ROLE_NAME)
        add_name(scanner, spelling);
    else if (role == ROLE_ZERO || role == ROLE_ONE)
        add_token(scanner, hash_more(SHAPE_NUMBER, role == ROLE_ONE), 0);
    else
        add_token(scanner, role == ROLE_TYPE ? SHAPE_TYPE : spelling, 0);
    return end;
}

static const char *read_number(Scanner *scanner, const char *at)
{
    add_token(scanner, hash_more(SHAPE_NUMBER, g_ascii_strtoull(at, NULL, 0)), 0);
    while (g_ascii_isalnum(*at) || *at == '.' || *at == '\'')
        at++;
    return at;
}

static void pass_text(Scanner *scanner, const char *at, const char *end, bool is_quoted)
{
    bool *continues = is_quoted ? &scanner->continues_message : &scanner->continues_comment;
    Unit place = {.start = (guint32)(at - scanner->text),
                  .line = scanner->line,
                  .file = scanner->statement.file,
                  .is_first = !*continues,
                  .is_quoted = is_quoted};
    if (scanner->opening != ROLE_IMPORT || !is_quoted)
        *continues |= words_add(scanner->source, scanner->text, end, place);
    for (; at < end; at++)
        scanner->line += *at == '\n';
}

static const char *read_comment(Scanner *scanner, const char *at)
{
    const char *end = at + 2;
    while (*end != '\0' && (at[1] == '*' ? end[0] != '*' || end[1] != '/' : *end != '\n'))
        end++;
    pass_text(scanner, at, end, false);
    return *end == '*' ? end + 2 : end;
}

static const char *read_literal(Scanner *scanner, const char *at)
{
    const char *end = at + 1;
    while (*end != '\0' && *end != '\n' && *end != *at)
        end += end[0] == '\\' && end[1] != '\0' ? 2 : 1;
    add_token(scanner, SHAPE_STRING, 0);
    pass_text(scanner, at, end, true);
    return end + (*end == *at);
}

static const char *read_operator(Scanner *scanner, const char *at)
{
    bool is_arrow = at[0] == '-' && at[1] == '>';
    bool ends = *at == '{' || *at == '}' || *at == '#' || (*at == ';' && scanner->depth == 0) ||
                (*at == ':' && scanner->opening == ROLE_LABEL);
    scanner->is_directive |= *at == '#';
    if (*at == '(') {
        /* Other parentheses can be added at will. */
        if (scanner->last_shape >= SHAPE_NAME && scanner->last_shape <= SHAPE_NAME + MOST_NAMES) {
            add_token(scanner, '(', 0);
            scanner->has_call = true;
        }
        scanner->depth++;
    } else if (*at == ')') {
        ends = scanner->depth > 0 && --scanner->depth == 0 && scanner->opening == ROLE_CONDITION;
    } else if (!ends) {
        add_token(scanner, is_arrow ? '.' : (guchar)*at, 0);
    }
    if (ends)
        end_statement(scanner);
    return at + 1 + is_arrow;
}

static const char *read_next(Scanner *scanner, const char *at)
{
    if (*at == '\n') {
        if (scanner->is_directive && at[-1] != '\\') {
            end_statement(scanner);
            scanner->is_directive = false;
        }
        scanner->line++;
    }
    if ((guchar)*at <= ' ' || *at == '\\')
        return at + 1;
    if (at[0] == '/' && (at[1] == '/' || at[1] == '*'))
        return read_comment(scanner, at);
    scanner->continues_comment = false;
    if (*at == '"' || *at == '\'')
        return read_literal(scanner, at);
    if (g_ascii_isdigit(*at))
        return read_number(scanner, at);
    return is_word_byte(*at) ? read_word(scanner, at) : read_operator(scanner, at);
}

/* A variable that never meets another name does nothing, and is the cheapest way to pad a copy. */
static void drop_idle_statements(const Scanner *scanner)
{
    const Source *source = scanner->source;
    guint kept = scanner->first_statement;
    for (guint i = kept; i < source->units[KIND_CODE]->len; i++) {
        Unit statement = *unit_at(source, KIND_CODE, i);
        statement.is_first = kept == scanner->first_statement;
        if (statement.name_count != 1 ||
            g_hash_table_contains(scanner->working_names, GUINT_TO_POINTER(unit_name(source, &statement, 0))))
            *unit_at(source, KIND_CODE, kept++) = statement;
    }
    guint most = scanner->first_statement + MOST_STATEMENTS_IN_A_FILE;
    scanner->source->is_cut |= kept > most;
    g_array_set_size(source->units[KIND_CODE], MIN(kept, most));
}

void statements_add(Source *source, const char *text)
{
    g_autoptr(GHashTable) working_names = g_hash_table_new(NULL, NULL);
    Scanner scanner = {source, text, 1, source->units[KIND_CODE]->len, .working_names = working_names};
    end_statement(&scanner);
    for (const char *at = text; *at != '\0';)
        at = read_next(&scanner, at);
    end_statement(&scanner);
    drop_idle_statements(&scanner);
}
