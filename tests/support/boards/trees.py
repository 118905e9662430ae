# SPDX-License-Identifier: GPL-2.0
"""Which overlay goes on which of the kernel's trees."""

import shutil
from pathlib import Path

from lab import devicetree
from lab.catalogue import BOARDS
from lab.fdt import Tree
from lab.host import ROOT, run


class Trees:
    """Builds the trees of one kernel's source in a directory, each once."""

    def __init__(self, source: Path, directory: Path) -> None:
        self.source, self.directory = source, directory

    def overlay(self, name: str) -> Path:
        file = self.directory / f"{name}.dtbo"
        if not file.exists():
            run("make", "-C", ROOT, f"KDIR={self.source}", "CROSS_COMPILE=",
                f"OVERLAY_DIR={self.directory}", file)
        return file

    def base(self, name: str) -> Tree:
        file = self.directory / f"{name}.dtb"
        if not file.exists():
            devicetree.board(self.source, name, file)
        return Tree(file)

    def apply(self, base: str, *overlays: str) -> Tree:
        file = self.directory / ("+".join((base, *overlays)) + ".dtb")
        if not file.exists():
            draft = Path(shutil.copy(self.base(base).file, f"{file}.new"))
            devicetree.apply(draft, *map(self.overlay, overlays))
            draft.rename(file)
        return Tree(file)

    def first(self, board: str, base: str) -> list[str]:
        """The overlays that go on a tree before the panel's."""
        compatibles = {name for node in self.base(base).nodes.values()
                       for name in node.strings("compatible")}
        return [overlay for overlay, compatible in BOARDS[board].rows("first")
                if compatible in compatibles]

    def merged(self, board: str, panel: str, base: str = "") -> Tree:
        base = base or BOARDS[board].trees[0]
        return self.apply(base, *self.first(board, base), f"{board}-{panel}")
