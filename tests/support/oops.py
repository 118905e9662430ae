# SPDX-License-Identifier: GPL-2.0
"""For steps that are known to crash one of the kernel's own drivers."""

import re

FAULT = r"Internal error: |BUG: KASAN: slab-use-after-free"


def follows(guest, command):
    """Whether a line of shell ends in an oops or in a use after free.

    This returns at the first sign of one, as the guest may never answer again.
    """
    guest._send(f"dmesg -n 4; {command}")
    console = guest._read_until(rf"{FAULT}|\n@@ \d+ @@\n".encode())
    return bool(re.search(FAULT, console))
