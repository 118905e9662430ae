# SPDX-License-Identifier: GPL-2.0
"""Build the modules, the overlays and a root file system for one kernel."""

import hashlib
import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterable

from . import debian_kernel, kernel, userspace
from .host import BUILD, ROOT, LabError, Word, files, locked, run, say

# What the Makefile may read. It is mirrored, so that each kernel has its own
# objects and the checkout has none.
MIRRORED = ("Makefile", "Kbuild", "Documentation/kyocera-panel.8",
            "Documentation/kyocera-test-card.1", "drivers", "dts", "kunit",
            "packaging", "scripts", "tests/lab")
PRODUCTS = (".o", ".ko", ".mod", ".mod.c", ".cmd", ".d", ".pyc", ".order",
            ".dtb", ".dtb.S", ".a", ".py")

# The parts of that which decide the modules, and the overlays
DRIVERS = ("Makefile", "Kbuild", "drivers")
TEST_MODULES = ("kunit", "tests/lab/modules")
OVERLAYS = ("Makefile", "dts", "tests/lab/board")


@dataclass(frozen=True)
class System:
    """All that a guest boots, but for its device tree."""

    kernel: kernel.Kernel
    directory: Path
    # For make, as the modules were built
    options: tuple[str, ...]

    @property
    def tree(self) -> Path:
        return self.directory / "tree"

    @property
    def root(self) -> Path:
        return self.directory / "root"

    @property
    def initramfs(self) -> Path:
        return self.directory / "initramfs.cpio"

    @property
    def log(self) -> Path:
        """What make said as it built the drivers, with every warning."""
        return self.directory / "drivers.log"

    def overlay(self, name: str) -> Path:
        return self.tree / f"build/overlays/{name}.dtbo"

    def make(self, *arguments: Word) -> str:
        """Run our Makefile as a user does."""
        return run("make", kernel.JOBS, "-C", self.tree,
                   f"KDIR={self.kernel.build}", *self.kernel.make_variables,
                   *arguments)


def _sources(*names: str) -> list[Path]:
    return [path for path in files(*(ROOT / name for name in names))
            if not path.name.endswith(PRODUCTS)]


def _mirror(system: System) -> None:
    for link in system.tree.rglob("*"):
        if link.is_symlink() and not link.exists():
            link.unlink()
    for path in _sources(*MIRRORED):
        link = system.tree / path.relative_to(ROOT)
        if not link.is_symlink():
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(path)


def _step(system: System, name: str, inputs: Iterable[Path],
          action: Callable[[], object]) -> None:
    """Run action, unless it has run with these files as they are now."""
    digest = hashlib.sha256(str(system.kernel.image.stat().st_mtime).encode())
    for path in inputs:
        status = path.lstat()
        digest.update(f"{path} {status.st_mode} {status.st_size} "
                      f"{status.st_mtime_ns}".encode())
    stamp = system.directory / f"{name}.built"
    if not stamp.exists() or stamp.read_text() != digest.hexdigest():
        say(f"building the {name} for Linux {system.kernel.release}")
        stamp.unlink(missing_ok=True)
        action()
        stamp.write_text(digest.hexdigest())


def _drivers(system: System) -> None:
    # Only a file that is compiled again repeats its warning.
    if not system.log.exists() or "warning:" in system.log.read_text():
        for path in list(system.tree.rglob("*.o")):
            path.unlink()
    system.log.unlink(missing_ok=True)
    system.log.write_text(system.make("modules", *system.options))


def _initramfs(system: System, programs: dict[Path, Path],
               modules: list[Path]) -> None:
    shutil.rmtree(system.root, ignore_errors=True)
    userspace.install(programs, system.root)
    target = system.root / "lib/modules" / system.kernel.release
    target.mkdir(parents=True)
    for path in modules:
        shutil.copy(path, target)
    (target / "modules.order").touch()
    run("depmod", "-b", system.root, system.kernel.release)
    pack(system.root, system.initramfs)


def pack(root: Path, archive: Path) -> None:
    """Make an initramfs of a directory."""
    names = "".join(f"{path.relative_to(root)}\n"
                    for path in sorted(root.rglob("*")))
    run("cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0", "-O", archive,
        cwd=root, stdin=names)


def _system(built: kernel.Kernel, sources: tuple[str, ...],
            *options: str) -> System:
    system = System(built, BUILD / "lab" / built.build.name, options)
    with locked(system.directory):
        _mirror(system)
        _step(system, "drivers", _sources(*sources), lambda: _drivers(system))
        _step(system, "overlays", _sources(*OVERLAYS),
              lambda: system.make("overlays"))
        programs = userspace.contents()
        modules = [*built.module_files(), *kernel.modules_in(system.tree)]
        _step(system, "initramfs", sorted((*programs.values(), *modules)),
              lambda: _initramfs(system, programs, modules))
    return system


def build(name: str = "", debug: bool = False) -> System:
    """The system for a kernel; by default, the one of KERNEL and DEBUG."""
    if not name:
        name = os.environ.get("KERNEL") or kernel.DEFAULT
        debug = os.environ.get("DEBUG") == "1"
    return _system(kernel.build(name, debug), DRIVERS + TEST_MODULES,
                   "CONFIG_DRM_PANEL_KYOCERA_KUNIT_TEST=m", "KYO_LAB=m",
                   "W=1", f"GCOV_PROFILE={'y' * debug}")


def on_debian() -> System:
    """The system for Debian's own kernel, with only what QEMU can drive."""
    return _system(debian_kernel.prepare(), DRIVERS,
                   "CONFIG_FB_SIMPLE_STN_AM335X=n",
                   "CONFIG_FB_SIMPLE_STN_IMX=n")


if __name__ == "__main__":
    try:
        on_debian() if sys.argv[1:] == ["debian"] else build()
    except LabError as error:
        sys.exit(f"lab: {error}")
