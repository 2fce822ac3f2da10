#!/usr/bin/env bash
# Grades the file that Autolab put beside the Makefile: run.sh HANDIN
set -euo pipefail

heapgrade=${HEAPGRADE:-/opt/heapgrade/build/heapgrade}
job=$PWD
cd "$(dirname "${BASH_SOURCE[0]}")"
export XDG_CACHE_HOME=$PWD/cache
mapfile -t options <options

if [[ ! -x $heapgrade ]]; then
    echo "This image has no heapgrade. The course staff must build the one in the lab's image folder."
elif "$heapgrade" grade ./assignment "$job/$1" --hosted autolab --jobs 1 --out results "${options[@]}" >report 2>log; then
    cat report
    exit
else
    # Only the grader's own last word: the rest of the log is for staff.
    grep -a '^heapgrade: ' log | tail -n 1 || true
fi
echo 'The autograder failed, so this is not your grade. Please tell the course staff.'
