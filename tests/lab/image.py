# SPDX-License-Identifier: GPL-2.0
"""Unpack a kernel on the host, which is far faster than a guest."""

import functools
import lzma
import struct
import zlib
from pathlib import Path

from .host import LabError

# Debian's kernel needs this much room below it, and others tolerate it.
TEXT_OFFSET = 0x208000

# The first bytes of a zImage's payload, and what reads it
FORMATS = ((b"\xfd7zXZ\0", lzma.LZMADecompressor),
           (b"\x1f\x8b\x08", lambda: zlib.decompressobj(16 + zlib.MAX_WBITS)))


@functools.lru_cache(4)
def _unpacked(zimage: bytes) -> bytes:
    for magic, reader in FORMATS:
        at = -1
        # The decompressor's own code has those bytes too.
        while (at := zimage.find(magic, at + 1)) >= 0:
            try:
                return reader().decompress(zimage[at:])
            except (lzma.LZMAError, zlib.error):
                continue
    raise LabError("the kernel is not a zImage that gzip or xz has packed")


def uncompressed(zimage: Path, memory: int, target: Path) -> Path:
    """Write a uImage of Linux for ARM. QEMU does not read the checksums."""
    data, start = _unpacked(zimage.read_bytes()), memory + TEXT_OFFSET
    target.write_bytes(struct.pack(">I8x3I4x3B33x", 0x27051956, len(data),
                                   start, start, 5, 2, 2) + data)
    return target
