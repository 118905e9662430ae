# SPDX-License-Identifier: GPL-2.0
"""Debian's own armhf kernel, and the drivers that it lacks as modules."""

import hashlib
import lzma
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from . import debian, kernel
from .host import CACHE, CROSS_COMPILE, LabError, locked, run, say

SERIES = "6.12"

# Each is built unmodified from Debian's source of the same version: its
# object's name in Kbuild, and the option that its own Makefile asks for.
MISSING = {"drivers/gpu/drm/pl111/": "CONFIG_DRM_PL111=m",
           "drivers/gpu/drm/mxsfb/": "CONFIG_DRM_MXSFB=m",
           "drivers/gpio/gpio-74x164.o": "CONFIG_GPIO_74X164=m",
           "drivers/gpio/gpio-74xx-mmio.o": "CONFIG_GPIO_74XX_MMIO=m"}

# Debian's build of this device tree has no labels for an overlay to refer to.
TREES = "arch/arm/boot/dts/arm/vexpress-v2*"

# Of Debian's thousands of modules, a guest gets these and what they need.
STOCK = ("gpio-mxc", "gpio-regulator", "gpio_backlight", "panel-simple",
         "pwm-imx27", "pwm_bl")

# Without this they count as unsigned, as ours are. A guest would spend 50 ms
# on the signature of each.
SIGNED = b"~Module signature appended~\n"


def _dependencies(module: Path) -> list[str]:
    return re.findall(r"[\w-]+", run("modinfo", "-F", "depends", module))


def needed(directory: Path, names: list[str]) -> set[Path]:
    """The modules of those names below a directory, and all that they need."""
    every = {path.name.partition(".")[0].replace("-", "_"): path
             for path in directory.rglob("*.ko*")}
    wanted, found = list(names), set()
    while wanted:
        name = wanted.pop().replace("-", "_")
        if name not in every:
            raise LabError(f"{directory} has no module {name}")
        if every[name] not in found:
            found.add(every[name])
            wanted += _dependencies(every[name])
    return found


def copy_kbuild(package: str, arch: str, target: Path, host: str = "") -> None:
    """Copy a linux-kbuild package's directory, to build for arch on this host.

    host is where this machine's / will be found when the programs run.
    """
    name = f"usr/lib/{package}"
    shutil.copytree(debian.stable(debian.host_arch()).unpack(package) / name,
                    target, symlinks=True, dirs_exist_ok=True)
    if arch == "armhf":
        # A 64-bit host's modpost has the wrong size for each device table.
        real = debian.stable(arch).unpack(package) / name
        (target / "scripts/mod/modpost").write_text(
            f"#!/bin/sh\nexec {host}/usr/bin/qemu-arm "
            "-L /usr/arm-linux-gnueabihf "
            f"'{host}{real}/scripts/mod/modpost.real-lsb-32' \"$@\"\n")


@dataclass(frozen=True)
class DebianKernel(kernel.Kernel):
    """source has the headers, MISSING and TREES; files is the package."""

    files: Path

    @property
    def image(self) -> Path:
        return self.files / f"boot/vmlinuz-{self.release}"

    @property
    def make_variables(self) -> list[str]:
        return [*super().make_variables, "KCFLAGS=-g0"]

    def shipped_tree(self, name: str, target: Path) -> None:
        trees = self.files / f"usr/lib/linux-image-{self.release}"
        shutil.copyfile(trees / f"{name}.dtb", target)

    def module_files(self) -> Iterator[Path]:
        return (self.build.parent / "modules").iterdir()


def _headers(archive: debian.Archive, built: DebianKernel, own: str) -> None:
    """Lay out the headers as under /usr/src, which they name in full."""
    common = archive.depends(own, "linux-headers-")
    kbuild = built.build.parent / "kbuild"
    copy_kbuild(archive.depends(own, "linux-kbuild-"), "armhf", kbuild)
    for package, target in (common, built.source), (own, built.build):
        target.mkdir()
        for entry in (archive.unpack(package) / "usr/src" / package).iterdir():
            if entry.is_symlink():
                (target / entry.name).symlink_to(kbuild / entry.name)
            elif entry.name in ("Makefile", "arch"):
                run("cp", "-a", entry, target)
            else:
                (target / entry.name).symlink_to(entry)
    (built.build / "Makefile").write_text(f"include {built.source}/Makefile\n")


def _sources(archive: debian.Archive, built: DebianKernel, own: str) -> None:
    package = f"linux-source-{SERIES}"
    ours, theirs = (archive.field(name, "Version") for name in (own, package))
    if ours != theirs:
        raise LabError(f"the mirror has {package} {theirs}, but the kernel "
                       f"{ours}; try again later, or give KERNEL={SERIES}")
    tarball = archive.unpack(package) / f"usr/src/{package}.tar.xz"
    say(f"taking the drivers that Debian's kernel lacks from {package}")
    run("tar", "-C", built.source, "-xf", tarball, "--strip-components=1",
        "--wildcards", *(f"{package}/{re.sub(r'[.]o$', '.c', name)}"
                         for name in (*MISSING, TREES)))


def _modules(built: DebianKernel) -> None:
    say(f"building them for Linux {built.release}")
    work = built.source / "drivers"
    (work / "Kbuild").write_text("".join(
        f"obj-m += {name.removeprefix('drivers/')}\n" for name in MISSING))
    run("make", kernel.JOBS, "-C", built.build, f"M={work}",
        *built.make_variables, *MISSING.values(), "modules")

    target = built.build.parent / "modules"
    target.mkdir()
    stock = built.files / "lib/modules" / built.release
    wanted = list(STOCK)
    for path in (*work.rglob("*.ko"), *stock.glob("modules.builtin*")):
        shutil.copy(path, target)
        wanted += _dependencies(path) if path.suffix == ".ko" else []
    # The host decompresses far faster than a guest.
    for path in needed(stock, wanted):
        (target / path.stem).write_bytes(
            lzma.decompress(path.read_bytes()).removesuffix(SIGNED))


def prepare() -> DebianKernel:
    """Fetch and build what is missing. No kernel is compiled."""
    if not debian.available():
        raise LabError("Debian's kernel needs Debian's apt; on this host, "
                       "give KERNEL=<source tree>")
    archive = debian.stable()
    own = archive.depends(f"linux-headers-{SERIES}-armmp", "linux-headers-")
    files = archive.unpack(archive.depends(own, "linux-image-"))
    compiler = run(f"{CROSS_COMPILE}gcc", "--version")
    key = hashlib.sha256(f"{files}{compiler}{MISSING}{TREES}{STOCK}".encode()
                         + SIGNED).hexdigest()
    release = own.removeprefix("linux-headers-")
    top = CACHE / "kernel" / f"debian-{release}-{key[:10]}"
    built = DebianKernel(top / "source", top / top.name, False, files)
    with locked(top):
        if not (top / "done").exists():
            shutil.rmtree(top, ignore_errors=True)
            top.mkdir()
            _headers(archive, built, own)
            _sources(archive, built, own)
            _modules(built)
            (top / "done").touch()
    return built
