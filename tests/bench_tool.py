# SPDX-License-Identifier: GPL-2.0
"""The CPU time of kyocera-panel, beside one fdtoverlay on the same tree."""

import os
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

import bootfiles
import tool
from lab import devicetree
from lab.fdt import Tree
from lab.host import run

ROUNDS = 31
PANEL = "tcg043wq"


def cpu_us(*commands):
    """The median of each, with their runs taken in turn."""
    times = [[] for _ in commands]
    for _ in range(ROUNDS):
        for command, own in zip(commands, times):
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = status
            assert status == 0, command
            own.append(usage.ru_utime + usage.ru_stime)
    return [round(statistics.median(own) * 1e6) for own in times]


def enlarged(base, target):
    """Ten times the size, in enabled devices that have pads and phandles."""
    shutil.copy(base, target)
    count = 9 * base.stat().st_size // 250
    devicetree.edit(target, "".join(
        f'&iomuxc {{ pins{n}: pins{n}grp {{ fsl,pins = <{0x1000 + 4 * n} 0 0 5'
        f' 0 0>; }}; }}; / {{ bus{n // 50} {{ dev{n} {{ compatible = "a,dev";'
        f' pinctrl-names = "default"; pinctrl-0 = <&pins{n}>; label = '
        f'"{"x" * 80}"; }}; }}; }};' for n in range(count)))
    assert len(Tree(target).nodes) > 2 * count
    return target


def figures():
    """Rows of what, ours, what it is compared with, and the goal."""
    trees = tool.shipped_trees(tool.KERNEL)
    prefix = tool.install(trees.source)
    program = prefix / "sbin/kyocera-panel"
    overlays = prefix / "share/kyocera-panel/overlays"
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        base, out = work / "base.dtb", work / "out.dtb"
        for board, overlay in (("am335x-bonegreen", "beaglebone"),
                               ("imx6ul-14x14-evk", "imx6ul-evk")):
            base.write_bytes(trees.get(board, symbols=True))
            theirs = ["fdtoverlay", "-i", base, "-o", out,
                      overlays / f"{overlay}-{PANEL}.dtbo"]
            yield (f"apply, {board}, against fdtoverlay", *cpu_us(
                [program, "apply", PANEL, base, out], theirs), 2)
            for kind in bootfiles.KINDS[overlay != "beaglebone":]:
                place = Path(tempfile.mkdtemp(dir=work))
                root = kind(place, trees, [], {}, board)
                for file in root.path.rglob(f"{board}.dtb"):
                    shutil.copy(base, file)
                yield (f"enable --dry-run, {board}, {kind.__name__}", *cpu_us(
                    [program, "-n", "--root", root.path, "enable", PANEL],
                    theirs), 5)

        base.write_bytes(trees.get("imx6dl-colibri-eval-v3", symbols=True))
        large = enlarged(base, work / "large.dtb")
        times = large.stat().st_size / base.stat().st_size
        yield (f"apply, a tree of {times:.1f} times the size", *cpu_us(
            [program, "apply", PANEL, large, out],
            [program, "apply", PANEL, base, out]), 10)
        run("fdtget", out, "/panel-kyocera", "compatible")
