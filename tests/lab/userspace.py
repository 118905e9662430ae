# SPDX-License-Identifier: GPL-2.0
"""A guest's programs: Debian's, the lab's own and the test card."""

import os
import shutil
from pathlib import Path

from . import debian
from .host import BUILD, CROSS_COMPILE, ROOT, LabError, files, locked, run

PACKAGES = ("busybox-static", "libc6", "libgcc-s1", "libdrm2", "libdrm-tests",
            "fbset")
FILES = ("bin/busybox", "bin/fbset", "usr/bin/modetest",
         "lib/ld-linux-armhf.so.3", "lib/*/ld-linux-armhf.so.3",
         "lib/*/libc.so.6", "lib/*/libm.so.6", "lib/*/libgcc_s.so.1",
         "usr/lib/*/libdrm.so.2*")
SCRIPTS = ROOT / "tests/lab/rootfs"


def _program(source: Path) -> Path:
    """Compiled once, for all kernels."""
    program = BUILD / "lab/programs" / source.stem
    with locked(program):
        if (not program.exists()
                or program.stat().st_mtime < source.stat().st_mtime):
            run(f"{CROSS_COMPILE}gcc", "-O2", "-Wall", "-Wextra", "-Werror",
                "-static", "-s", "-o", f"{program}.new", source)
            os.rename(f"{program}.new", program)
    return program


def contents() -> dict[Path, Path]:
    """Each path in the guest, and the file on the host that goes there."""
    if own := os.environ.get("GUEST_ROOT"):
        top = Path(own).resolve()
        if not (top / "bin/busybox").exists():
            raise LabError(f"GUEST_ROOT is {own}, which has no bin/busybox")
        found = {path.relative_to(top): path for path in top.rglob("*")}
    elif debian.available():
        found = {path.relative_to(top): path
                 for top in map(debian.stable().unpack, PACKAGES)
                 for pattern in FILES for path in top.glob(pattern)}
    else:
        raise LabError("the guest's BusyBox comes from Debian's apt; on this "
                       "host, give GUEST_ROOT=<directory with an ARM "
                       "bin/busybox>")
    found.update((path.relative_to(SCRIPTS), path) for path in files(SCRIPTS))
    for source in (ROOT / "scripts/test-card.c",
                   *ROOT.glob("tests/lab/programs/*.c")):
        found[Path("bin", source.stem)] = _program(source)
    return found


def install(found: dict[Path, Path], root: Path) -> None:
    for name, path in found.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        if path.is_dir() and not path.is_symlink():
            (root / name).mkdir(exist_ok=True)
        else:
            shutil.copy(path, root / name, follow_symlinks=False)
