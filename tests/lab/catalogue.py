# SPDX-License-Identifier: GPL-2.0
"""The panels and the boards, as the files in dts/ describe them."""

import re
from pathlib import Path

from .host import ROOT


class Panel:
    """The PANEL_* names of a file in dts/panels."""

    def __init__(self, file: Path) -> None:
        names = dict(re.findall(r"^#define\s+PANEL_(\w+)(.*)",
                                file.read_text().replace("\\\n", ""), re.M))

        def text(name: str) -> str:
            parts = re.findall(r'"((?:\\.|[^"])*)"', names.get(name, ""))
            return "".join(parts).replace('\\"', '"')

        self.name = file.stem
        self.compatible = text("COMPATIBLE")
        self.part = text("PART")
        self.description = text("DESCRIPTION")
        self.pinout = text("PINOUT").split()
        self.backlight_pinout = text("BACKLIGHT_PINOUT")
        self.led_microamp = int(
            (names.get("LED_MICROAMP", "").split() or ["0"])[0])
        self.features = {name for name in names
                         if name.startswith(("HAS_", "IS_"))}
        self.kind = "stn" if "IS_STN" in self.features else "tft"


class Board:
    """A .board file, which Documentation/boards/custom.md explains."""

    def __init__(self, file: Path) -> None:
        self.name, self.file = file.stem, file
        self._lines = [line.partition("#")[0].split()
                       for line in file.read_text().splitlines()]
        self.title = " ".join(self.words("title")) or self.name
        self.soc = "".join(self.words("soc"))
        self.trees = [row[0] for row in self.rows("tree")]
        self.panels = [name for name, panel in PANELS.items()
                       if {name, panel.kind} & set(self.words("panels"))]

    def rows(self, key: str) -> list[list[str]]:
        return [line[1:] for line in self._lines if line[:1] == [key]]

    def words(self, key: str) -> list[str]:
        return [word for row in self.rows(key) for word in row]


# The TFTs first
PANELS = {panel.name: panel for panel in sorted(
    map(Panel, ROOT.glob("dts/panels/*.dtsi")),
    key=lambda panel: (panel.kind == "stn", panel.name))}
SHIPPED = {file.stem: Board(file)
           for file in sorted(ROOT.glob("dts/boards/*.board"))}
BOARDS = dict(SHIPPED, vexpress=Board(ROOT / "tests/lab/board/vexpress.board"))
