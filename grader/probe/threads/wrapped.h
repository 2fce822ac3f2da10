/* The functions that modules reach through the scheduler's doubles, for the linker's --wrap. */
#ifndef HEAPGRADE_PROBE_THREADS_WRAPPED_H
#define HEAPGRADE_PROBE_THREADS_WRAPPED_H

/* In every module: locks.c, named_semaphores.c and waits.c. */
#define THREAD_WRAPPED_NAMES                                                                                           \
    "sem_init sem_getvalue pthread_mutex_init sem_wait sem_trywait sem_timedwait sem_clockwait sem_post "              \
    "pthread_mutex_lock pthread_mutex_trylock pthread_mutex_timedlock pthread_mutex_clocklock pthread_mutex_unlock "   \
    "mtx_lock mtx_trylock mtx_timedlock mtx_unlock pthread_rwlock_rdlock pthread_rwlock_tryrdlock "                    \
    "pthread_rwlock_timedrdlock pthread_rwlock_clockrdlock pthread_rwlock_wrlock pthread_rwlock_trywrlock "            \
    "pthread_rwlock_timedwrlock pthread_rwlock_clockwrlock pthread_rwlock_unlock pthread_spin_lock "                   \
    "pthread_spin_trylock pthread_spin_unlock sem_open sem_unlink sem_close pthread_cond_wait "                        \
    "pthread_cond_timedwait pthread_cond_clockwait cnd_wait pthread_cond_signal pthread_cond_broadcast cnd_signal "    \
    "cnd_broadcast _ZNSt18condition_variable10notify_oneEv _ZNSt18condition_variable10notify_allEv cnd_timedwait "     \
    "_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE pthread_once call_once __cxa_guard_acquire "            \
    "__cxa_guard_release __cxa_guard_abort sleep usleep nanosleep clock_nanosleep thrd_sleep sched_yield "             \
    "pthread_yield thrd_yield thrd_create"

/* Only in modules built with -fsanitize=thread: library.c and library_cxx.c. */
#define THREAD_INSTRUMENTED_WRAPPED_NAMES                                                                              \
    "malloc free realloc memcpy memmove bcopy memset bzero memcmp printf fprintf vprintf vfprintf puts fputs "         \
    "putchar putc fputc fwrite write _ZNSolsEb _ZNSolsEs _ZNSolsEt _ZNSolsEi _ZNSolsEj _ZNSolsEl _ZNSolsEm "           \
    "_ZNSolsEx _ZNSolsEy _ZNSolsEf _ZNSolsEd _ZNSolsEPKv _ZNSolsEPFRSoS_E _ZNSo3putEc "                                \
    "_ZStlsISt11char_traitsIcEERSt13basic_ostreamIcT_ES5_c _ZStlsISt11char_traitsIcEERSt13basic_ostreamIcT_ES5_PKc "   \
    "_ZStlsIcSt11char_traitsIcESaIcEERSt13basic_ostreamIT_T0_ES7_RKNSt7__cxx1112basic_stringIS4_S5_T1_EE "             \
    "_ZNSo5writeEPKcl _ZSt16__ostream_insertIcSt11char_traitsIcEERSt13basic_ostreamIT_T0_ES6_PKS3_l _Znwm _Znam "      \
    "_ZdlPv _ZdlPvm _ZdaPv _ZdaPvm _ZNSt8__detail15_List_node_base7_M_hookEPS0_ "                                      \
    "_ZNSt8__detail15_List_node_base9_M_unhookEv _ZSt29_Rb_tree_insert_and_rebalancebPSt18_Rb_tree_node_baseS0_RS_ "   \
    "_ZSt28_Rb_tree_rebalance_for_erasePSt18_Rb_tree_node_baseRS_"

#endif
