#!/usr/bin/env bash
# Installs the missing packages of the named groups in packages.txt.
# With --list, prints the groups' packages and installs nothing.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

die() {
    printf '%s: %s\n' "${0##*/}" "$1" >&2
    exit 2
}

packages_of() {
    local system
    system="$(dpkg --print-architecture 2>/dev/null || echo amd64) $(grep -sE '^(ID|VERSION_CODENAME)=' /etc/os-release | xargs)"
    awk -v groups=" $* " -v system_words="$system" \
        '!/^#/ && index(groups, " " $1 " ") && (NF == 2 || system_words ~ $3) { print $2 }' "$root/packages.txt"
}

is_installed() {
    dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

install_packages() {
    local as_root=()
    if ((EUID != 0)); then
        command -v sudo >/dev/null || die "there is no sudo; ask an administrator to run: apt-get install $*"
        as_root=(sudo)
    fi
    printf 'Installing: %s\n' "$*" >&2
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    # One dead repository must not stop an install that the others can serve.
    "${apt[@]}" update >&2 || true
    "${apt[@]}" install -y --no-install-recommends "$@" >&2 || die "could not install: $*"
}

main() {
    (($# > 0)) || die "usage: ${0##*/} [--list] GROUP..."
    if [[ $1 == --list ]]; then
        packages_of "${@:2}"
        return
    fi
    local wanted missing=() package
    mapfile -t wanted < <(packages_of "$@")
    if ! command -v apt-get >/dev/null; then
        printf 'This system has no apt. Install its equivalents of these Debian packages:\n  %s\n' "${wanted[*]}" >&2
        return
    fi
    for package in "${wanted[@]}"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

main "$@"
