# SPDX-License-Identifier: GPL-2.0
"""The RGB port of any i.MX, AM335x or AM437x board, read from its tree.

This shares neither code nor tables with kyocera-dt. An i.MX's pads are known
from the kernel's pinfunc headers, and TI's from the data sheets.
"""

import functools
import re
from pathlib import Path
from typing import Iterator, Optional

from lab.fdt import Node, Tree

# The pin controller, a pad's mux register or number, and its mode
Pad = tuple[Node, int, int]

DATA = re.compile(
    r"(?:IPU\d?_DISP\d_DATA?_?|DISP\d_DAT|LCD(?:IF)?1?_D(?:ATA)?_?)(\d+)")
# LCD_DATA0 to 15, GPMC_AD15 down to 8, and the AM437x's CAM0 pads
TI_DATA = {**{(0xa0 + 4 * n, 0): n for n in range(16)},
           **{(0x3c - 4 * n, 1): 16 + n for n in range(8)},
           **{(0x1cc - 4 * n, 2): 16 + n for n in range(8)}}


@functools.cache
def functions(source: Path, chip: str) -> dict[tuple[int, int], str]:
    """The name of each mode of each pad of an i.MX."""
    header = next((source / "arch/arm/boot/dts").rglob(f"{chip}-pinfunc.h"))
    found = {}
    for name, text in re.findall(r"#define \w+?_PAD_\w+__(\w+)\s+(0x.*)",
                                 header.read_text()):
        numbers = [int(word, 16) for word in re.findall(r"\w+", text)[:4]]
        found[(numbers[0] >> 4, numbers[0] & 15) if len(numbers) == 1
              else (numbers[0], numbers[3] & 15)] = name
    return found


def device_of(node: Node) -> Node:
    while "compatible" not in node.properties:
        node = node.up()
    return node


def pads_of(tree: Tree, node: Node) -> Iterator[Pad]:
    """Those of its default state."""
    names = node.strings("pinctrl-names")
    if "default" not in names:
        return
    for group, _ in tree.references(node, f"pinctrl-{names.index('default')}"):
        mux = device_of(group)
        cells = group.cells("fsl,pins")
        for at in range(0, len(cells), 6):
            yield mux, cells[at], cells[at + 3] & 15
        for cell in group.cells("fsl,pinmux-ids"):
            yield mux, cell >> 4, cell & 15
        cells = group.cells("pinctrl-single,pins")
        step = 1 + (mux.cells("#pinctrl-cells") or [1])[0]
        for at in range(0, len(cells), step):
            yield mux, cells[at], (cells[at + 1] | cells[at + step - 1]) & 7


def data_line(source: Path, pad: Pad) -> Optional[int]:
    mux, *key = pad
    chip = re.fullmatch(r"fsl,(\w+)-(iomuxc|pinctrl)",
                        mux.strings("compatible")[0])
    if chip:
        match = DATA.fullmatch(functions(source, chip[1]).get(
            (key[0], key[1]), ""))
        return int(match[1]) if match else None
    return None if "fsl," in mux.strings("compatible")[0] else TI_DATA.get(
        (key[0], key[1]))


def our_panel(tree: Tree) -> Node:
    [panel] = [node for node in tree.nodes.values() if node.enabled
               and "".join(node.strings("compatible")).startswith("kyo,")]
    return panel


def input_of(tree: Tree) -> Node:
    return tree.nodes[f"{our_panel(tree).path}/port/endpoint"]


def controller(tree: Tree) -> Node:
    return device_of(tree.follow(input_of(tree), "remote-endpoint"))


def width_of_pads(source: Path, tree: Tree) -> int:
    """One more than the highest data line that is muxed."""
    lines = [data_line(source, pad)
             for node in (controller(tree), our_panel(tree))
             for pad in pads_of(tree, node)]
    return 1 + max((line for line in lines if line is not None), default=-1)
