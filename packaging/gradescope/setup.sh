#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the image.
set -euo pipefail

source=${AUTOGRADER:-/autograder}/source

"$source/heapgrade/scripts/install-packages.sh" run build
make -C "$source/heapgrade" CFLAGS=-O1
"$source/heapgrade/build/heapgrade" prepare "$source/assignment"
chmod o= "$source"
