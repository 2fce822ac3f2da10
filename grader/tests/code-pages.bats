#!/usr/bin/env bats
# Names, sources and output in the DOS and Windows code pages.
load reading

@test "the names in a class's zip are read in their code page" {
    right a.c
    while read -r page one other; do
        pack zip class.zip "$page:$one/smm.c" a.c "$page:$other\\smm.c" a.c
        expect_equal "$(outcomes class.zip)" "$one=1 $other=1"
    done <<'END'
cp850 José Jörg
cp857 Ayşe Işık
cp862 דני רון
gbk 张三 李四
big5 許功蓋 陳大文
cp932 田中 表
END
}

@test "names that read the same, or cannot be read, stay different" {
    right a.c
    wrong b.c
    pack zip class.zip utf-8:José/smm.c a.c cp850:José/smm.c b.c
    expect_equal "$(outcomes class.zip)" '2~José=0 José=1'
    right $'class/\x81\xff/smm.c'
    right $'class/\x8d\xff/smm.c'
    right $'class/Jos\xe9/smm.c'
    right class/José/smm.c
    outcomes class
    expect_json "$(<results.json)" 'map(.submission) | unique | length' 4
}

@test "a source is shown in its own language, and a backslash byte inside a character joins no lines" {
    texts=(cp1252:'déjà libéré' cp850:'Größe prüfen' cp1254:'boş bloğu böl' cp857:'boş bloğu böl' cp1255:'הקצאת זיכרון'
        cp862:'הקצאת זיכרון' gbk:'内存分配' big5:'分配成功' cp932:'メモリの表')
    for text in "${texts[@]}"; do
        mkdir -p "class/${text%%:*}"
        printf '// %s\n#include <stdio.h>\n' "${text#*:}" | iconv -t "${text%%:*}" >"class/${text%%:*}/smm.c"
    done
    expect_no_text "$(outcomes class)" '=0'
    for text in "${texts[@]}"; do
        expect_equal "$(head -qn 1 "$(find results -path "*/${text%%:*}*/*" -name smm.c | head -n 1)")" "// ${text#*:}"
    done
}

@test "code_page settles doubt, for the DOS page of its language too" {
    right a.c
    pack zip class.zip cp850:Weiß/smm.c a.c bo/smm.c a.c
    echo 'code_page: cp850' >>course.yaml
    expect_equal "$(outcomes class.zip)" 'Weiß=1 bo=1'
    pack zip class.zip cp862:ה/smm.c a.c bo/smm.c a.c
    sed -i s/cp850/windows-1255/ course.yaml
    expect_equal "$(outcomes class.zip)" 'bo=1 ה=1'
    pack zip class.zip cp866:Иван/smm.c a.c bo/smm.c a.c
    sed -i s/windows-1255/cp866/ course.yaml
    expect_equal "$(outcomes class.zip)" 'bo=1 Иван=1'
}

@test "a program's output is read in its code page, and a new code_page is not answered from the cache" {
    solution comp3511 work
    printf '%s\n' '__attribute__((constructor)) static void greet(void) { puts("\xf9\xec\xe5\xed"); }' >>work/smm.c
    expect_text "$(heapgrade grade comp3511 work --json --out results --jobs 1 | jq .)" 'שלום'
    echo 'code_page: windows-1251' >>course.yaml
    expect_text "$(heapgrade grade comp3511 work --json --out results --jobs 1 --settings course.yaml | jq .)" 'щмен'
}
