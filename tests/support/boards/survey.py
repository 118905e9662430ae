# SPDX-License-Identifier: GPL-2.0
"""The manual's list of the boards whose panel kyocera-panel can replace."""

import re
from pathlib import Path
from typing import Union

from lab import devicetree
from lab.catalogue import SHIPPED
from lab.fdt import Tree
from lab.host import ROOT, LabError, run

from . import ports
from .trees import Trees

PAGE = ROOT / "Documentation/boards/adopted.md"
HEADING = "## The boards\n"
NAMES = re.sub("#.*", "", Path(__file__).with_name("with-a-panel.txt")
               .read_text()).split()
PANEL = "tcg057vg"

# A tree with our panel, or else what the tool said
Result = Union[Tree, str]


def _row(name: str, result: Result) -> tuple[str, str]:
    """The table that a board belongs in, and the rest of its line there."""
    if isinstance(result, str):
        cause = re.search(r"kyocera-panel: (.*)", result)
        assert cause
        return "refused", re.sub(r"/\S+/", "", cause[1])
    if any(name in board.trees for board in SHIPPED.values()):
        return "shipped", ""
    panel = ports.our_panel(result)
    return "adopted", " | ".join((
        str(ports.input_of(result).cells("bus-width")[0]),
        *("yes" if key in panel.properties else "no"
          for key in ("power-supply", "backlight", "enable-gpios"))))


def _table(rows: dict[str, list[str]]) -> str:
    return "".join(f"| {', '.join(f'`{name}`' for name in names)} | {rest} |\n"
                   for rest, names in rows.items())


def text(results: dict[str, Result]) -> str:
    tables: dict[str, dict[str, list[str]]] = {
        "adopted": {}, "shipped": {"": []}, "refused": {}}
    for name, result in results.items():
        table, rest = _row(name, result)
        tables[table].setdefault(rest, []).append(name)
    served = sum(isinstance(result, Tree) for result in results.values())
    shipped = ", ".join(f"`{name}`" for name in tables["shipped"][""])
    return (f"\nOf the {len(results)} device trees, {served} need no setting. "
            f"These have overlays of their own:\n{shipped}.\n\n"
            "The others are adopted. The columns say what is taken from the "
            "board's own panel.\n\n"
            "| Device trees | Bus width | Supply | Backlight | Enable line |\n"
            f"|---|---|---|---|---|\n{_table(tables['adopted'])}\n"
            f"These need a setting. The messages are those for `{PANEL}`.\n\n"
            "| Device trees | What the tool says |\n"
            f"|---|---|\n{_table(tables['refused'])}")


def refreshed(results: dict[str, Result]) -> str:
    return PAGE.read_text().partition(HEADING)[0] + HEADING + text(results)


def of_checkout(trees: Trees) -> dict[str, Result]:
    run("make", "-C", ROOT, "tools", "overlays", f"KDIR={trees.source}",
        "CROSS_COMPILE=")
    results: dict[str, Result] = {}
    for name in NAMES:
        file = devicetree.board(trees.source, name, trees.directory / "one",
                                symbols=False)
        try:
            run(ROOT / "scripts/kyocera-panel", "apply", PANEL, file, file)
            results[name] = Tree(file)
        except LabError as error:
            results[name] = str(error)
    return results
