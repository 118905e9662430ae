# SPDX-License-Identifier: GPL-2.0
"""Which overlay goes on which of the kernel's trees."""

import shutil
from pathlib import Path

from lab import devicetree
from lab.host import ROOT, run

from .fdt import Tree

TFTS = ("tcg043wq", "tcg057vg", "tcg104vg", "tcg035qv")
PANELS = {
    "beaglebone": (*TFTS, "kcg047qv"),
    "imx6ul-evk": TFTS,
    "imx6q-sabrelite": TFTS,
    "imx25-pdk": ("kcg047qv",),
}
BASES = {
    "beaglebone": ("am335x-boneblack", "am335x-bonegreen"),
    "imx6ul-evk": ("imx6ul-14x14-evk", "imx6ull-14x14-evk"),
    "imx6q-sabrelite": ("imx6q-sabrelite",),
    "imx25-pdk": ("imx25-pdk",),
}
GOES_FIRST = {"am335x-boneblack": ("beaglebone-no-hdmi",)}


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

    def merged(self, board: str, panel: str, base: str = "") -> Tree:
        base = base or BASES[board][0]
        return self.apply(base, *GOES_FIRST.get(base, ()), f"{board}-{panel}")
