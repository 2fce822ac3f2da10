// What every client includes before allocator.cpp. Include anything else that you need in allocator.cpp itself.
// <mutex> is left out on purpose, so that a global of yours may be called mutex or lock.
#ifndef CLIENT_INCLUDES_H
#define CLIENT_INCLUDES_H

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <list>
#include <pthread.h>
#include <unistd.h>

#endif
