#!/usr/bin/env bash
# Installs or removes heapgrade: install.sh install|uninstall ROOT [full|students]
# ROOT is DESTDIR and PREFIX joined. The installed copy keeps the checkout's layout below ROOT/lib/heapgrade.
set -euo pipefail
umask 022

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${BUILD:-build}
readonly OUTSIDE_HOME=(bin/heapgrade share/man/man1/heapgrade.1 share/bash-completion/completions/heapgrade share/doc/heapgrade)

die() {
    printf '%s: %s\n' "${0##*/}" "$1" >&2
    exit 2
}

uninstall() {
    local path
    for path in lib/heapgrade "${OUTSIDE_HOME[@]}"; do rm -rf "${1:?}/$path"; done
}

# copy FOLDER PATH...: copies paths of the checkout, with links resolved and without what a build left in them.
copy() {
    mkdir -p "$1"
    tar -C "$checkout" -ch --hard-dereference --exclude='*.o' --exclude='*.so' --exclude='*.exe' "${@:2}" |
        tar -C "$1" -x --no-same-owner
    chmod -R u+w,go-w,a+rX "$1"
}

copy_assignments() {
    if [[ $2 == full ]]; then
        copy "$1" testcases student_template reference
    else
        copy "$1" --exclude=reference --exclude=faults --exclude=alternatives --exclude=harmless-mutants.txt testcases student_template
    fi
}

install_all() {
    local root=$1 home=$1/lib/heapgrade engine
    [[ $2 == full || $2 == students ]] || die "EDITION is '$2'; use full or students"
    mkdir -p "$root/lib" 2>/dev/null || true
    [[ -w $root/lib ]] || die "cannot write in $root; use sudo, or another PREFIX"
    # An earlier edition must leave no reference behind.
    uninstall "$root"
    mapfile -t engine < <(grep -v '^#' "$checkout/packaging/engine.list")
    copy "$home" "${engine[@]}"
    copy_assignments "$home" "$2"
    copy "$root/share/doc/heapgrade" docs
    cd "$checkout"
    install -D -t "$home/build" "$build/heapgrade" "$build/heapgrade-probe"
    install -m 644 -t "$home/build" "$build/libheapgrade-kit.a"
    install -D -m 644 packaging/completion.bash "$root/share/bash-completion/completions/heapgrade"
    mkdir -p "$root/bin" "$root/share/man/man1"
    packaging/manual.sh "$home/build/heapgrade" >"$root/share/man/man1/heapgrade.1"
    ln -s ../lib/heapgrade/build/heapgrade "$root/bin/heapgrade"
}

main() {
    (($# >= 2)) || die "usage: ${0##*/} install|uninstall ROOT [full|students]"
    local root
    root=$(realpath -m -- "${2:-/}")
    [[ $root/lib/heapgrade != "$checkout" ]] || die "$checkout is the checkout itself; use another PREFIX"
    case $1 in
    install) install_all "$root" "${3:-full}" ;;
    uninstall) uninstall "$root" ;;
    *) die "unknown action '$1'" ;;
    esac
}

main "$@"
