/* Detectors such as uchardet need sentences, and know few DOS code pages. A name has only a few letters, so each is
 * judged by how common it is and by what stands beside it. */
#include "common/spelling.h"

#include <stdbool.h>

enum {
    HEBREW_LETTER = 4,
    KANA = 6,
    QUOTE = 6,
    ACCENTED_LETTER = 7,
    FREQUENT_HAN = 8,
    PUNCTUATION = 9,
    COMMON_HAN = 12,
    RARE_LETTER = 13,
    UNLIKELY = 20,
    UNREADABLE = 40,
    /* These are added for a character's place. */
    UNUSUAL_PLACE = 3,
    WRONG_PLACE = 9
};

typedef struct {
    gunichar second_last;
    gunichar last;
    gunichar character;
    gunichar next;
} Place;

/* The national standards put the few thousand everyday characters first. */
static const struct {
    const char *standard;
    guint first;
    guint last;
} everyday_han[] = {
    [LANGUAGE_SIMPLIFIED_CHINESE] = {"GB18030", 0xB0A1, 0xD7F9},
    [LANGUAGE_TRADITIONAL_CHINESE] = {"BIG5-HKSCS", 0xA440, 0xC67E},
    [LANGUAGE_JAPANESE] = {"CP932", 0x889F, 0x9872},
};

/* Family names, and the words of comments about allocators. */
static const char frequent_han[] =
    "王李张張刘劉陈陳杨楊黄黃赵趙吴吳周徐孙孫马馬朱胡郭何林高罗羅郑鄭梁谢謝许許蔡曾田中山本佐藤木村井川野太郎子"
    "明文伟偉的一是不了在有个個这這为為大小上下到用以如果内內存分配释釋放空块塊区區记記忆憶体體指针針数數作业業";

static bool is_among(gunichar character, const char *characters)
{
    return character != 0 && g_utf8_strchr(characters, -1, character) != NULL;
}

static bool is_ascii_letter(gunichar character)
{
    return character < 0x80 && g_ascii_isalpha((char)character);
}

static bool is_accented(gunichar character)
{
    return character >= 0xC0 && character < 0x250 && g_unichar_isalpha(character);
}

static bool is_hebrew(gunichar character)
{
    return character >= 0x5D0 && character <= 0x5EA;
}

static guint ascii_neighbours(const Place *place)
{
    return (guint)is_ascii_letter(place->last) + (guint)is_ascii_letter(place->next);
}

static guint accented_bits(const Place *place, Language language)
{
    const char *usual = language == LANGUAGE_TURKISH ? "çğıöşüÇĞİÖŞÜ" : "àáâãäåæçèéêíñóôõöøúüßÀÁÄÅÇÉÖØÜ";
    guint bits = is_among(place->character, usual) ? ACCENTED_LETTER : RARE_LETTER;
    if (is_accented(place->last) && language != LANGUAGE_TURKISH)
        bits += UNUSUAL_PLACE;
    if (is_accented(place->last) && is_accented(place->second_last))
        bits += UNUSUAL_PLACE;
    if (g_unichar_isupper(place->character) && g_unichar_islower(place->last))
        bits += WRONG_PLACE;
    if (g_unichar_islower(place->character) && g_unichar_isupper(place->next))
        bits += UNUSUAL_PLACE;
    if (is_ascii_letter(place->next) && !g_unichar_isalpha(place->last) && g_unichar_islower(place->character))
        bits++;
    return bits;
}

static guint hebrew_bits(const Place *place)
{
    bool starts = !is_hebrew(place->last);
    bool ends = !is_hebrew(place->next);
    guint bits = HEBREW_LETTER + WRONG_PLACE * ascii_neighbours(place) + (starts ? UNUSUAL_PLACE : 0);
    if (starts && ends)
        bits += UNUSUAL_PLACE;
    /* Five letters have a form of their own at the end of a word. */
    if (is_among(place->character, ends ? "כמנצ" : "ךםןףץ"))
        bits += WRONG_PLACE;
    return bits;
}

static bool is_everyday_han(gunichar character, Language language, GIConv standard)
{
    char text[6];
    g_autofree guchar *code =
        (guchar *)g_convert_with_iconv(text, g_unichar_to_utf8(character, text), standard, NULL, NULL, NULL);
    guint number = code != NULL ? (guint)code[0] << 8 | code[1] : 0;
    /* What GBK added lies between the rows of the first standard. */
    if (language == LANGUAGE_SIMPLIFIED_CHINESE && (number & 0xFF) < 0xA1)
        return false;
    return number >= everyday_han[language].first && number <= everyday_han[language].last;
}

static guint east_asian_bits(const Place *place, Language language, GIConv standard)
{
    gunichar character = place->character;
    guint bits = UNLIKELY;
    if (is_among(character, "\u3000、。，．：；！？（）「」『』【】“”‘’・ー…々"))
        bits = PUNCTUATION;
    else if (character >= 0x3041 && character <= 0x30F6 && language == LANGUAGE_JAPANESE)
        bits = KANA;
    else if (character >= 0xFF61 && character <= 0xFF9F)
        bits = RARE_LETTER; /* half-width kana */
    else if (is_everyday_han(character, language, standard))
        bits = is_among(character, frequent_han) ? FREQUENT_HAN : COMMON_HAN;
    bool starts = place->last < 0x80;
    return bits + UNUSUAL_PLACE * (ascii_neighbours(place) + starts + (starts && place->next < 0x80));
}

static guint alphabet_bits(const Place *place, Language language)
{
    if (is_hebrew(place->character))
        return hebrew_bits(place);
    if (is_accented(place->character))
        return accented_bits(place, language);
    if (place->character == place->last)
        return PUNCTUATION; /* a drawn line */
    if (!is_among(place->character, "\u00A0‘’“”–—…•°©±×§€£«»¿¡º"))
        return UNLIKELY;
    if (is_among(place->character, g_unichar_isalpha(place->next) ? "“‘" : "”’") &&
        !g_unichar_isalpha(place->last) != !g_unichar_isalpha(place->next))
        return QUOTE;
    bool is_in_word = g_unichar_isalpha(place->last) && g_unichar_isalpha(place->next);
    bool is_apostrophe = place->character == 0x2019 && (is_among(place->next, "stdm") || place->second_last <= ' ');
    return PUNCTUATION + (is_in_word && !is_apostrophe ? WRONG_PLACE : 0);
}

static guint place_bits(const Place *place, Language language, GIConv standard)
{
    if (place->character == 0xFFFD)
        return UNREADABLE;
    /* Such a backslash is the second byte of a character. Left alone, it would join the next line to a comment. */
    if (place->character == '\\' && place->last >= 0x80 && (place->next == '\n' || place->next == '\r'))
        return UNLIKELY + WRONG_PLACE;
    if (place->character < 0x80)
        return SPELLING_ASCII_BITS;
    return standard != NULL ? east_asian_bits(place, language, standard) : alphabet_bits(place, language);
}

guint spelling_bits(const char *text, Language language)
{
    const char *name = everyday_han[language].standard;
    GIConv standard = name != NULL ? g_iconv_open(name, "UTF-8") : NULL;
    if ((gintptr)standard == -1)
        standard = NULL;
    guint bits = 0;
    for (Place place = {.next = g_utf8_get_char(text)}; place.next != 0;) {
        text = g_utf8_next_char(text);
        place = (Place){place.last, place.character, place.next, g_utf8_get_char(text)};
        bits += place_bits(&place, language, standard);
    }
    if (standard != NULL)
        g_iconv_close(standard);
    return bits;
}
