/* Feeds each parser seeded changes of a good example. */
#include "parsers.h"

#include <criterion/criterion.h>

enum {
    ROUNDS = 1500,
    MOST_CHANGES = 6
};

static void change(GString *text, GRand *random)
{
    static const char special[] = "\0\n\r\t #;:-/.\\\"0179\x1b\x80\xc3\xff";
    gssize at = g_rand_int_range(random, 0, (gint32)text->len);
    gssize length = g_rand_int_range(random, 0, (gint32)MIN(text->len - at, 24));
    switch (g_rand_int_range(random, 0, 6)) {
    case 0:
        g_string_erase(text, at, length);
        break;
    case 1:
        g_string_insert_len(text, g_rand_int_range(random, 0, (gint32)text->len), text->str + at, length);
        break;
    case 2:
        g_string_insert(text, at, "99999999999999999999" + length % 20);
        break;
    case 3:
        text->str[at] = (char)g_rand_int(random);
        break;
    default:
        text->str[at] = special[g_rand_int_range(random, 0, sizeof special - 1)];
    }
}

static void feed(const char *name)
{
    const Parser *parser = parser_named(name);
    g_autoptr(GBytes) example = parser->example();
    cr_assert(parser->check(example));
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    int accepted = 0;
    for (int round = 0; round < ROUNDS; round++) {
        GString *text = g_string_new_len(g_bytes_get_data(example, NULL), (gssize)g_bytes_get_size(example));
        for (int i = 0; i <= round % MOST_CHANGES; i++)
            change(text, random);
        g_autoptr(GBytes) input = g_string_free_to_bytes(text);
        accepted += parser->check(input);
    }
    /* Both outcomes must be common, or the changes test little. */
    cr_assert(accepted > ROUNDS / 50 && accepted < ROUNDS - ROUNDS / 50, "%d were accepted", accepted);
}

Test(parsers, any_probe_reply_gives_a_sound_trace)
{
    feed("reply");
}

Test(parsers, any_package_rules_are_read_or_refused_by_name)
{
    feed("rules");
}

Test(parsers, any_output_can_be_shown)
{
    feed("output");
}

Test(parsers, any_reproducer_is_refused_or_written_again_unchanged)
{
    feed("reproducer");
}
