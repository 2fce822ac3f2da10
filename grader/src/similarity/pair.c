#include "similarity/pair.h"

#include "common/text.h"
#include "similarity/passages.h"

#include <math.h>

/* When a pair is listed. A weight is a number of tokens, each counted by how rare it is. */
enum {
    LEAST_PERCENT = 60,
    LEAST_WEIGHT = 50,
    LARGE_WEIGHT = 400,        /* with this much in common, half that percentage is enough */
    LONG_RUN_WEIGHT = 180,     /* one run of this weight is enough, however much else the two wrote */
    WORDS_IN_A_SENTENCE = 6,   /* enough if one of them is used nowhere else, as a misspelt word is */
    LEAST_OWN_WORDS = 5,       /* of a sentence that varies a given one */
    WORDS_IN_A_LONG_TEXT = 20, /* enough in any case, also if spread over several sentences */
    FEW_HOLDERS = 4,
    CLASS_PER_HOLDER = 50, /* in a large class, a few more may have a sentence that is still rare */
    MOST_QUOTES = 3,
    LONGEST_QUOTE = 120
};

/* In a run, a statement whose names are the same too weighs this much more. */
static const double same_names_factor = 1.5;

typedef struct {
    double weights[2];
    double longest; /* the weight of the heaviest run */
    guint statements;
    guint renamed;
    guint exclusive; /* the statements that nobody else has */
} SharedCode;

typedef struct {
    const GArray *run;
    guint holders;
    guint own_words;
    const Unit *odd_word; /* one that is found only in this sentence, or NULL */
} Sentence;

static SharedCode add_up_code(const Entry *const sides[2], const GPtrArray *runs)
{
    SharedCode shared = {0};
    FOR_EACH (const GArray, run, runs) {
        double run_weight = 0;
        for (guint i = 0; i < run->len; i++) {
            const Unit *ours = unit_at(sides[0]->source, KIND_CODE, g_array_index(run, Match, i).at[0]);
            const Unit *theirs = unit_at(sides[1]->source, KIND_CODE, g_array_index(run, Match, i).at[1]);
            shared.weights[0] += (double)ours->size * ours->weight;
            shared.weights[1] += (double)theirs->size * theirs->weight;
            if (ours->weight == 0 || theirs->weight == 0)
                continue;
            run_weight += (double)ours->size * MIN(ours->weight, theirs->weight) *
                          (ours->spelling == theirs->spelling ? same_names_factor : 1);
            shared.statements++;
            shared.renamed += ours->spelling != theirs->spelling;
            shared.exclusive += MAX(ours->holders, theirs->holders) <= 2;
        }
        shared.longest = MAX(shared.longest, run_weight);
    }
    return shared;
}

static const Unit *word_of(const Entry *entry, const GArray *run, guint index)
{
    return unit_at(entry->source, KIND_WORDS, g_array_index(run, Match, index).at[0]);
}

static Sentence sentence_of(const Index *index, const Given *given, const Entry *entry, const GArray *run)
{
    Sentence sentence = {run, .holders = index->teams};
    for (guint i = 0; i + WORDS_IN_A_FINGERPRINT <= run->len; i++) {
        guint holders = word_of(entry, run, i)->phrase_holders;
        sentence.holders = holders > 0 ? MIN(sentence.holders, holders) : sentence.holders;
    }
    for (guint i = 0; i < run->len; i++) {
        const Unit *word = word_of(entry, run, i);
        if (word->weight == 0)
            continue;
        sentence.own_words++;
        if (!given_has_word(given, word) && index_holders_of_word(index, word) <= sentence.holders &&
            (sentence.odd_word == NULL || word->size > sentence.odd_word->size))
            sentence.odd_word = word;
    }
    return sentence;
}

static int most_telling_first(const void *left, const void *right)
{
    const Sentence *first = left;
    const Sentence *second = right;
    int order = (second->odd_word != NULL) - (first->odd_word != NULL);
    return order != 0 ? order : (int)second->own_words - (int)first->own_words;
}

/* Each distinct one once: a student who repeats a sentence has still written only one. */
static GArray *rare_sentences(const Index *index, const Given *given, const Entry *entry, const GPtrArray *runs)
{
    GArray *sentences = g_array_new(FALSE, FALSE, sizeof(Sentence));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    FOR_EACH (const GArray, run, runs) {
        Sentence sentence = sentence_of(index, given, entry, run);
        guint64 hash = 0;
        for (guint i = 0; i < run->len; i++)
            hash = hash_more(hash, word_of(entry, run, i)->spelling);
        if (run->len >= WORDS_IN_A_SENTENCE && sentence.own_words >= LEAST_OWN_WORDS &&
            sentence.holders <= FEW_HOLDERS + index->teams / CLASS_PER_HOLDER &&
            g_hash_table_add(seen, GSIZE_TO_POINTER(hash)))
            g_array_append_val(sentences, sentence);
    }
    g_array_sort(sentences, most_telling_first);
    return sentences;
}

/* The text from one word to another of the same file, on one line and without the marks of comments. */
static char *quote(const Entry *entry, const Unit *first, const Unit *last)
{
    g_autofree char *text = source_text(entry->work->folder, entry->source->files->pdata[first->file]);
    size_t end = MIN(last->start + last->size, strlen(text));
    size_t start = MIN(first->start, end);
    g_autofree char *words = g_utf8_make_valid(text + start, (gssize)MIN(end - start, (size_t)8 * LONGEST_QUOTE));
    /* A message may be printed in pieces, with values between them. */
    g_autoptr(GRegex) values = g_regex_new("(?<!\\\\)\"[^\"]*\"", 0, 0, NULL);
    g_autofree char *joined =
        first->is_quoted ? g_regex_replace_literal(values, words, -1, 0, "\u2026", 0, NULL) : g_strdup(words);
    g_autoptr(GRegex) breaks = g_regex_new("\\s*\\n[\\s/*]*|\\s+", 0, 0, NULL);
    g_autofree char *line = g_regex_replace_literal(breaks, joined, -1, 0, " ", 0, NULL);
    return text_excerpt(line, 1, LONGEST_QUOTE);
}

static void explain_sentence(SimilarPair *pair, const Index *index, const Entry *entry, const Sentence *sentence)
{
    const Unit *first = word_of(entry, sentence->run, 0);
    g_autofree char *text = quote(entry, first, word_of(entry, sentence->run, sentence->run->len - 1));
    g_autofree char *others = sentence->holders > 2 ? g_strdup_printf(" At most %u of the %u others have it.",
                                                                      sentence->holders - 2, index->teams - 2)
                                                    : g_strdup(" Nobody else has it.");
    g_autofree char *word = sentence->odd_word != NULL ? quote(entry, sentence->odd_word, sentence->odd_word) : NULL;
    g_autofree char *oddity = word != NULL
                                  ? g_strdup_printf(" The rest of the class never uses the word \u201C%s\u201D.", word)
                                  : g_strdup("");
    texts_add(pair->reasons, "Both have the %s \u201C%s\u201D.%s%s", first->is_quoted ? "message" : "comment", text,
              index->teams > 2 ? others : "", index->teams > 2 ? oddity : "");
}

static void explain_code(SimilarPair *pair, const Index *index, const SharedCode *code)
{
    const char *names = code->renamed == 0                     ? "with the same names"
                        : 2 * code->renamed < code->statements ? "mostly with the same names"
                                                               : "under other names";
    g_autofree char *rarity =
        index->teams <= 2     ? g_strdup("With nobody else to compare, it is not known how rare they are")
        : code->exclusive > 0 ? g_strdup_printf("Of these, %u lie in passages that nobody else has", code->exclusive)
                              : g_strdup("Some others have them too, but not most of the class");
    texts_add(pair->reasons, "They share %u statements that are not in the starter, %s. %s.", code->statements, names,
              rarity);
    if (pair->percent < LEAST_PERCENT)
        texts_add(pair->reasons, "Much of their code differs, but %s.",
                  code->longest >= LONG_RUN_WEIGHT ? "one long passage matches from start to end"
                                                   : "that is a large amount to have in common");
}

static bool is_much_code(const SharedCode *code, int percent)
{
    double weight = MIN(code->weights[0], code->weights[1]);
    return code->longest >= LONG_RUN_WEIGHT || (percent >= LEAST_PERCENT && weight >= LEAST_WEIGHT) ||
           (2 * percent >= LEAST_PERCENT && weight >= LARGE_WEIGHT);
}

SimilarPair *pair_judge(const Index *index, const Given *given, const Entry *const sides[2])
{
    g_autoptr(GPtrArray) code_runs = runs_between(index, sides, KIND_CODE);
    g_autoptr(GPtrArray) word_runs = runs_between(index, sides, KIND_WORDS);
    SharedCode code = add_up_code(sides, code_runs);
    g_autoptr(GArray) sentences = rare_sentences(index, given, sides[0], word_runs);
    SimilarPair pair = {.works = {sides[0]->work, sides[1]->work}};
    for (guint side = 0; side < 2; side++) {
        /* A few lines that are all of somebody's own code are still only a few lines. */
        pair.percents[side] = (int)lround(100 * code.weights[side] / MAX(sides[side]->code_weight, LEAST_WEIGHT));
        pair.percent = MAX(pair.percent, pair.percents[side]);
    }
    g_autoptr(GPtrArray) sentence_runs = g_ptr_array_new();
    guint words = 0;
    for (guint i = 0; i < sentences->len; i++) {
        words += g_array_index(sentences, Sentence, i).own_words;
        g_ptr_array_add(sentence_runs, (GArray *)g_array_index(sentences, Sentence, i).run);
    }
    pair.weight = MIN(code.weights[0], code.weights[1]) + words;
    bool shares_code = is_much_code(&code, pair.percent);
    bool shares_words =
        words >= WORDS_IN_A_LONG_TEXT || (words > 0 && g_array_index(sentences, Sentence, 0).odd_word != NULL);
    if (!shares_code && !shares_words)
        return NULL;

    pair.reasons = texts_new();
    if (shares_code)
        explain_code(&pair, index, &code);
    for (guint i = 0; i < MIN(sentences->len, MOST_QUOTES); i++)
        explain_sentence(&pair, index, sides[0], &g_array_index(sentences, Sentence, i));
    if (sentences->len > MOST_QUOTES)
        texts_add(pair.reasons, "In all they share %u rare comments or messages.", sentences->len);
    if (!shares_code)
        texts_add(pair.reasons, "Their code alone would not have put them on this list.");
    pair.passages = passages_of(sides, code_runs, sentence_runs);
    return g_memdup2(&pair, sizeof pair);
}

void pair_free(void *data)
{
    SimilarPair *pair = data;
    g_ptr_array_unref(pair->reasons);
    g_ptr_array_unref(pair->passages);
    g_free(pair);
}
