# SPDX-License-Identifier: GPL-2.0
"""Debian's newest QEMU, which has a model of the i.MX6UL's LCDIF.

It runs from the cache, on the C library and the other libraries of its own
Debian release.
"""

import functools

from . import debian
from .host import LabError, run

RELEASE, SUITE = "trixie", "trixie-backports"
MACHINE, LCDIF = "mcimx6ul-evk", "imx6ul-lcdif"


@functools.cache
def with_lcdif() -> list[str]:
    """The command that stands for qemu-system-arm."""
    if not debian.available():
        raise LabError(f"a QEMU with the LCDIF comes from Debian's {SUITE}, "
                       "and this host lacks Debian's apt")
    archive = debian.Archive(RELEASE, SUITE, arch=debian.host_arch())
    top = archive.unpack_whole("qemu-system-arm", SUITE)
    loader = next(top.glob("usr/lib/*-linux-*/ld-linux*.so*"))
    command = ["env", f"QEMU_MODULE_DIR={loader.parent}/qemu", str(loader),
               "--library-path", str(loader.parent),
               str(top / "usr/bin/qemu-system-arm")]
    devices = run(*command, "-M", MACHINE, "-S", "-nodefaults", "-display",
                  "none", "-monitor", "stdio", stdin="info qtree\nquit\n")
    if f"dev: {LCDIF}," not in devices:
        version = run(*command, "--version").partition("\n")[0]
        raise LabError(f"{version}, from {SUITE}, has no model of the "
                       f"i.MX6UL's LCDIF ({LCDIF}); QEMU 11.1 has one")
    return command
