# SPDX-License-Identifier: GPL-2.0
"""Unpack a kernel on the host, which is far faster than a guest."""

import contextlib
import functools
import lzma
import re
import struct
import zlib
from pathlib import Path

from .host import LabError

# Debian's kernel needs this much room below it, and others tolerate it.
TEXT_OFFSET = 0x208000
XZ, GZIP = b"\xfd7zXZ\0", b"\x1f\x8b\x08"


@functools.lru_cache(4)
def _unpacked(zimage: bytes) -> bytes:
    # The decompressor's own code may have those bytes too.
    for match in re.finditer(XZ + b"|" + GZIP, zimage):
        payload = zimage[match.start():]
        with contextlib.suppress(lzma.LZMAError, zlib.error):
            if match[0] == XZ:
                return lzma.LZMADecompressor().decompress(payload)
            return zlib.decompressobj(16 + zlib.MAX_WBITS).decompress(payload)
    raise LabError("the kernel is not a zImage that gzip or xz has packed")


def uncompressed(zimage: Path, memory: int, target: Path) -> Path:
    """Write a uImage of Linux for ARM. QEMU does not read the checksums."""
    data, start = _unpacked(zimage.read_bytes()), memory + TEXT_OFFSET
    target.write_bytes(struct.pack(">I8x3I4x3B33x", 0x27051956, len(data),
                                   start, start, 5, 2, 2) + data)
    return target
