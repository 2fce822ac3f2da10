# The smallest assignment that uses every kind of check and every way of scoring one.
format: 1
id: stack
title: A stack allocator
policy: {late_percent_per_day: 10, late_days: 2}
other_editions:
  - {name: the queue edition, match: '\bqueue_take\b'}
prepare:
  - gcc -c -fPIC $KIT_CFLAGS "$ASSIGNMENT/adapter.c" "$TEMPLATE/driver.c"
exercises:
  - name: stack
    title: Taking memory
    sources: [stack.c]
    given: [stack.h]
    build:
      - {name: object, run: gcc -c -g -fPIC -fno-builtin stack.c}
      - {name: driver, after: [object], run: gcc -o driver stack.o "$TOOLS/driver.o"}
      - {name: module, after: [driver], run: gcc $PROBE_LDFLAGS -o probe.so stack.o "$TOOLS/adapter.o"}
    checks:
      - {id: compiles, kind: build, title: it compiles, rule: It must compile.}
      - {id: disjoint, points: 4, title: blocks are disjoint, rule: Blocks must not overlap.}
      - {id: many, points: 2, hidden: true, title: many blocks work, rule: There is no limit on their number.}
      - {id: memcheck, points: 1, requires: [disjoint], title: valgrind is content, rule: No memory errors.}
      - id: public
        kind: diff
        points: 1
        title: the public tests pass
        rule: The output must match.
        cases:
          - {match: '^(.+)\.out$', run: ./driver, input: \1.in, vary_input: '^(\d+)'}
      - id: own-memory
        kind: symbols
        file: stack.o
        uses: [object]
        forbid: [malloc|calloc]
        on_failure: zero_all
        title: it does not use malloc
        rule: Memory must come from sbrk.
      - id: no-goto
        kind: source
        file: stack.c
        forbid: ['\bgoto\b']
        on_failure: remark
        title: it has no goto
        rule: Avoid goto.
      - {id: style, kind: manual, points: 2, title: it is readable, rule: A person reads it.}
  - name: extra
    title: An optional part
    sources: [extra.c]
    when_absent: skip
    build:
      - {name: object, run: gcc -c extra.c}
    checks:
      - {id: defines, kind: symbols, points: 5, file: extra.o, expect: [extra], title: it is there, rule: Define extra.}
