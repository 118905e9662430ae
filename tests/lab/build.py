# SPDX-License-Identifier: GPL-2.0
"""Build the modules, the overlays and a root file system for one kernel."""

import hashlib
import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from . import debian, kernel
from .host import (BUILD, CROSS_COMPILE, ROOT, LabError, Word, locked, run,
                   say)

# What Kbuild and dtc read. It is mirrored, so that each kernel has its own
# objects and the checkout has none.
SOURCES = ("Makefile", "Kbuild", "drivers", "dts", "kunit", "packaging",
           "scripts", "tests/lab")
GUEST_PACKAGES = ("busybox-static", "libc6", "libgcc-s1", "libdrm2",
                  "libdrm-tests", "fbset")
GUEST_FILES = ("bin/busybox", "bin/fbset", "usr/bin/modetest",
               "lib/ld-linux-armhf.so.3", "lib/*/ld-linux-armhf.so.3",
               "lib/*/libc.so.6", "lib/*/libm.so.6", "lib/*/libgcc_s.so.1",
               "usr/lib/*/libdrm.so.2*")


@dataclass(frozen=True)
class System:
    """All that a guest boots, but for its device tree."""

    kernel: kernel.Kernel
    directory: Path

    @property
    def tree(self) -> Path:
        return self.directory / "tree"

    @property
    def root(self) -> Path:
        return self.directory / "root"

    @property
    def initramfs(self) -> Path:
        return self.directory / "initramfs.cpio"

    def overlay(self, name: str) -> Path:
        return self.tree / f"build/overlays/{name}.dtbo"

    def make(self, *arguments: Word) -> str:
        """Run our Makefile as a user does."""
        return run("make", kernel.JOBS, "-C", self.tree,
                   f"KDIR={self.kernel.build}", *self.kernel.make_variables,
                   *arguments)


def _sources() -> list[Path]:
    products = (".o", ".ko", ".mod", ".mod.c", ".cmd", ".d", ".pyc", ".order",
                ".dtb", ".dtb.S", ".a", ".py")
    return sorted(path.relative_to(ROOT) for name in SOURCES
                  for path in (ROOT / name, *(ROOT / name).rglob("*"))
                  if path.is_file() and not path.name.endswith(products))


def _mirror(system: System, sources: list[Path]) -> None:
    for link in system.tree.rglob("*"):
        if link.is_symlink() and not link.exists():
            link.unlink()
    for path in sources:
        link = system.tree / path
        if not link.is_symlink():
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(ROOT / path)


def _user_space(root: Path) -> None:
    if own := os.environ.get("GUEST_ROOT"):
        if not Path(own, "bin/busybox").exists():
            raise LabError(f"GUEST_ROOT is {own}, which has no bin/busybox")
        shutil.copytree(own, root, symlinks=True, dirs_exist_ok=True)
    elif debian.available():
        archive = debian.stable()
        for package in GUEST_PACKAGES:
            files = archive.unpack(package)
            found = [path.relative_to(files) for pattern in GUEST_FILES
                     for path in files.glob(pattern)]
            run("cp", "-a", "--parents", *found, root, cwd=files)
    else:
        raise LabError("the guest's BusyBox comes from Debian's apt; on this "
                       "host, give GUEST_ROOT=<directory with an ARM "
                       "bin/busybox>")
    shutil.copytree(Path(__file__).parent / "rootfs", root, dirs_exist_ok=True)
    for source in (ROOT / "scripts/test-card.c",
                   *ROOT.glob("tests/lab/programs/*.c")):
        run(f"{CROSS_COMPILE}gcc", "-O2", "-Wall", "-Wextra", "-Werror",
            "-static", "-s", "-o", root / "bin" / source.stem, source)


def _modules(system: System) -> None:
    system.make("modules", "overlays", "CONFIG_DRM_PANEL_KYOCERA_KUNIT_TEST=m",
                "KYO_LAB=m", f"GCOV_PROFILE={'y' * system.kernel.debug}")
    target = system.root / "lib/modules" / system.kernel.release
    target.mkdir(parents=True)
    for directory in (system.kernel.build, system.tree):
        for line in (directory / "modules.order").read_text().split():
            shutil.copy((directory / line).with_suffix(".ko"), target)
    for index in system.kernel.build.glob("modules.builtin*"):
        shutil.copy(index, target)
    (target / "modules.order").touch()
    run("depmod", "-b", system.root, system.kernel.release)


def pack(root: Path, archive: Path) -> None:
    """Make an initramfs of a directory."""
    names = "".join(f"{path.relative_to(root)}\n"
                    for path in sorted(root.rglob("*")))
    run("cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0", "-O", archive,
        cwd=root, stdin=names)


def build(name: str = "", debug: bool = False) -> System:
    """The system for a kernel; by default, the one of KERNEL and DEBUG."""
    if not name:
        name = os.environ.get("KERNEL") or kernel.DEFAULT
        debug = os.environ.get("DEBUG") == "1"
    built = kernel.build(name, debug)
    system = System(built, BUILD / "lab" / built.build.name)
    sources = _sources()
    digest = hashlib.sha256(str(built.image.stat().st_mtime).encode())
    for path in sources:
        digest.update(bytes(path) + (ROOT / path).read_bytes())
    stamp = system.directory / "built"
    with locked(system.directory):
        if not stamp.exists() or stamp.read_text() != digest.hexdigest():
            say(f"building the drivers for Linux {built.release}")
            stamp.unlink(missing_ok=True)
            _mirror(system, sources)
            shutil.rmtree(system.root, ignore_errors=True)
            system.root.mkdir()
            _user_space(system.root)
            _modules(system)
            pack(system.root, system.initramfs)
            stamp.write_text(digest.hexdigest())
    return system


if __name__ == "__main__":
    try:
        build()
    except LabError as error:
        sys.exit(f"lab: {error}")
