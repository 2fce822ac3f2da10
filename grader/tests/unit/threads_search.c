/* The search claims that, when it is complete, no schedule has an outcome that it has not seen. This tests the claim
 * against every schedule of small random programs. */
#include "threads/search.h"

#include <criterion/criterion.h>

enum {
    THREADS = 3,
    CELLS = 2,
    LOCKS = 2,
    LONGEST = 8
};

typedef struct {
    uint16_t kind;
    int object;
} Instruction;

typedef struct {
    Instruction code[THREADS + 1][LONGEST];
    int length[THREADS + 1];
    int first_value[LOCKS];
} Program;

/* What a thread writes depends on all that it has seen, so different orders seldom end alike. */
typedef struct {
    int next[THREADS + 1];
    guint seen[THREADS + 1];
    guint cells[CELLS];
    int locks[LOCKS];
} Machine;

static Program random_program(GRand *random)
{
    static const uint16_t plain[] = {EVENT_READ, EVENT_WRITE, EVENT_ATOMIC_WRITE};
    Program program = {.first_value = {1, g_rand_int_range(random, 1, 3)}};
    for (int thread = 1; thread <= THREADS; thread++) {
        Instruction *end = program.code[thread];
        *end++ = (Instruction){EVENT_BEGIN, 0};
        while (end - program.code[thread] < (thread == 1 ? 5 : 3)) {
            int lock = g_rand_int_range(random, -LOCKS, LOCKS);
            if (lock >= 0)
                *end++ = (Instruction){EVENT_ACQUIRE, lock};
            *end++ = (Instruction){plain[g_rand_int_range(random, 0, 3)], g_rand_int_range(random, 0, CELLS)};
            if (lock >= 0)
                *end++ = (Instruction){EVENT_RELEASE, lock};
        }
        program.length[thread] = (int)(end - program.code[thread]);
    }
    return program;
}

static Machine machine_for(const Program *program)
{
    return (Machine){.locks = {program->first_value[0], program->first_value[1]}};
}

static bool can_move(const Program *program, const Machine *machine, guint thread)
{
    const Instruction *next = &program->code[thread][machine->next[thread]];
    return machine->next[thread] < program->length[thread] &&
           (next->kind != EVENT_ACQUIRE || machine->locks[next->object] > 0);
}

static HgEvent move(const Program *program, Machine *machine, guint thread)
{
    Instruction instruction = program->code[thread][machine->next[thread]++];
    HgEvent event = {
        instruction.kind, (uint16_t)thread, 0, instruction.object, 0, EVENT_WHERE(instruction.kind != EVENT_BEGIN, 0)};
    guint *cell = &machine->cells[instruction.object];
    if (instruction.kind == EVENT_ACQUIRE || instruction.kind == EVENT_RELEASE) {
        event.a += CELLS;
        event.b = machine->locks[instruction.object] > 0 ? FREE_TO_OWN : 0;
        machine->locks[instruction.object] += instruction.kind == EVENT_RELEASE ? 1 : -1;
    } else if (instruction.kind != EVENT_BEGIN) {
        if (instruction.kind != EVENT_WRITE)
            machine->seen[thread] = machine->seen[thread] * 31 + *cell + 1;
        /* The atomic one is a compare-and-swap, which succeeds on an even value. */
        if (instruction.kind == EVENT_ATOMIC_WRITE && *cell % 2 != 0)
            event.kind = EVENT_ATOMIC_READ;
        else if (instruction.kind != EVENT_READ)
            *cell = machine->seen[thread] * 7 + thread;
    }
    return event;
}

static GHashTable *machines_new(void)
{
    return g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
}

static void run_every_schedule(const Program *program, Machine machine, GHashTable *visited, GHashTable *outcomes)
{
    if (!g_hash_table_add(visited, g_bytes_new(&machine, sizeof machine)))
        return;
    bool moved = false;
    for (guint thread = 1; thread <= THREADS; thread++) {
        if (!can_move(program, &machine, thread))
            continue;
        Machine after = machine;
        move(program, &after, thread);
        run_every_schedule(program, after, visited, outcomes);
        moved = true;
    }
    if (!moved)
        g_hash_table_add(outcomes, g_bytes_new(&machine, sizeof machine));
}

static Machine run_schedule(const Program *program, const GArray *schedule, GArray *events)
{
    Machine machine = machine_for(program);
    for (guint i = 0; i < schedule->len; i++) {
        uint32_t turn = g_array_index(schedule, uint32_t, i);
        for (guint point = 0; point < TURN_POINTS(turn); point++) {
            cr_assert(can_move(program, &machine, TURN_THREAD(turn)), "a proposed schedule cannot be followed");
            HgEvent event = move(program, &machine, TURN_THREAD(turn));
            g_array_append_val(events, event);
        }
    }
    for (guint round = 0; round < THREADS * THREADS; round++) {
        while (can_move(program, &machine, 1 + round % THREADS)) {
            HgEvent event = move(program, &machine, 1 + round % THREADS);
            g_array_append_val(events, event);
        }
    }
    return machine;
}

/* Returns the number of runs. */
static guint run_search(const Program *program, GHashTable *outcomes)
{
    g_autoptr(Search) search = search_new();
    g_autoptr(GArray) schedule = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    guint runs = 0;
    for (; search_next(search, schedule); runs++) {
        g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(HgEvent));
        Machine machine = run_schedule(program, schedule, events);
        g_hash_table_add(outcomes, g_bytes_new(&machine, sizeof machine));
        g_autoptr(History) history = history_new(&(HgTrace){.events = events});
        search_learn(search, history);
    }
    cr_assert(search_is_complete(search));
    return runs;
}

Test(threads_search, a_complete_search_has_seen_every_outcome)
{
    for (guint32 seed = 0; seed < 300; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        Program program = random_program(random);
        g_autoptr(GHashTable) visited = machines_new();
        g_autoptr(GHashTable) all = machines_new();
        g_autoptr(GHashTable) found = machines_new();
        run_every_schedule(&program, machine_for(&program), visited, all);
        run_search(&program, found);
        cr_assert_eq(g_hash_table_size(found), g_hash_table_size(all), "seed %u: %u outcomes of %u", seed,
                     g_hash_table_size(found), g_hash_table_size(all));
    }
}

Test(threads_search, one_lock_costs_one_run_for_each_order)
{
    Program program = {.first_value = {1}};
    for (int thread = 1; thread <= THREADS; thread++) {
        const Instruction code[] = {{EVENT_BEGIN}, {EVENT_ACQUIRE}, {EVENT_READ}, {EVENT_WRITE}, {EVENT_RELEASE}};
        memcpy(program.code[thread], code, sizeof code);
        program.length[thread] = G_N_ELEMENTS(code);
    }
    g_autoptr(GHashTable) outcomes = machines_new();
    cr_assert_eq(run_search(&program, outcomes), 6);
}
