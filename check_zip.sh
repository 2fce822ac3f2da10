#!/usr/bin/env bash
# Checks that a submission has the form that its handout asks for, and that each part compiles.
# Exit: 0 it does, 1 a check failed, 2 cannot tell.
#
# The rules come from the assignment's package.rules, which the grader reads too. An archive is never
# unpacked: single files are read out of it, up to a size. Runs on bash 3.2 with the tools of macOS.
set -u
export LC_ALL=C

readonly DEFAULT_ASSIGNMENT=cs2106
readonly ARCHIVE_MB=256 ARCHIVE_ENTRIES=10000 SOURCE_KB=1024 OWN_HEADERS=32
readonly COMPILE_CPU_SECONDS=20 COMPILE_WALL_SECONDS=90 COMPILE_MEMORY_MB=1024 COMPILE_FILE_MB=128
# For compile lines: a variable may be defined in a header, as before gcc 10.
export LENIENT_C=-fcommon

assignment='' rules='' template='' compilers='' scratch='' compiler_group='' status=0
container='' name_pattern='' example='' extras=allowed
parts=() commands=()
paths=() needs=() part_of=() line_rules=() hints=()
form='' # zip, folder or files

usage() {
    cat <<END
Usage: ${0##*/} [-a ASSIGNMENT] SUBMISSION...

Checks the name, the structure and the required files of a submission, and that
each part compiles. It runs no tests.

  ./check_zip.sh A0123456X.zip
  ./check_zip.sh -a ASSIGNMENT first-file second-file
END
}

# Names and compiler messages come from the submission, so they must not drive the terminal.
printable() { tr '\000-\010\013-\037\177' '?'; }
say() { printf '%s\n' "$1" | printable; }

die() {
    say "${0##*/}: $1" >&2
    exit 2
}

# fail WHAT HOW-TO-FIX
fail() {
    say "$1"
    say "    $2"
    status=1
}

clean_up() {
    [[ -z $compiler_group ]] || kill -KILL -- "-$compiler_group" 2>/dev/null
    [[ -z $scratch ]] || rm -rf "$scratch"
}

script_folder() {
    local script=${BASH_SOURCE[0]} target
    while [[ -L $script ]]; do
        target=$(readlink "$script")
        [[ $target == /* ]] || target=$(dirname "$script")/$target
        script=$target
    done
    (CDPATH='' cd -- "$(dirname "$script")" && pwd)
}

find_assignment() {
    local home folder known=''
    home=$(script_folder) || die "cannot find the folder of this script"
    if [[ -f $home/.handout/package.rules ]]; then
        folder=$home/.handout
    elif [[ $assignment != */* && -f $home/testcases/${assignment:=$DEFAULT_ASSIGNMENT}/package.rules ]]; then
        folder=$home/testcases/$assignment
    elif [[ -f $assignment/package.rules ]]; then
        folder=$(CDPATH='' cd -- "$assignment" && pwd)
    else
        for folder in "$home"/testcases/*/package.rules; do
            folder=${folder%/*}
            [[ ! -d $folder ]] || known="$known ${folder##*/}"
        done
        die "unknown assignment '$assignment'; give the path of its folder${known:+, or one of:$known}"
    fi
    rules=$folder/package.rules
    compilers=$home/.handout/compilers.sh
    [[ -f $compilers ]] || compilers=$home/grader/assets/compilers.sh
    template=$folder/student_template
    [[ -d $template ]] || template=$folder/../../student_template/${folder##*/}
}

# A text file without its byte-order mark, with LF line ends.
plain_lines() {
    sed -e "1s/^$(printf '\357\273\277')//" -e "s/$(printf '\r')\$//" "$1" | tr '\r\000\032' '\n  '
    echo
}

# The grader has the only other reader, in package_rules.c.
read_rules() {
    local word value number=0 part=-1 file=-1 place=top
    while read -r word value; do
        number=$((number + 1))
        case $word:$place:$value in
        :* | '#'*) ;;
        "$word:$place:") die "$rules:$number: '$word' needs a value" ;;
        given:* | foreign:*) ;;
        container:*:zip | container:*:files | container:*:folder) container=$value ;;
        extras:*:allowed | extras:*:forbidden) extras=$value ;;
        name:*) name_pattern=$value ;;
        example:*) example=$value ;;
        part:*) part=$((part + 1)) parts[part]=$value commands[part]='' place=part ;;
        lines:file:*) line_rules[file]=$value ;;
        hint:file:*) hints[file]=$value ;;
        compile:file:*) commands[part]=$value ;;
        require:[pf]* | optional:[pf]* | accept:[pf]*)
            file=$((file + 1)) place=file
            paths[file]=$value needs[file]=$word part_of[file]=$part line_rules[file]='' hints[file]='See the handout.'
            ;;
        *) die "$rules:$number: '$word' is unknown or out of place, or its value is wrong" ;;
        esac
    done <<<"$(plain_lines "$rules")"
    [[ -n $container && $file -ge 0 ]] || die "$rules: it needs a 'container' and a 'require' line"
}

# What a file is, by its first bytes, if it is not plain text.
kind_of() {
    local hex
    hex=$(od -v -An -tx1 -N262 <"$1")
    hex=${hex//[!0-9a-f]/}
    case ${hex:0:10} in
    '') echo 'empty' ;;
    504b0304* | 504b0506* | 504b0708*) echo 'a zip archive' ;;
    1f8b* | 377abcaf* | 52617221* | fd377a58* | 425a68* | 28b52ffd*) echo 'an archive' ;;
    7f454c46* | 4d5a90* | 4d5a7800* | cffaedfe* | cafebabe*) echo 'an executable' ;;
    255044462d) echo 'a PDF document' ;;
    7b5c727466) echo 'an RTF document' ;;
    d0cf11e0*) echo 'a Word document' ;;
    7665727369) [[ $(head -c 32 "$1") != 'version https://git-lfs.github.c' ]] || echo 'only a Git LFS pointer' ;;
    fffe* | feff* | ??00??00* | 00??00??*) echo 'in UTF-16' ;;
    *) [[ ${hex:514} != 7573746172 ]] || echo 'an archive' ;;
    esac
}

# unzip's status 1 is a warning, or a member that it passed over. fetch sees to the members that are needed.
is_sound_zip() {
    (ulimit -t $COMPILE_CPU_SECONDS && exec unzip -P '' -tqq "$scratch/in.zip") >/dev/null 2>&1 </dev/null
    (($? <= 1))
}

# Line N of $scratch/names is the tidy form of line N of $scratch/sources, which says where to read it.
list_zip() {
    local bytes
    command -v unzip >/dev/null || die "unzip is not installed"
    # unzip reads the archive's own name as a pattern or an option.
    [[ $1 == /* ]] || set -- "$PWD/$1"
    ln -s "$1" "$scratch/in.zip" || die "cannot write in $scratch"
    bytes=$(unzip -Zt "$scratch/in.zip" 2>/dev/null | sed -n 's/^[0-9]* files\{0,1\}, \([0-9]*\) bytes.*/\1/p')
    unzip -Z1 "$scratch/in.zip" 2>/dev/null | head -n $((ARCHIVE_ENTRIES + 1)) >"$scratch/sources"
    if [[ -z $bytes ]]; then
        fail "The zip archive is empty, truncated or damaged." "Pack it again."
    elif (($(wc -l <"$scratch/sources") > ARCHIVE_ENTRIES || ${#bytes} > 15 || bytes > ARCHIVE_MB << 20)); then
        fail "The archive holds more than $ARCHIVE_ENTRIES files or $ARCHIVE_MB MB." "Pack only what the handout asks for."
    elif ! is_sound_zip; then
        fail "The zip archive is damaged or encrypted, or packed by an unusual method." "Pack it again with zip, with no password."
    else
        sed -e 's|\\|/|g' -e 's|^\(\./\)*||' "$scratch/sources" >"$scratch/names"
        return 0
    fi
    return 1
}

list_folder() {
    local name
    (cd -- "$1" && find . -name '.?*' -prune -o ! -type d -print) | head -n $ARCHIVE_ENTRIES | cut -c3- | sort >"$scratch/names"
    while IFS= read -r name; do printf '%s\n' "$1/$name"; done <"$scratch/names" >"$scratch/sources"
}

open_zip() {
    local name=${1##*/}
    if [[ -d $1 ]] || [[ $(kind_of "$1") != 'a zip archive' ]]; then
        fail "$name is not a zip archive." "Pack your work with: zip $example$(files_to_pack)"
        return 1
    fi
    [[ -z $name_pattern || $name =~ $name_pattern ]] || fail "The zip file is wrongly named: $name" "Name it like $example."
    say "Unzipping file: $name"
    list_zip "$1"
}

files_to_pack() {
    local i
    for i in "${!paths[@]}"; do
        [[ ${needs[i]} != require ]] || printf ' %s' "${paths[i]}"
    done
}

open_submission() {
    local path
    if [[ $container == zip ]]; then
        (($# == 1)) || die "give your zip file, and nothing else"
        say 'Checking zip file....'
        form=zip
        open_zip "${1%/}"
        return
    fi
    say "Checking $container...."
    if [[ -d $1 && $# == 1 ]]; then
        form=folder
        # The folder itself, or the one that holds it.
        [[ $container != folder || ! -d $1/$example ]] || set -- "$1/$example"
        list_folder "$1"
        return
    fi
    form=files
    for path in "$@"; do
        [[ -f $path ]] || die "give one folder, or files only"
        if [[ $(kind_of "$path") == *archive ]]; then
            fail "${path##*/} is an archive." "Do not pack your work. Hand in${example:+ the folder $example with}:$(files_to_pack)"
            return 1
        fi
        printf '%s\n' "$path" >>"$scratch/sources"
        printf '%s\n' "${path##*/}" >>"$scratch/names"
    done
}

is_listed() {
    local path
    for path in "${paths[@]}"; do [[ $path != "$1" ]] || return 0; done
    return 1
}

check_names() {
    local found
    [[ $form == zip ]] || return 0
    found=$(grep -E -m 1 '^/|^[A-Za-z]:/|(^|/)\.\.(/|$)' "$scratch/names") &&
        fail "A name points outside the archive: $found" "Pack it from inside the folder of your work."
    [[ $extras == forbidden ]] || return 0
    printf '%s\n' "${paths[@]}" >"$scratch/listed"
    found=$(grep -v -e '/$' -e '^$' "$scratch/names" | grep -vxF -f "$scratch/listed" | head -n 5 | tr '\n' ' ')
    [[ -z $found ]] || fail "The archive holds more than the handout allows: $found" "Pack it with: zip $example$(files_to_pack)"
}

# fetch PATH: copies a file of the submission into the workspace, or prints why it cannot.
fetch() {
    local found source target=$scratch/work/$1 most=$((SOURCE_KB * 1024))
    found=$(grep -nxF -- "$1" "$scratch/names")
    [[ $found != *$'\n'* ]] || { echo 'is there twice' && return; }
    source=$(sed -n "${found%%:*}p" "$scratch/sources")
    [[ -d ${target%/*} ]] || mkdir -p "${target%/*}"
    if [[ $form == zip ]]; then
        [[ $source != *[][*?\\]* ]] || source=$(printf '%s\n' "$source" | sed 's/[][*?\\]/\\&/g')
        [[ $(unzip -Z "$scratch/in.zip" "$source" 2>/dev/null) != l* ]] || { echo 'is a link, not a file' && return; }
        unzip -P '' -p "$scratch/in.zip" "$source" 2>/dev/null </dev/null | head -c $((most + 1)) >"$target"
        ((PIPESTATUS[0] == 0 || $(wc -c <"$target") > most)) || { echo 'is encrypted or damaged' && return; }
    else
        [[ -f $source && -r $source ]] || { echo 'is not a readable file' && return; }
        head -c $((most + 1)) <"$source" >"$target"
    fi
    [[ $1 == *.pdf ]] || (($(wc -c <"$target") <= most)) || echo "is larger than $SOURCE_KB KB"
}

# The course's files are always ours; a student's own extra headers come along where the handout lets them.
fill_workspace() {
    local name count=0
    say 'Transferring necessary skeleton files'
    mkdir "$scratch/work" || die "cannot write in $scratch"
    [[ ! -d $template ]] || cp -RL "$template/." "$scratch/work" || die "cannot copy $template"
    chmod -R u+w "$scratch/work"
    [[ $container != files ]] || return 0
    while read -r name && ((count < OWN_HEADERS)); do
        if [[ -n $name && ! -e $scratch/work/$name ]] && ! is_listed "$name"; then
            fetch "$name" >/dev/null 2>&1
            count=$((count + 1))
        fi
    done <<<"$(grep -E '^([[:alnum:]_][[:alnum:]_.+-]*/)?[[:alnum:]_][[:alnum:]_.+-]*\.(h|hh|hpp|hxx|inc|c|cc|cpp)$' "$scratch/names")"
}

advice_for_missing() {
    local found
    found=$(grep -v '__MACOSX' "$scratch/names" | grep -i -m 1 -E "(^|/)${1//./\\.}\$" ||
        grep -v '__MACOSX' "$scratch/names" | grep -i -m 1 -E "(^|/)$(basename "${1%.*}")[^/]*\\.${1##*.}\$")
    if [[ -n $found ]] && ! is_listed "$found"; then
        echo "$1 is missing, but there is $found. Give it exactly that path, with no folder around it."
    elif [[ $form == zip ]] && found=$(grep -i -m 1 -E '\.(zip|tar|tgz|gz|7z|rar)$' "$scratch/names"); then
        echo "$1 is missing. Pack the files themselves, not the archive $found."
    else
        echo "$1 is missing. Hand it in under exactly that name."
    fi
}

# wrong_lines FILE 'LEAST MOST PATTERN'
wrong_lines() {
    local least most pattern line count=0 number=0
    read -r least most pattern <<<"$2"
    while read -r line && ((count <= most)); do
        number=$((number + 1))
        [[ -n $line ]] || continue
        count=$((count + 1))
        [[ $line =~ $pattern ]] || { echo "is not in the handout's form at line $number" && return; }
    done <<<"$(plain_lines "$1")"
    ((count >= least)) || echo 'has too few lines'
    ((count <= most)) || echo 'has too many lines'
}

# Prints what is wrong with file number $1, and how to fix it.
file_problem() {
    local path=${paths[$1]} problem kind
    problem=$(fetch "$path")
    [[ -z $problem ]] || { echo "$path $problem. Hand in the file itself, once, with no password." && return; }
    kind=$(kind_of "$scratch/work/$path")
    if [[ $path == *.pdf ]]; then
        head -c 1024 "$scratch/work/$path" | grep -qa '%PDF-' || echo "$path is not a PDF document. Export it as one."
    elif [[ -n $kind && ($kind != empty || ${needs[$1]} == require) ]]; then
        echo "$path is $kind. Hand it in as you wrote it, in plain text (UTF-8)."
    elif [[ -n ${line_rules[$1]} ]]; then
        problem=$(wrong_lines "$scratch/work/$path" "${line_rules[$1]}")
        [[ -z $problem ]] || echo "$path $problem. ${hints[$1]}"
    fi
}

# Runs a compile line within limits, in a process group of its own, so that nothing of it is left.
compile() {
    local deadline=$((SECONDS + COMPILE_WALL_SECONDS)) result
    # The same gcc and g++ as in the grader's sandbox: they take the same code whatever their release.
    [[ -d $scratch/bin || ! -f $compilers ]] || "$BASH" "$compilers" "$scratch/bin"
    set -m
    (
        cd "$scratch/work" || exit
        ulimit -t $COMPILE_CPU_SECONDS -f $((COMPILE_FILE_MB * 1024)) -c 0
        ulimit -v $((COMPILE_MEMORY_MB * 1024)) # macOS refuses this one
        PATH=$scratch/bin:$PATH TMPDIR=$scratch exec "$BASH" -c "$1" >"$scratch/log" 2>&1
    ) </dev/null 2>/dev/null &
    compiler_group=$!
    set +m
    while kill -0 "$compiler_group" && ((SECONDS < deadline)); do sleep 0.05; done
    kill -KILL -- "-$compiler_group"
    wait "$compiler_group"
    result=$?
    compiler_group=''
    return "$result"
} 2>/dev/null

check_part() {
    local i path problem heading='' problems='' present=0
    for i in "${!paths[@]}"; do
        path=${paths[i]} problem=''
        [[ ${part_of[i]} == "$1" && ${needs[i]} != accept ]] || continue
        if grep -qxF -- "$path" "$scratch/names"; then
            present=1
            problem=$(file_problem "$i")
            [[ -z $problem ]] || heading=${heading:-a file cannot be used}
        elif [[ ${needs[i]} == optional ]]; then
            problem=$(advice_for_missing "$path")
            [[ $problem == *'but there is'* && $path == *.* ]] && heading=${heading:-a file is misnamed} || problem=''
        elif [[ $form == files && ${#paths[@]} -gt 1 ]] && is_listed "$(head -n 1 "$scratch/names")"; then
            say "${parts[$1]}: Not checked - hand in $path too"
        else
            problem=$(advice_for_missing "$path") heading='files missing'
            [[ $path != */* ]] || grep -q "^${path%/*}/" "$scratch/names" || heading="${path%/*} folder missing"
        fi
        [[ -z $problem ]] || problems=${problems:+$problems$'\n    '}$problem
    done
    if [[ -n $problems ]]; then
        fail "${parts[$1]}: Failed - $heading" "$problems"
    elif ((present)) && [[ -n ${commands[$1]} ]] && ! compile "${commands[$1]}"; then
        fail "${parts[$1]}: Failed - does not compile" "Fix what the compiler reports:"
        { grep -a -m 10 -E 'error|undefined|multiple definition' "$scratch/log" ||
            echo 'It ran out of time or memory.'; } | cut -c 1-200 | sed 's/^/    /' | printable
    elif ((present)); then
        say "${parts[$1]}: Success"
    fi
}

need_compilers() {
    local line
    for line in "${commands[@]}"; do
        [[ -z $line ]] || command -v "${line%% *}" >/dev/null || die "${line%% *} is not installed"
    done
}

main() {
    local path part
    while (($# > 0)) && [[ $1 == -* && ! -e $1 ]]; do
        case $1 in
        -h | --help) usage && return ;;
        -a)
            (($# > 1)) || die "-a needs an assignment"
            assignment=$2 && shift 2
            ;;
        --) shift && break ;;
        *) die "unknown option or missing file '$1'; try --help" ;;
        esac
    done
    (($# > 0)) || { usage >&2 && return 2; }
    for path in "$@"; do
        [[ -f $path || -d $path ]] || die "File $path does not exist."
        [[ -r $path ]] || die "cannot read $path"
    done
    find_assignment
    read_rules
    need_compilers

    trap clean_up EXIT
    trap 'exit 130' INT TERM HUP
    scratch=$(mktemp -d "${TMPDIR:-/tmp}/check_zip.XXXXXX") || die "cannot make a temporary folder"
    [[ $scratch == /* ]] || scratch=$PWD/$scratch
    open_submission "$@" || return 1
    check_names
    fill_workspace
    for part in "${!parts[@]}"; do check_part "$part"; done
    return "$status"
}

# A handout's submit.sh loads this file for read_rules.
[[ ${BASH_SOURCE[0]} != "$0" ]] || main "$@"
