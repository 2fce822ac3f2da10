#include "intake/history.h"

#include "intake/names.h"

enum {
    MOST_SIDES = 16
};

typedef struct {
    GStrv words; /* its time, its id, and the ids of its parents */
    bool is_seen;
} Commit;

typedef struct {
    Git *git;
    Submission *submission;
    GPtrArray *sources; /* pathspecs */
    char *tip;
} Choice;

static gint64 time_of(const Commit *commit)
{
    return g_ascii_strtoll(commit->words[0], NULL, 10);
}

static void commit_free(void *data)
{
    g_strfreev(((Commit *)data)->words);
    g_free(data);
}

/* The staff are told, and a file that turns out to be missing waits for them. */
static G_GNUC_PRINTF(2, 3) void note_other_work(Submission *submission, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *note = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    submission_note_gap(submission, note);
}

static char *commit_named(Git *git, const char *name)
{
    g_autofree char *peeled = g_strconcat(name, "^{commit}", NULL);
    return git_text(git, GIT_WORDS("rev-parse", "--verify", peeled), NULL);
}

/* A server's HEAD may name master while the student pushed main. GitHub Classroom adds a branch called feedback. */
static char *branch_in_place_of_head(const char *branches)
{
    g_auto(GStrv) names = g_strsplit(branches, "\n", -1);
    const char *best = NULL;
    int best_rank = -1;
    for (char **name = names; *name != NULL; name++) {
        const char *base = path_base(*name);
        int rank = g_str_equal(base, "main") || g_str_equal(base, "master") ? 2 : !g_str_equal(base, "feedback");
        if (rank > best_rank) {
            best = *name;
            best_rank = rank;
        }
    }
    return g_strdup(best);
}

static bool has_lost_commits(Git *git)
{
    g_autofree char *kinds =
        git_text(git, GIT_WORDS("cat-file", "--batch-all-objects", "--batch-check=%(objecttype)"), NULL);
    g_free(git->complaint);
    git->complaint = g_strdup("no branch leads to its commits");
    return kinds == NULL || strstr(kinds, "commit") != NULL;
}

static HistoryOutcome find_tip(Choice *choice)
{
    Git *git = choice->git;
    if ((choice->tip = commit_named(git, "HEAD")) != NULL)
        return HISTORY_AT_HEAD;
    /* This fails if HEAD itself is damaged. */
    g_autofree char *head = git_text(git, GIT_WORDS("symbolic-ref", "HEAD"), NULL);
    g_autofree char *branches = head != NULL ? git_text(git,
                                                        GIT_WORDS("for-each-ref", "--sort=-committerdate",
                                                                  "--format=%(refname)", "refs/heads", "refs/remotes"),
                                                        NULL)
                                             : NULL;
    if (branches == NULL)
        return HISTORY_UNREAD;
    g_autofree char *branch = branch_in_place_of_head(branches);
    if (branch == NULL)
        return has_lost_commits(git) ? HISTORY_UNREAD : HISTORY_NONE;
    g_autofree char *shown = name_shown(path_base(branch));
    texts_add(choice->submission->origin->notes, "HEAD names no branch, so the branch %s was graded", shown);
    choice->tip = commit_named(git, branch);
    return choice->tip != NULL ? HISTORY_ELSEWHERE : HISTORY_UNREAD;
}

/* Maps ids to Commit. NULL if git cannot list them. */
static GHashTable *read_commits(Git *git, const char *tip)
{
    g_autofree char *listing = git_text(git, GIT_WORDS("rev-list", "--timestamp", "--parents", tip), NULL);
    if (listing == NULL)
        return NULL;
    GHashTable *commits = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, commit_free);
    char *rest = NULL;
    for (char *line = strtok_r(listing, "\n", &rest); line != NULL; line = strtok_r(NULL, "\n", &rest)) {
        Commit *commit = g_new0(Commit, 1);
        commit->words = g_strsplit(line, " ", -1);
        g_hash_table_replace(commits, commit->words[commit->words[1] != NULL], commit);
    }
    return commits;
}

/* Goes back from the tip through the commits that came too late, and returns the ids of those at which it stops. */
static GPtrArray *last_in_time(Choice *choice, GHashTable *commits, gint64 cutoff, GPtrArray *late)
{
    GPtrArray *sides = texts_new();
    g_autoptr(GPtrArray) queue = g_ptr_array_new();
    g_ptr_array_add(queue, choice->tip);
    for (guint i = 0; i < queue->len; i++) {
        Commit *commit = g_hash_table_lookup(commits, queue->pdata[i]);
        if (commit == NULL || commit->is_seen)
            continue;
        commit->is_seen = true;
        if (time_of(commit) <= cutoff) {
            texts_add(sides, "%s", commit->words[1]);
            continue;
        }
        g_ptr_array_add(late, commit);
        for (char **parent = commit->words + 2; *parent != NULL; parent++)
            g_ptr_array_add(queue, *parent);
    }
    return sides;
}

/* Has `side` a change to the sources that `other` lacks? */
static bool adds_work(Choice *choice, const char *side, const char *other)
{
    g_autofree char *found =
        git_text(choice->git, GIT_WORDS("rev-list", "-1", side, "--not", other, "--"), choice->sources);
    return found == NULL || *found != '\0';
}

static bool has_sources_of_tip(Choice *choice, const char *side)
{
    g_autofree char *changes =
        git_text(choice->git, GIT_WORDS("diff-tree", "-r", "--name-only", side, choice->tip, "--"), choice->sources);
    return changes != NULL && *changes == '\0';
}

/* After a late merge, each of its sides has a last commit in time. */
static const char *choose_side(Choice *choice, GHashTable *commits, const GPtrArray *sides)
{
    const char *best = sides->pdata[0];
    bool is_in_doubt = sides->len > MOST_SIDES;
    for (guint i = 1; i < MIN(sides->len, MOST_SIDES); i++) {
        const char *side = sides->pdata[i];
        bool is_later = time_of(g_hash_table_lookup(commits, side)) > time_of(g_hash_table_lookup(commits, best));
        bool side_adds = adds_work(choice, side, best);
        bool best_adds = adds_work(choice, best, side);
        is_in_doubt |= side_adds && best_adds;
        if (side_adds != best_adds ? side_adds
                                   : !(best_adds && has_sources_of_tip(choice, best)) &&
                                         (is_later || (side_adds && has_sources_of_tip(choice, side))))
            best = side;
    }
    if (is_in_doubt)
        note_other_work(
            choice->submission,
            "work was committed in time on two branches, but their merge came too late; only commit %.10s was graded",
            best);
    return best;
}

static void note_other_branches(Choice *choice, gint64 cutoff)
{
    g_autofree char *in_time = g_strdup_printf("--min-age=%" G_GINT64_FORMAT, MIN(cutoff, (gint64)G_MAXUINT32));
    g_autofree char *since =
        git_text(choice->git, GIT_WORDS("rev-list", "-1", "--timestamp", choice->submission->origin->commit, "--"),
                 choice->sources);
    g_autofree char *newer =
        g_strdup_printf("--max-age=%" G_GINT64_FORMAT, since != NULL ? g_ascii_strtoll(since, NULL, 10) : 0);
    g_autofree char *found = git_text(
        choice->git, GIT_WORDS("rev-list", "-1", in_time, newer, "--branches", "--remotes", "--not", choice->tip, "--"),
        choice->sources);
    if (found != NULL && *found != '\0')
        note_other_work(
            choice->submission,
            "commit %.10s has newer work that is in time, but its branch was never merged and was not graded", found);
}

static void note_late_commits(Choice *choice, const GPtrArray *late, bool has_one_in_time)
{
    Origin *origin = choice->submission->origin;
    origin->later_commits = has_one_in_time ? late->len : 0;
    FOR_EACH (const Commit, commit, late) {
        if ((has_one_in_time || late->len > 1) && (origin->next_commit == 0 || time_of(commit) < origin->next_commit))
            origin->next_commit = time_of(commit);
        if (commit->words[2] == NULL && origin->time_doubt == NULL && !has_one_in_time &&
            git_history_ends_at(choice->git, commit->words[1]))
            origin->time_doubt =
                g_strdup("the clone is shallow, and its history ends after the deadline; run `git fetch "
                         "--unshallow` in it and grade again");
    }
}

static GPtrArray *source_pathspecs(const PackageRules *rules)
{
    GPtrArray *pathspecs = texts_new();
    FOR_EACH (const WantedFile, wanted, rules->files) {
        if (path_is_code(wanted->path))
            texts_add(pathspecs, ":(top,glob,icase)**/%s", path_base(wanted->path));
    }
    return pathspecs;
}

HistoryOutcome history_choose(Git *git, const PackageRules *rules, gint64 cutoff, Submission *submission)
{
    g_autoptr(GPtrArray) sources = source_pathspecs(rules);
    Choice choice = {git, submission, sources, NULL};
    HistoryOutcome outcome = find_tip(&choice);
    g_autofree char *tip = choice.tip;
    g_autoptr(GHashTable) commits = tip != NULL ? read_commits(git, tip) : NULL;
    if (commits == NULL)
        return outcome == HISTORY_NONE ? HISTORY_NONE : HISTORY_UNREAD;
    g_autoptr(GPtrArray) late = g_ptr_array_new();
    g_autoptr(GPtrArray) sides = last_in_time(&choice, commits, cutoff, late);
    submission->origin->commit = g_strdup(sides->len > 0 ? choose_side(&choice, commits, sides) : tip);
    note_late_commits(&choice, late, sides->len > 0);
    note_other_branches(&choice, cutoff);
    return g_str_equal(submission->origin->commit, tip) ? outcome : HISTORY_ELSEWHERE;
}

/* Its id and, on a second line, its time. Git follows a merge into the side that the files came from. */
static GStrv last_change(Git *git, const char *commit, const GPtrArray *pathspecs)
{
    g_autofree char *text = git_text(git, GIT_WORDS("rev-list", "-1", "--format=%cI", commit, "--"), pathspecs);
    return text != NULL && strchr(text, '\n') != NULL ? g_strsplit(text + strlen("commit "), "\n", 2) : NULL;
}

void history_date(Git *git, const GPtrArray *paths, Origin *origin)
{
    if (origin->time_doubt != NULL)
        return;
    g_autoptr(GPtrArray) pathspecs = texts_new();
    FOR_EACH (const char, path, paths)
        texts_add(pathspecs, ":(top,literal)%s", path);
    g_clear_pointer(&git->complaint, g_free);
    g_auto(GStrv) change = last_change(git, origin->commit, pathspecs);
    if (git->complaint != NULL)
        origin->time_doubt =
            g_strdup_printf("git cannot read the history, as in a partial clone (%s); clone it in full and grade again",
                            git->complaint);
    else if (change != NULL && git_history_ends_at(git, change[0]))
        origin->time_doubt =
            g_strdup("the clone is shallow, so the work may be older than its history shows; run `git fetch "
                     "--unshallow` in it and grade again");
    if (change == NULL)
        change = last_change(git, origin->commit, NULL);
    origin->submitted = change != NULL ? g_strdup(change[1]) : NULL;
}
