"""Writes archives that no installed tool makes.

Usage: packers.py KIND OUT [NAME FILE]...

KIND is zip, deflate64, rar or solid-rar. A NAME is ASCII, or CODE_PAGE:TEXT.
"""

import struct
import sys
import zlib
from pathlib import Path

Members = list[tuple[bytes, bytes]]


def zip_archive(members: Members, method: int) -> bytes:
    body = index = b""
    for name, data in members:
        # A stream without matches is the same in Deflate and Deflate64.
        packer = zlib.compressobj(9, zlib.DEFLATED, -15, 8, zlib.Z_HUFFMAN_ONLY)
        packed = packer.compress(data) + packer.flush()
        fields = struct.pack("<5H3I2H", 21, 0, method, 0, 33, zlib.crc32(data), len(packed), len(data), len(name), 0)
        index += b"PK\1\2\x15\0" + fields + struct.pack("<3H2I", 0, 0, 0, 0, len(body)) + name
        body += b"PK\3\4" + fields + name + packed
    return body + index + b"PK\5\6" + struct.pack("<4H2IH", 0, 0, len(members), len(members), len(index), len(body), 0)


def rar_block(kind: int, flags: int, rest: bytes) -> bytes:
    head = struct.pack("<BHH", kind, flags, 7 + len(rest)) + rest
    return struct.pack("<H", zlib.crc32(head) & 0xFFFF) + head


def rar_archive(members: Members, is_solid: bool) -> bytes:
    """RAR 4, with stored members."""
    body = b"Rar!\x1a\x07\x00" + rar_block(0x73, 8 * is_solid, bytes(6))
    for i, (name, data) in enumerate(members):
        fields = struct.pack("<IIBIIBBHI", len(data), len(data), 2, zlib.crc32(data), 0x58210000, 29, 0x30, len(name), 32)
        body += rar_block(0x74, 0x8000 | (0x10 if is_solid and i > 0 else 0), fields + name) + data
    return body + rar_block(0x7B, 0x4000, b"")


def encoded(name: str) -> bytes:
    page, _, text = name.rpartition(":")
    return text.encode(page or "ascii")


if __name__ == "__main__":
    kind, out, *rest = sys.argv[1:]
    files = [(encoded(name), Path(file).read_bytes()) for name, file in zip(rest[::2], rest[1::2])]
    if kind.endswith("rar"):
        Path(out).write_bytes(rar_archive(files, kind == "solid-rar"))
    else:
        Path(out).write_bytes(zip_archive(files, {"zip": 8, "deflate64": 9}[kind]))
