/* Doubles of the C++ library's calls that touch what threads share: streams, new, delete, and the parts of std::list
 * and std::map that are not templates. The names are those of the Itanium ABI; c++filt spells them out. */
#include "probe/threads/library.h"

#include <dlfcn.h>

void *library_cxx_symbol(const char *name, void **cache)
{
    if (*cache == NULL)
        *cache = dlsym(dlopen("libstdc++.so.6", RTLD_LAZY), name);
    return *cache;
}

/* ---- Streams ---- */

static void before_insert(const void *stream, const void *caller)
{
    if (scheduled_thread == 0 || scheduler_is_local(stream))
        return;
    if (stream == CXX_SYMBOL(_ZSt4cout))
        library_print(caller);
    else if (stream != CXX_SYMBOL(_ZSt4cerr) && stream != CXX_SYMBOL(_ZSt4clog))
        scheduler_visit(&(Point){EVENT_CHANGE, stream, 1, caller});
}

// NOLINTBEGIN(bugprone-macro-parentheses): these macros define functions
#define INSERTER(name, Value)                                                                                          \
    void *__wrap_##name(void *stream, Value value)                                                                     \
    {                                                                                                                  \
        before_insert(stream, CALLER);                                                                                 \
        return CXX_FUNCTION(void *, name, void *, Value)(stream, value);                                               \
    }

#define WRITER(name)                                                                                                   \
    void *__wrap_##name(void *stream, const char *text, long size)                                                     \
    {                                                                                                                  \
        before_insert(stream, CALLER);                                                                                 \
        return CXX_FUNCTION(void *, name, void *, const char *, long)(stream, text, size);                             \
    }

INSERTER(_ZNSolsEb, bool)
INSERTER(_ZNSolsEs, short)
INSERTER(_ZNSolsEt, unsigned short)
INSERTER(_ZNSolsEi, int)
INSERTER(_ZNSolsEj, unsigned)
INSERTER(_ZNSolsEl, long)
INSERTER(_ZNSolsEm, unsigned long)
INSERTER(_ZNSolsEx, long long)
INSERTER(_ZNSolsEy, unsigned long long)
INSERTER(_ZNSolsEf, float)
INSERTER(_ZNSolsEd, double)
INSERTER(_ZNSolsEPKv, const void *)
INSERTER(_ZNSolsEPFRSoS_E, const void *)
INSERTER(_ZNSo3putEc, char)
INSERTER(_ZStlsISt11char_traitsIcEERSt13basic_ostreamIcT_ES5_c, char)
INSERTER(_ZStlsISt11char_traitsIcEERSt13basic_ostreamIcT_ES5_PKc, const char *)
INSERTER(_ZStlsIcSt11char_traitsIcESaIcEERSt13basic_ostreamIT_T0_ES7_RKNSt7__cxx1112basic_stringIS4_S5_T1_EE,
         const void *)
#if __SIZEOF_POINTER__ == 4
WRITER(_ZNSo5writeEPKci)
WRITER(_ZSt16__ostream_insertIcSt11char_traitsIcEERSt13basic_ostreamIT_T0_ES6_PKS3_i)
#else
WRITER(_ZNSo5writeEPKcl)
WRITER(_ZSt16__ostream_insertIcSt11char_traitsIcEERSt13basic_ostreamIT_T0_ES6_PKS3_l)
#endif

/* ---- new and delete; the sized forms of delete may ignore their size ---- */

#define MAKER(name)                                                                                                    \
    void *__wrap_##name(size_t size)                                                                                   \
    {                                                                                                                  \
        void *memory = scheduled_thread != 0 ? library_allocate(size, CALLER) : NULL;                                  \
        return memory != NULL ? memory : CXX_FUNCTION(void *, name, size_t)(size);                                     \
    }

// NOLINTEND(bugprone-macro-parentheses)

#define DELETER(name, unsized)                                                                                         \
    void __wrap_##name(void *memory)                                                                                   \
    {                                                                                                                  \
        if (!library_retire(memory, CALLER))                                                                           \
            CXX_FUNCTION(void, unsized, void *)(memory);                                                               \
    }

DELETER(_ZdlPv, _ZdlPv)
DELETER(_ZdaPv, _ZdaPv)

/* A name spells out its parameters, and size_t is j in 32 bits and m in 64. */
#if __SIZEOF_POINTER__ == 4
MAKER(_Znwj)
MAKER(_Znaj)
DELETER(_ZdlPvj, _ZdlPv)
DELETER(_ZdaPvj, _ZdaPv)
#else
MAKER(_Znwm)
MAKER(_Znam)
DELETER(_ZdlPvm, _ZdlPv)
DELETER(_ZdaPvm, _ZdaPv)
#endif

/* ---- Containers ---- */

typedef struct ListLinks {
    struct ListLinks *next;
    struct ListLinks *previous;
} ListLinks;

/* A list is linked here, not in the library, so that each link is a point. */
static void set_link(ListLinks **link, ListLinks *node, const void *caller)
{
    scheduler_visit(&(Point){EVENT_CHANGE, link, sizeof *link, caller});
    *link = node;
}

static ListLinks *get_link(ListLinks *const *link, const void *caller)
{
    scheduler_visit(&(Point){EVENT_SCAN, link, sizeof *link, caller});
    return *link;
}

void __wrap__ZNSt8__detail15_List_node_base7_M_hookEPS0_(ListLinks *node, ListLinks *position)
{
    ListLinks *previous = get_link(&position->previous, CALLER);
    *node = (ListLinks){position, previous};
    set_link(&previous->next, node, CALLER);
    set_link(&position->previous, node, CALLER);
}

void __wrap__ZNSt8__detail15_List_node_base9_M_unhookEv(ListLinks *node)
{
    ListLinks *next = get_link(&node->next, CALLER);
    ListLinks *previous = get_link(&node->previous, CALLER);
    set_link(&previous->next, next, CALLER);
    set_link(&next->previous, previous, CALLER);
}

/* Every use of a tree starts at its header, so a change of the header stands for the whole rebalancing. */
static void before_rebalance(const void *header, const void *caller)
{
    scheduler_visit(&(Point){EVENT_CHANGE, header, 4 * sizeof header, caller});
}

void __wrap__ZSt29_Rb_tree_insert_and_rebalancebPSt18_Rb_tree_node_baseS0_RS_(bool left, void *node, void *parent,
                                                                              void *header)
{
    before_rebalance(header, CALLER);
    CXX_FUNCTION(void, _ZSt29_Rb_tree_insert_and_rebalancebPSt18_Rb_tree_node_baseS0_RS_, bool, void *, void *, void *)
    (left, node, parent, header);
}

void *__wrap__ZSt28_Rb_tree_rebalance_for_erasePSt18_Rb_tree_node_baseRS_(void *node, void *header)
{
    before_rebalance(header, CALLER);
    return CXX_FUNCTION(void *, _ZSt28_Rb_tree_rebalance_for_erasePSt18_Rb_tree_node_baseRS_, void *, void *)(node,
                                                                                                              header);
}
