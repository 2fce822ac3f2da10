#!/usr/bin/env bats
# What was not read whole and for certain is never a 0, and one student's archive never changes another's grade.
load reading

@test "the first bytes choose the format, even if the archive ends in a zip" {
    right smm.c
    pack zip one.zip smm.c smm.c
    pack rar class.rar ann.zip one.zip bo.zip one.zip
    expect_equal "$(outcomes class.rar)" 'ann.zip=1 bo.zip=1'
    cp one.zip ann.zip
    cp one.zip bo.zip
    bsdtar --format 7zip --options 7zip:compression=store -cf class.7z ann.zip bo.zip
    expect_equal "$(outcomes class.7z)" 'ann.zip=1 bo.zip=1'
}

@test "Deflate64 and solid RAR are read, and their checksums are compared" {
    right smm.c
    right other.c other
    mkdir class
    pack deflate64 class/ann.zip smm.c smm.c
    pack solid-rar class/bo.rar notes.txt other.c smm.c smm.c
    pack solid-rar class/cy.rar notes.txt smm.c smm.c other.c
    spoil class/cy.rar marker_other marker_OTHER
    expect_equal "$(outcomes class)" 'ann.zip=1 bo.rar=1 cy.rar=waits'
    pack solid-rar class.rar ann/smm.c smm.c bo/smm.c other.c cy/smm.c smm.c
    spoil class.rar marker_other marker_OTHER
    expect_equal "$(outcomes class.rar)" 'ann=1 bo=waits cy=1'
}

@test "a changed byte or a missing end is damage in every format" {
    right smm.c
    mkdir class
    zip -q0 class/zip.zip smm.c
    pack rar class/rar.rar smm.c smm.c
    bsdtar --format 7zip --options 7zip:compression=store -cf class/7z.7z smm.c
    bsdtar --options gzip:compression-level=0 -czf class/gzip.tgz smm.c
    for archive in class/*; do spoil "$archive" marker MARKER; done
    tar -cf whole.tar smm.c
    head -c 1024 whole.tar >class/cut.tar
    pack rar whole.rar smm.c smm.c
    head -c -7 whole.rar >class/cut.rar
    xz -c whole.tar | head -c -4 >class/cut.txz
    # Two streams, and padding after them, are a whole file.
    { head -c 700 whole.tar | gzip && tail -c +701 whole.tar | gzip && head -c 100 /dev/zero; } >class/streams.tgz
    expect_equal "$(outcomes class)" \
        '7z.7z=waits cut.rar=waits cut.tar=waits cut.txz=waits gzip.tgz=waits rar.rar=waits streams.tgz=1 zip.zip=waits'
    expect_told gzip.tgz damaged
}

@test "an archive of an unknown kind waits" {
    right smm.c
    bsdtar --format cpio -cf work.cpio smm.c
    expect_equal "$(outcomes work.cpio)" 'work.cpio=waits'
    expect_told work.cpio 'of a kind that cannot be read'
}

@test "the staff are told of unread work on the terminal, and heapgrade check fails it" {
    right smm.c
    right class/ann/smm.c
    zip -q -P secret class/bo.zip smm.c
    run -0 heapgrade grade "$BATS_FILE_TMPDIR/assignment" class --settings course.yaml --out results --jobs 1
    expect_text "$output" 'bo.zip: smm.c is encrypted'
    grep -E '^bo.zip +- +- +not read' <<<"$output"
    expect_no_text "$(cat results/class.html)" 'Nothing to grade'
    expect_text "$(cat results/class.html)" '<strong>1</strong> mean'
    run -1 heapgrade check "$BATS_FILE_TMPDIR/assignment" class/bo.zip --only smm
    expect_text "$output" encrypted
}

@test "a header that cannot be read makes its source wait" {
    printf '#include <stdio.h>\n#include "own.h"\n' >smm.c
    echo 'int marker;' >own.h
    zip -q0 work.zip smm.c own.h
    spoil work.zip marker MARKER
    expect_equal "$(outcomes work.zip)" 'work.zip=waits'
    expect_told work.zip 'includes own.h, which is damaged'
}

@test "hard links, symbolic links and sparse files are read from an archive as from its folder" {
    right class/ann/smm.c
    mkdir class/bo class/cy
    ln class/ann/smm.c class/bo/smm.c
    right class/cy/.real/work
    ln -s .real/work class/cy/smm.c
    mkdir class/di
    truncate -s 20G class/di/core
    tar -Sczf cy.tgz class/cy
    head -c 2000 /dev/zero | tr '\0' '\n' | cat class/ann/smm.c - >class/di/smm.c
    truncate -s 500K class/di/smm.c
    tar -Sczf class.tgz class
    tar -Sczf di.tgz class/di
    expect_equal "$(outcomes class.tgz cy.tgz di.tgz)" 'ann=1 bo=1 cy.tgz=1 cy=1 di.tgz=1 di=1'
}

@test "limits hold for each student of a download, not for the class" {
    printf 'limits: {archive_mb: 1, archive_entries: 5}\n' >>course.yaml
    for i in 1 2 3 4; do right "download/Example_${i}_assignsubmission_file/smm.c"; done
    head -c 40M /dev/zero >download/Example_1_assignsubmission_file/core
    touch download/Example_2_assignsubmission_file/data{1..200}
    rm download/Example_3_assignsubmission_file/smm.c
    head -c 2M /dev/zero >download/Example_3_assignsubmission_file/work.zip
    tar -czf download.tgz download
    expect_equal "$(outcomes download.tgz | sed 's/_assignsubmission_file//g')" 'Example_1=1 Example_2=1 Example_3=waits Example_4=1'
    expect_told Example_3 archive_mb
}

@test "a folder with very many files is one student, whose work is read first" {
    printf 'limits: {archive_entries: 20}\n' >>course.yaml
    right ann/smm.c
    right bo/work/deep/smm.c
    mkdir -p ann/data bo/data cy/data
    touch {ann,bo}/data/case{1..50}.c {ann,cy/data}/a{1..50}
    (cd ann && zip -qr data.zip data)
    expect_equal "$(outcomes ann bo cy)" 'ann=1 bo=1 cy=waits'
    expect_told cy archive_entries
}

@test "a class's archive that is cut short is refused, and a file that it holds twice waits" {
    right a.c
    wrong b.c
    pack zip class.zip ann/smm.c a.c bo/smm.c a.c bo/smm.c b.c cy/smm.c a.c cy/smm.c a.c
    expect_equal "$(outcomes class.zip)" 'ann=1 bo=waits cy=1'
    head -c -30 class.zip >cut.zip
    run -2 heapgrade grade "$BATS_FILE_TMPDIR/assignment" cut.zip --out refused
    expect_text "$output" 'cut.zip: it is truncated'
    # What is left of this one ends in a student's whole zip.
    for name in ann bo cy; do pack zip $name.zip smm.c a.c; done
    zip -q0 stored.zip ann.zip bo.zip cy.zip
    head -c "$(grep -abo cy.zip stored.zip | head -n 1 | cut -d : -f 1)" stored.zip >cut.zip
    run -2 heapgrade grade "$BATS_FILE_TMPDIR/assignment" cut.zip --out refused
    expect_text "$output" 'cut.zip: it is truncated'
}

@test "folders that hold only an optional source are a class" {
    stand_in cs2106 assignment
    for name in ann bo; do right "class/$name/ex1/ex1.c" "$name"; done
    expect_json "$(grade ./assignment class --jobs 1 | jq -s .)" 'map(.submission)' '["ann","bo"]'
}

@test "check_zip.sh accepts Deflate64, as the grader does, and refuses damage" {
    stand_in cs234123 assignment
    solution cs234123 .
    echo 'Ann Example ann@example.edu 123456789' >submitters.txt
    members=()
    for file in malloc_?.cpp submitters.txt; do members+=("$file" "$file"); done
    pack deflate64 1_2.zip "${members[@]}"
    "$ROOT/check_zip.sh" -a ./assignment 1_2.zip
    heapgrade check ./assignment 1_2.zip
    zip -q0 3_4.zip malloc_?.cpp submitters.txt
    spoil 3_4.zip 'Ann Example' 'Ann Exampel'
    run -1 "$ROOT/check_zip.sh" -a ./assignment 3_4.zip
    expect_text "$output" damaged
}
