# SPDX-License-Identifier: GPL-2.0
"""The README's table of panels and boards."""

import re

from lab.catalogue import PANELS, SHIPPED, Board, Panel
from lab.host import ROOT

README = ROOT / "README.md"
# What the tests do for every board that has a description
DEFAULT_PROOF = "device tree checked"


def _proof(board: Board, panel: Panel) -> str:
    if panel.name not in board.panels:
        return ""
    return next((" ".join(words) for kind, *words in board.rows("proof")
                 if kind == panel.kind), DEFAULT_PROOF)


def _link(text: str, page: str) -> str:
    return f"[{text}]({page})" if (ROOT / page).exists() else text


def table() -> str:
    rows = [["Panel", "", *(
        _link(board.title, f"Documentation/boards/{name}.md")
        for name, board in SHIPPED.items())]]
    rows.append(["---"] * len(rows[0]))
    rows += [[_link(f"`{name}`", f"Documentation/panels/{name}.md"),
              panel.description,
              *(_proof(board, panel) for board in SHIPPED.values())]
             for name, panel in PANELS.items()]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def refreshed() -> str:
    text, count = re.subn(r"^\| Panel \|.*\n(\|.*\n)+", lambda _: table(),
                          README.read_text(), flags=re.MULTILINE)
    if count != 1:
        raise LookupError(f"{README} has {count} tables of panels")
    return text
