#!/usr/bin/env bats
# Repositories as servers and clones really give them. The deadline lies between EARLY and LATE.
load reading

EARLY=2024-03-04T10:00:00Z LATE=2024-03-20T10:00:00Z
export GIT_AUTHOR_NAME=Example GIT_AUTHOR_EMAIL=example@example.edu GIT_CONFIG_GLOBAL=/dev/null
export GIT_COMMITTER_NAME=Example GIT_COMMITTER_EMAIL=example@example.edu

# commit FOLDER DATE
commit() {
    [[ -e $1/.git ]] || git init -q -b main "$1"
    git -C "$1" add -A
    GIT_COMMITTER_DATE=$2 git -C "$1" commit -qm work
}

late_readme() { echo notes >>"$1/README" && commit "$1" "$LATE"; }
# Right work in time, and wrong work too late.
spoilt_later() { right "$1/smm.c" && commit "$1" "$EARLY" && wrong "$1/smm.c" && commit "$1" "$LATE"; }

by_deadline() {
    printf 'similarity: false\ndeadline: 2024-03-04 23:59\ntime_zone: UTC\n' >course.yaml
    outcomes "$@"
}

origin_of() { jq -c --arg name "$1" '.[] | select(.submission == $name).origin' results.json; }

@test "bare, SHA-256 and unknown formats give the commit in time, in a folder or an archive" {
    spoilt_later class/plain
    git clone -q --bare class/plain class/bare.git
    git init -q -b main --object-format=sha256 class/sha256
    spoilt_later class/sha256
    spoilt_later class/newer
    git -C class/newer config core.repositoryformatversion 1
    git -C class/newer config extensions.ofALaterGit true
    expect_equal "$(by_deadline class)" 'bare.git=1 newer=1 plain=1 sha256=1'
    expect_json "$(origin_of plain)" '[.later_commits, .next_commit]' "[1,$(date -d "$LATE" +%s)]"
    zip -qrD class.zip class
    expect_equal "$(by_deadline class.zip)" 'bare.git=1 newer=1 plain=1 sha256=1'
}

@test "a HEAD that names no branch, or a clone without files, is graded from its commits" {
    right work/smm.c
    commit work "$EARLY"
    git init -q --bare -b master class/bare
    git -C work push -q "$PWD/class/bare" main
    git clone -q class/bare class/clone
    git clone -q --no-checkout work class/unchecked
    expect_equal "$(by_deadline class)" 'bare=1 clone=1 unchecked=1'
    expect_told clone 'HEAD names no branch'
    echo 'similarity: false' >course.yaml
    expect_equal "$(outcomes class/bare)" 'bare=1'
}

@test "a shallow clone is not late for a late README, and the staff are told" {
    right work/smm.c
    commit work "$EARLY"
    git clone -q --depth 1 "file://$PWD/work" class/in-time
    late_readme work
    git clone -q --depth 1 "file://$PWD/work" class/unknown
    expect_equal "$(by_deadline class)" 'in-time=1 unknown=1'
    expect_json "$(<results.json)" 'map(.days_late // 0)' '[0,0]'
    expect_told unknown shallow
    run ! expect_told in-time shallow
}

@test "a partial clone is graded if it has the work, waits if not, and runs nothing that its config names" {
    spoilt_later changed
    right kept/smm.c
    commit kept "$EARLY"
    late_readme kept
    for name in changed kept; do
        git -C $name config uploadpack.allowFilter true
        git clone -q --filter=blob:none "file://$PWD/$name" class/$name
    done
    git clone -q --filter=tree:0 "file://$PWD/changed" class/treeless
    for name in changed treeless; do
        for key in remote.origin.uploadpack core.fsmonitor core.alternateRefsCommand core.pager; do
            git -C class/$name config $key "touch $PWD/ran"
        done
    done
    expect_equal "$(by_deadline class)" 'changed=waits kept=1 treeless=waits'
    expect_told changed 'this clone lacks it'
    [[ ! -e ran ]]
}

@test "work behind a late merge counts, and work on a branch that was never merged is named" {
    mkdir -p class/merged
    echo start >class/merged/README
    commit class/merged 2024-03-01T10:00:00Z
    git -C class/merged checkout -qb work
    right class/merged/smm.c
    commit class/merged "$EARLY"
    git -C class/merged checkout -q main
    echo more >>class/merged/README
    commit class/merged 2024-03-04T12:00:00Z
    cp -R class/merged class/unmerged
    cp -R class/merged class/both
    GIT_COMMITTER_DATE=$LATE git -C class/merged merge -q --no-edit work
    wrong class/both/smm.c
    commit class/both 2024-03-04T13:00:00Z
    GIT_COMMITTER_DATE=$LATE git -C class/both merge -q --no-edit -X theirs work
    expect_equal "$(by_deadline class)" 'both=1 merged=1 unmerged=waits'
    expect_json "$(origin_of merged)" '[(.submitted | .[:19]), .notes]' '["2024-03-04T10:00:00",null]'
    expect_told both 'two branches'
    expect_told unmerged 'never merged'
}

@test "a submodule is graded at its commit, and waits if the clone lacks it" {
    right part/smm.c
    commit part "$EARLY"
    git init -q -b main class/whole
    git -C class/whole -c protocol.file.allow=always submodule -q add "$PWD/part" pa3
    commit class/whole "$EARLY"
    wrong class/whole/pa3/smm.c
    commit class/whole/pa3 "$LATE"
    commit class/whole "$LATE"
    git clone -q class/whole class/without
    expect_equal "$(by_deadline class)" 'whole=1 without=waits'
    expect_told without 'submodule pa3'
    echo notes >class/whole/README
    commit class/whole 2024-03-25T10:00:00Z
    echo 'similarity: false' >course.yaml
    outcomes class
    expect_json "$(origin_of whole)" '.submitted[:10]' 2024-03-20
}

@test "a file in Git LFS is graded if it was fetched, and waits if not" {
    right smm.c
    id=$(sha256sum smm.c | cut -c 1-64)
    mkdir -p class/pointer
    printf 'version https://git-lfs.github.com/spec/v1\noid sha256:%s\nsize %s\n' "$id" "$(wc -c <smm.c)" >class/pointer/smm.c
    commit class/pointer "$EARLY"
    cp -R class/pointer class/fetched
    install -D smm.c "class/fetched/.git/lfs/objects/${id:0:2}/${id:2:2}/$id"
    expect_equal "$(by_deadline class)" 'fetched=1 pointer=waits'
    expect_told pointer 'Git LFS'
}

@test "when git cannot tell the time, the work is not silently on time" {
    for name in damaged edited; do
        wrong class/$name/smm.c
        commit class/$name "$EARLY"
        right class/$name/smm.c
    done
    git clone -q --bare --no-hardlinks class/damaged class/bare
    git clone -q --bare class/damaged class/branchless
    rm class/branchless/packed-refs
    rm -rf class/{damaged/.git,bare}/objects/??
    git init -q class/uncommitted
    right class/uncommitted/smm.c
    expect_equal "$(by_deadline class)" 'bare=waits branchless=waits damaged=1 edited=1 uncommitted=1'
    expect_told damaged 'git cannot read'
    expect_told edited 'not in the last commit'
    expect_told uncommitted 'no commit'
}

@test "a late change to a student's own header is late, and one to a test is not" {
    for name in header test; do
        mkdir -p class/$name
        printf '#include <stdio.h>\n#include "own.h"\n' >class/$name/smm.c
        echo 'int one;' | tee class/$name/own.h >class/$name/test.c
        commit class/$name "$EARLY"
    done
    echo 'int two;' | tee class/header/own.h >class/test/test.c
    commit class/header "$LATE"
    commit class/test "$LATE"
    outcomes class
    expect_json "$(<results.json)" 'map(.origin.submitted[:10])' '["2024-03-20","2024-03-04"]'
}
