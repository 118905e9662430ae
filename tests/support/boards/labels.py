# SPDX-License-Identifier: GPL-2.0
"""The .labels files: where the nodes are that a board's overlays refer to."""

from pathlib import Path

from lab.catalogue import BOARDS
from lab.fdt import Tree

from .trees import Trees

HEAD = """\
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Written by 'make tables'. For DTBs that were built without symbols: each
# label that the overlays use, and its paths in the kernel's own trees.
"""


def file(board: str) -> Path:
    return BOARDS[board].file.with_suffix(".labels")


def text(board: str, *kernels: Trees) -> str:
    described = BOARDS[board]
    overlays = [row[0] for row in described.rows("first")] + [
        f"{board}-{panel}" for panel in described.panels]
    wanted = {label for name in overlays for label in
              Tree(kernels[0].overlay(name)).nodes["/__fixups__"].properties}
    bases = [trees.base(name) for trees in kernels for name in described.trees]
    lines = []
    for label in sorted(wanted):
        paths = {base.labels[label].path: None
                 for base in bases if label in base.labels}
        lines += [f"{label} {' '.join(paths)}\n"] * bool(paths)
    return HEAD + "".join(lines)
