# SPDX-License-Identifier: GPL-2.0
"""Find a kernel's source, and build it for QEMU once."""

import hashlib
import os
import re
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from . import debian, devicetree
from .host import (CACHE, CROSS_COMPILE, LabError, Word, environment, locked,
                   run, say)

CONFIGS = Path(__file__).parent / "config"
DEBUG_PATCH = Path(__file__).parent / "pl111-unbind.patch"
DEFAULT = "6.12"
JOBS = f"-j{len(os.sched_getaffinity(0))}"


def _debian_source(archive: debian.Archive, package: str) -> Path:
    files = archive.unpack(package)
    target = CACHE / "source" / files.name
    with locked(target):
        if not target.exists():
            say(f"unpacking {package}")
            with tempfile.TemporaryDirectory(dir=target.parent) as work:
                run("tar", "-C", work, "-xf",
                    files / f"usr/src/{package}.tar.xz")
                Path(work, package).rename(target)
    return target


def source(name: str) -> Path:
    """The tree that a value of KERNEL stands for."""
    if name not in ("6.1", "6.12", "newest"):
        tree = Path(name).expanduser().resolve()
        if not (tree / "arch/arm/Kconfig").exists():
            raise LabError(f"KERNEL is '{name}'; allowed: 6.12, 6.1, newest "
                           "or the path of a kernel source tree")
        return tree
    if not debian.available():
        raise LabError(f"KERNEL={name} needs Debian's apt; on this host, "
                       "give KERNEL=<source tree>")
    if name != "newest":
        return _debian_source(debian.stable(), f"linux-source-{name}")
    archive = debian.backports()
    return _debian_source(archive, max(
        archive.names("linux-source-"),
        key=lambda package: [int(n) for n in re.findall(r"\d+", package)]))


def modules_in(directory: Path) -> list[Path]:
    """The modules that Kbuild last made in a directory."""
    return [(directory / line).with_suffix(".ko")
            for line in (directory / "modules.order").read_text().split()]


@dataclass(frozen=True)
class Kernel:
    source: Path
    build: Path
    debug: bool

    @property
    def image(self) -> Path:
        return self.build / "arch/arm/boot/zImage"

    @property
    def release(self) -> str:
        return (self.build / "include/config/kernel.release").read_text()[:-1]

    @property
    def make_variables(self) -> list[str]:
        return ["ARCH=arm", f"CROSS_COMPILE={CROSS_COMPILE}"]

    def shipped_tree(self, name: str, target: Path) -> None:
        """Write a board's device tree as it comes with the kernel."""
        devicetree.board(self.source, name, target, symbols=False)

    def module_files(self) -> Iterator[Path]:
        """What a guest gets in /lib/modules from the kernel."""
        yield from modules_in(self.build)
        yield from self.build.glob("modules.builtin*")

    def make_command(self, *arguments: Word) -> list[str]:
        return ["make", JOBS, "-C", str(self.source), f"O={self.build}",
                *self.make_variables, *map(str, arguments)]


def _patch(kernel: Kernel, patch: str) -> None:
    """Patch copies in the build directory, where Kbuild looks first."""
    for name in re.findall(r"^\+\+\+ b/(.*)", patch, re.M):
        (kernel.build / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(kernel.source / name, kernel.build / name)
    try:
        run("patch", "-p1", "--force", cwd=kernel.build, stdin=patch)
    except LabError as error:
        raise LabError(f"DEBUG=1 needs {DEBUG_PATCH.name}, which is written "
                       f"for 6.12: {error}") from None


def _compile(kernel: Kernel, config: str, patch: str) -> None:
    kernel.build.mkdir(exist_ok=True)
    if patch:
        _patch(kernel, patch)
    wanted, log = kernel.build / "wanted.config", kernel.build / "build.log"
    wanted.write_text(config)
    say(f"building {kernel.source.name} in {kernel.build}")
    run(*kernel.make_command(f"KCONFIG_ALLCONFIG={wanted}", "allnoconfig"))
    start = time.monotonic()
    with open(log, "w") as output, subprocess.Popen(
            kernel.make_command("zImage", "modules"), env=environment(),
            stdout=output, stderr=subprocess.STDOUT) as make:
        while make.poll() is None:
            try:
                make.wait(30)
            except subprocess.TimeoutExpired:
                say(f"  {log.read_text().count('  CC ')} files compiled "
                    f"after {time.monotonic() - start:.0f} s")
    if make.returncode:
        raise LabError(f"the kernel did not build; see {log}")


def build(name: str = DEFAULT, debug: bool = False) -> Kernel:
    """A built kernel, cached by source, configuration and compiler."""
    tree = source(name)
    parts = ["base", "debug"] if debug else ["base"]
    config = "".join(line + "\n" for part in parts for line in
                     (CONFIGS / f"{part}.config").read_text().splitlines()
                     if line.startswith("CONFIG_"))
    compiler = run(f"{CROSS_COMPILE}gcc", "--version")
    patch = DEBUG_PATCH.read_text() if debug else ""
    key = hashlib.sha256(f"{tree}{config}{compiler}{patch}".encode()
                         ).hexdigest()
    kernel = Kernel(tree, CACHE / "kernel" / f"{tree.name}-{key[:10]}", debug)
    done = kernel.build / "done"
    with locked(kernel.build):
        # A tree of the user's own may have been edited: let make decide.
        if not (done.exists() and kernel.image.exists()
                and CACHE in tree.parents):
            _compile(kernel, config, patch)
            done.touch()
    return kernel
