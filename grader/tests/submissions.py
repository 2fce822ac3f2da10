"""Makes the untidy, unreadable and hostile forms of one right solution.

Usage: submissions.py PACKAGE_RULES SOLUTION_FOLDER OUT

Each form is the folder OUT/class/GROUP.NAME. It holds one archive, or the plain files that the assignment asks for.
Groups: tidy (nothing to repair), untidy (full marks after a repair), partial (only the first source file is
spoilt) and refused (nothing can be graded). Nothing here is harmful if a guard fails: a name that leaves the
archive stays below the test's own folder, and the largest expansion is 300 MB.
"""

import gzip
import io
import stat
import struct
import subprocess
import sys
import tarfile
import tempfile
import warnings
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path, PurePosixPath

Files = dict[str, bytes]
EXECUTABLE = b"\x7fELF\x02\x01\x01" + bytes(200)
PDF = b"%PDF-1.4\n%%EOF\n"
LITTER: Files = {".DS_Store": bytes(9), ".git/HEAD": b"ref\n", "a.out": EXECUTABLE, "main.o": EXECUTABLE}


def zipped(
    members: Files | Iterable[tuple[str, bytes]], mode: int = 0o644, year: int = 2021, links: Iterable[str] = ()
) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a repeated name is one of the cases
        for name, data in members.items() if isinstance(members, dict) else members:
            info = zipfile.ZipInfo(name, (year, 1, 1, 0, 0, 0))
            info.external_attr = ((stat.S_IFLNK if name in links else stat.S_IFREG) | mode) << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED, 1)
    return packed.getvalue()


def tarred(files: Files) -> bytes:
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, data in files.items():
            info = tarfile.TarInfo("./" + name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return packed.getvalue()


def write(folder: Path, files: Files) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def packed_by(command: list[str], files: Files) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder), files)
        subprocess.run([*command, "packed.zip", *files], cwd=folder, check=True)
        return (Path(folder) / "packed.zip").read_bytes()


def with_huge_file(files: Files) -> bytes:
    """Only the declared size is huge, which is all that a reader may look at before it refuses."""
    packed = bytearray(zipped({**files, "zeros": bytes(1000)}))
    struct.pack_into("<I", packed, packed.rindex(b"PK\3\4") + 22, 300 << 20)
    struct.pack_into("<I", packed, packed.rindex(b"PK\1\2") + 24, 300 << 20)
    return bytes(packed)


def tar_bomb() -> bytes:
    info = tarfile.TarInfo("zeros")
    info.size = 300 << 20
    return gzip.compress(info.tobuf()) + gzip.compress(bytes(1 << 20)) * 301


class Forms:
    def __init__(self, rules: Path, solution: Path, out: Path) -> None:
        lines = [line.split(None, 1) for line in rules.read_text().splitlines() if len(line.split()) > 1]
        settings = {word: value for word, value in lines}
        self.out = out
        self.is_zip = settings["container"] == "zip"
        self.name = settings["example"] if self.is_zip else "work.zip"
        self.files: Files = {}
        for word, path in lines:
            if word == "require" and path.endswith(".pdf"):
                self.files[path] = PDF
            elif word == "require" or (word == "optional" and (solution / path).exists()):
                self.files[path] = (solution / path).read_bytes()
        self.sources = [path for path in self.files if PurePosixPath(path).suffix in (".c", ".cc", ".cpp", ".h")]
        self.first = self.sources[0]
        self.others = {path: data for path, data in self.files.items() if path != self.first}

    def archive(self, form: str, data: bytes, name: str = "") -> None:
        write(self.out / "class" / form, {name or self.name: data})

    def as_asked(self, form: str, files: Files) -> None:
        if self.is_zip:
            self.archive(form, zipped(files))
        else:
            write(self.out / "class" / form, files)

    def renamed(self, rename: Callable[[str], str]) -> Files:
        return {rename(path): data for path, data in self.files.items()}

    def edited(self, edit: Callable[[bytes], bytes]) -> Files:
        return {path: data if path.endswith(".pdf") else edit(data) for path, data in self.files.items()}

    def commented(self, comment: bytes) -> Files:
        return {path: comment + data if path in self.sources else data for path, data in self.files.items()}

    def first_as(self, pattern: str) -> str:
        path = PurePosixPath(self.first)
        return str(path.with_name(pattern.format(stem=path.stem, suffix=path.suffix)))

    def tidy(self) -> None:
        self.as_asked("tidy.clean", self.files)
        self.as_asked("tidy.crlf", self.edited(lambda data: data.replace(b"\n", b"\r\n")))
        self.as_asked("tidy.byte-order-mark", self.edited(lambda data: b"\xef\xbb\xbf" + data))
        self.as_asked("tidy.no-final-newline", self.edited(bytes.rstrip))
        self.as_asked("tidy.latin-1", self.commented("// écrit à la main\n".encode("latin-1")))
        self.as_asked("tidy.gbk", self.commented("// 内存分配\n".encode("gbk")))
        if self.is_zip:
            self.archive("tidy.mode-000", zipped(self.files, mode=0))
            self.archive("tidy.future", zipped(self.files, year=2099))
            self.archive("tidy.backslashes", zipped(self.renamed(lambda path: path.replace("/", "\\"))))

    def untidy(self) -> None:
        files, first, code = self.files, self.first, self.files[self.first]
        forks = {f"__MACOSX/{self.first_as('._{stem}{suffix}')}": bytes(40), first + "~": b"old", first + ".bak": b"old"}
        given = {self.first_as(name): b"#error ours is used\n" for name in ("Makefile", "makefile", "mmalloc_driver.c")}
        archives = {
            "wrapped": zipped(self.renamed(lambda path: "lab 4/été's/" + path)),
            "zip-in-zip": zipped({"inner.zip": zipped(files)}),
            "litter": zipped({**files, **LITTER, **forks}),
            "windows": zipped(self.renamed(lambda path: ("#### 4/" + path).replace("/", "\\"))).replace(b"####", b"\x82\xd7\xe4\x99"),
            "tar": tarred(files),
            "tar-gz": gzip.compress(tarred(files)),
            "7z": packed_by(["bsdtar", "--format", "7zip", "-cf"], files),
            "backup-below": zipped({**files, "old/" + first: b"#error old\n"}),
            "same-twice": zipped({**self.others, self.first_as("{stem}-1{suffix}"): code, self.first_as("{stem}-2{suffix}"): code}),
            "inner-link": zipped({**files, "real.txt": code, first: b"../" * first.count("/") + b"real.txt"}, links=[first]),
            "leaving-names": zipped({**files, "../escaped": b"x", str(self.out / "escaped"): b"x"}),
            "bomb-beside": zipped({**files, "more.tar.gz": tar_bomb()}),
        }
        for form, data in archives.items():
            self.archive("untidy." + form, data)
        stem = self.name.removesuffix(".zip")
        for form, name in {"other-case": self.name.swapcase(), "second-download": stem + " (1).zip", "odd-name": "-é \"a\" 'b' [*].zip"}.items():
            self.archive("untidy." + form, zipped(files), name)
        self.as_asked("untidy.given-changed", {**files, **given})
        self.as_asked("untidy.upper-case", self.renamed(str.upper))
        self.as_asked("untidy.utf-16", self.edited(lambda data: data.decode().encode("utf-16")))
        self.as_asked("untidy.utf-16-unmarked", self.edited(lambda data: data.decode().encode("utf-16-be")))
        for form, pattern in {"numbered": "{stem}-1{suffix}", "copy": "{stem} (2){suffix}", "txt": "{stem}{suffix}.txt", "with-id": "2012_{stem}{suffix}"}.items():
            self.as_asked("untidy." + form, {**self.others, self.first_as(pattern): code})
        own_header = {first: b'#include "own.h"\nenum { USES = OWN };\n' + code, self.first_as("own.h"): b"#define OWN 1\n"}
        self.as_asked("untidy.own-header", {**files, **own_header})

    def partial(self) -> None:
        first, code = self.first, self.files[self.first]
        contents = {"executable": EXECUTABLE, "pdf": PDF, "rtf": b"{\\rtf1 int x;}", "empty-file": b"", "huge-file": code + b"\n" * (1 << 20)}
        for form, data in contents.items():
            self.as_asked("partial." + form, {**self.files, first: data})
        self.as_asked("partial.missing", {**self.others, "notes.txt": b"to do\n"})
        self.as_asked("partial.ambiguous", {**self.others, self.first_as("{stem}-1{suffix}"): code, self.first_as("{stem}-2{suffix}"): b"int x;\n"})
        self.archive("partial.same-name-twice", zipped([*self.files.items(), (first, b"int x;\n")]))
        write(self.out, {"outside": code})
        self.archive("partial.outside-link", zipped({**self.files, first: bytes(self.out / "outside")}, links=[first]))

    def refused(self) -> None:
        whole = nested = zipped(self.files)
        for _ in range(5):
            nested = zipped({"inner.zip": nested})
        archives = {
            "no-bytes": b"",
            "no-files": zipped({}),
            "truncated": whole[:-30],
            "truncated-tar": gzip.compress(tarred(self.files))[:400],
            "encrypted": packed_by(["zip", "-q", "-P", "secret"], self.files),
            "not-an-archive": bytes(range(256)) * 4,
            "huge-zip": with_huge_file(self.files),
            "huge-tar": tar_bomb(),
            "many-files": zipped({**self.files, **{f"many/{i}": b"" for i in range(10001)}}),
            "deep": nested,
        }
        for form, data in archives.items():
            self.archive("refused." + form, data)


if __name__ == "__main__":
    forms = Forms(*(Path(argument).resolve() for argument in sys.argv[1:]))
    forms.tidy()
    forms.untidy()
    forms.partial()
    forms.refused()
