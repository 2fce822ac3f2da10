format: 1
id: tickets
title: The smallest allocator, for testing the thread check on every kind of lock
prepare:
  - gcc -c -fPIC $KIT_CFLAGS "$ASSIGNMENT/adapter.c"
exercises:
  - name: c
    title: In C
    sources: [tickets.c]
    build:
      - {name: object, run: gcc -c -g -fPIC -fsanitize=thread -o tickets.o tickets.c}
      - name: module
        after: [object]
        run: gcc $PROBE_LDFLAGS $THREADS_LDFLAGS -o probe.so tickets.o "$TOOLS/adapter.o"
    checks: &checks
      - {id: compiles, kind: build, title: it compiles, rule: The code must compile.}
      - {id: atomic, points: 1, title: operations are atomic, rule: Some serial order explains each run.}
  - name: cxx
    title: In C++
    sources: [tickets.cpp]
    when_absent: skip
    build:
      - {name: object, run: g++ -c -g -fPIC -fsanitize=thread -o tickets.o tickets.cpp}
      - name: module
        after: [object]
        run: g++ $PROBE_LDFLAGS $THREADS_LDFLAGS -o probe.so tickets.o "$TOOLS/adapter.o"
    checks: *checks
