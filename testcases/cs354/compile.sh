#!/bin/sh
# Compiles MyMalloc.cc as the C++ of the course's day or, failing that, as today's.
# Usage: compile.sh OBJECT [FLAG...]. The warnings go to OBJECT.log.
object=$1
shift

compile() {
    g++ -c -g -O0 -fPIC -fpermissive -fno-builtin -I"$TOOLS/solaris" -o "$object" "$@" MyMalloc.cc
}

compile "$@" 2>"$object.log" && exit
errors=$(cat "$object.log")
compile -std=gnu++17 "$@" 2>"$object.log" && exit
printf '%s\n' "$errors" >&2
exit 1
