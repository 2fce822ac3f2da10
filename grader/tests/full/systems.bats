#!/usr/bin/env bats
# The same grades on Debian 12 and 13: every reference and alternative, and every fifth fault.
# It needs root, and fetches both systems from this machine's package source. HEAPGRADE_SYSTEMS names others.
load ../helpers

setup_file() {
    ((EUID == 0)) || skip "setting up another system needs root"
    export KEPT=$ROOT/build/systems
    mkdir -p "$KEPT"
}

# on_system SUITE COMMAND: runs the command as root in a copy of this checkout on that Debian release.
on_system() {
    local system=$KEPT/$1 source
    if [[ ! -d $system ]]; then
        # shellcheck disable=SC2016
        source=$(apt-get indextargets --format '$(REPO_URI)' | grep -m 1 '/debian/$' || true)
        debootstrap --variant=minbase --include=make "$1" "$system.new" ${source:+"$source"} >&2
        mv "$system.new" "$system"
    fi
    mkdir -p "$system"/{heapgrade,outside}
    find "$system/heapgrade" -mindepth 1 -maxdepth 1 ! -name build -exec rm -r {} +
    tar -C "$ROOT" --exclude=./build --exclude=./.git -c . | tar -C "$system/heapgrade" -x
    cp /etc/hosts /etc/resolv.conf "$system/etc"
    # After a chroot the kernel refuses user namespaces, so the system becomes the root of a mount namespace.
    # shellcheck disable=SC2016
    unshare --mount --propagation private sh -ec 'mount --bind "$1" "$1" && cd "$1"
        mount -t proc proc proc && mount --rbind /dev dev && pivot_root . outside && cd /heapgrade
        /usr/bin/umount -l /outside && exec /usr/bin/env -i HOME=/root PATH=/usr/sbin:/usr/bin sh -ec "$2"' sh "$system" "$2"
}

@test "no grade differs between Debian 12 and 13" {
    local suite first=
    for suite in ${HEAPGRADE_SYSTEMS:-bookworm trixie}; do
        on_system "$suite" 'make >&2 && scripts/install-packages.sh compare && scripts/grade-variants.sh 5' \
            >"$BATS_TEST_TMPDIR/$suite" 2>"$BATS_TEST_TMPDIR/log" || {
            tail -n 30 "$BATS_TEST_TMPDIR/log"
            return 1
        }
        (($(grep -c ' total graded ' "$BATS_TEST_TMPDIR/$suite") > 200))
        diff "$BATS_TEST_TMPDIR/${first:=$suite}" "$BATS_TEST_TMPDIR/$suite"
    done
}
