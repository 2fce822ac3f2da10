#!/usr/bin/env bash
# Builds a Debian package from the built programs: deb.sh VERSION full|students OUT_FOLDER
set -euo pipefail
shopt -s inherit_errexit
umask 022

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# The libraries that the programs link, and the tools that grading runs.
dependencies() {
    local libraries
    mkdir "$stage/debian"
    touch "$stage/debian/control"
    libraries=$(cd "$stage" && dpkg-shlibdeps -O root/usr/lib/heapgrade/build/heapgrade{,-probe} | sed 's/^shlibs:Depends=//')
    printf '%s' "$libraries"
    "$checkout/scripts/install-packages.sh" --list run run-32 | sed 's/^/, /' | tr -d '\n'
}

main() {
    local version=$1 edition=$2 name=heapgrade other=heapgrade-students depends architecture
    local holds='This edition holds the reference solutions: install it where students cannot read them.'
    if [[ $edition == students ]]; then
        name=heapgrade-students other=heapgrade holds='This edition holds no reference solutions.'
    fi
    stage=$(mktemp -d)
    trap 'rm -rf "$stage"' EXIT
    "$checkout/packaging/install.sh" install "$stage/root/usr" "$edition"
    strip --strip-unneeded "$stage/root/usr/lib/heapgrade/build/heapgrade"
    gzip -9n "$stage/root/usr/share/man/man1/heapgrade.1"
    install -D -m 644 "$checkout/LICENSE" "$stage/root/usr/share/doc/$name/copyright"
    depends=$(dependencies)
    architecture=$(dpkg --print-architecture)

    mkdir -p "$stage/root/DEBIAN" "$3"
    cat >"$stage/root/DEBIAN/control" <<END
Package: $name
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-Local build} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$stage/root/usr" | cut -f1)
Depends: $depends
Conflicts: $other
Section: education
Priority: optional
Description: autograder for memory-allocator assignments
 It builds submissions in a sandbox, tests them by the rules of the handout,
 and shows each fault in a few steps.
 .
 $holds
END
    # Suites that root built after the install.
    printf '#!/bin/sh\nrm -rf "$%s/usr/lib/heapgrade/build/prepared"\n' DPKG_ROOT >"$stage/root/DEBIAN/prerm"
    chmod 755 "$stage/root/DEBIAN/prerm"
    dpkg-deb --root-owner-group -Zgzip --build "$stage/root" "$3/${name}_${version}_$architecture.deb"
}

main "$@"
