# SPDX-License-Identifier: GPL-2.0
"""Compile a kernel's board trees, and apply overlays and edits to them."""

import functools
import re
import tempfile
from pathlib import Path

from .fdt import Tree
from .host import CROSS_COMPILE, LabError, run


@functools.cache
def _compiled(source: Path, name: str, symbols: bool) -> bytes:
    directory = source / "arch/arm/boot/dts"
    found = [*directory.glob(f"{name}.dts"), *directory.glob(f"*/{name}.dts"),
             *directory.glob(f"*/*/{name}.dts")]
    if not found:
        raise LabError(f"{source} has no board tree called {name}")
    text = run(f"{CROSS_COMPILE}gcc", "-E", "-nostdinc", "-undef", "-D__DTS__",
               "-x", "assembler-with-cpp", f"-I{source}/include",
               f"-I{source}/scripts/dtc/include-prefixes", found[0])
    with tempfile.NamedTemporaryFile(suffix=".dtb") as tree:
        run("dtc", "-qqq", *["-@"] * symbols, "-i", found[0].parent,
            "-o", tree.name, stdin=text)
        return tree.read()


def board(source: Path, name: str, target: Path, symbols: bool = True) -> Path:
    """Compile the ARM board tree called name from a kernel's source."""
    target.write_bytes(_compiled(source, name, symbols))
    return target


def apply(tree: Path, *overlays: Path) -> None:
    """Merge overlays into a tree, as a boot loader does."""
    run("fdtoverlay", "-i", tree, "-o", tree, *overlays)


def keep_cpus(tree: Path, count: int) -> None:
    """Mark the other CPUs as failed, so that the kernel waits for none."""
    cpus = sorted(path for path in Tree(tree).nodes
                  if re.fullmatch(r"/cpus/cpu@\w+", path))
    for path in cpus[count:]:
        run("fdtput", "-ts", tree, path, "status", "fail")


def clock_local_timer(tree: Path) -> None:
    """Give the Versatile Express's timer QEMU's rate, to save measuring it."""
    timer, clock, phandle = "/timer@1e000600", "/local-timer-clock", "65000"
    run("fdtput", "-pts", tree, clock, "compatible", "fixed-clock")
    run("fdtput", tree, clock, "#clock-cells", "0")
    run("fdtput", tree, clock, "clock-frequency", "100000000")
    run("fdtput", tree, clock, "phandle", phandle)
    run("fdtput", tree, timer, "clocks", phandle)


def edit(tree: Path, source: str) -> None:
    """Add source, which may use the tree's labels and delete things."""
    text = run("dtc", "-qqq", "-I", "dtb", "-O", "dts", tree)
    labels = re.findall(r'(\w+) = "(/.*)";', text.partition("__symbols__")[2])
    text += "".join(f"{label}: &{{{path}}} {{}};\n" for label, path in labels)
    run("dtc", "-qqq", "-o", tree, stdin=text + source)
