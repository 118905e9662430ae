# SPDX-License-Identifier: GPL-2.0
"""For steps that are known to crash one of the kernel's own drivers."""

import re

FAULT = r"Internal error: |BUG: KASAN: slab-use-after-free"


def follows(guest, command):
    """Whether a line of shell ends in an oops or in a use after free.

    At the first sign of one the guest is stopped, as it may not answer again.
    """
    guest._send(f"dmesg -n 4; {command}")
    console = guest._read_until(rf"{FAULT}|\n@@ \d+ @@\n".encode())
    crashed = bool(re.search(FAULT, console))
    if crashed:
        guest.kill()
    return crashed
