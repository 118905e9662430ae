# SPDX-License-Identifier: GPL-2.0
"""A drawing of the BeagleBone's two headers, with one panel's signals."""

import re
from pathlib import Path

from lab.host import ROOT

ROW, TOP, WIDTH = 22, 78, 820
# From the board's System Reference Manual
POWER = {**dict.fromkeys(("P8_1", "P8_2", "P9_1", "P9_2", "P9_43", "P9_44",
                          "P9_45", "P9_46"), "GND"),
         "P9_3": "3.3 V", "P9_4": "3.3 V"}
STRAPS = {f"P8_{number}" for number in range(31, 47)}
KINDS = {r"R\d": "#f4a6a6", r"G\d": "#a8dba8", r"B\d": "#a9c4f5",
         r"GND": "#bdbdbd", r"3\.3 V": "#ffcc80",
         r".* (switch|PWM)": "#d7b9ec", r".+": "#fff59d"}


def file(panel: str) -> Path:
    return ROOT / f"Documentation/images/beaglebone-{panel}.svg"


def _text(x: int, y: int, anchor: str, text: str, style: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{style}>{text}</text>'


def _pin(header: str, middle: int, number: int, label: str) -> str:
    left, y = number % 2, TOP + (number - 1) // 2 * ROW
    x = middle - 26 * left
    fill = next((colour for pattern, colour in KINDS.items()
                 if re.fullmatch(pattern, label.partition(", pin")[0])),
                "#ffffff")
    stroke = 3 if f"{header}_{number}" in STRAPS else 1
    return (f'<rect x="{x + 1}" y="{y + 2}" width="24" height="{ROW - 4}" '
            f'fill="{fill}" stroke="#000" stroke-width="{stroke}"/>'
            + _text(x + 13, y + 15, "middle", str(number))
            + _text(middle + (-32 if left else 32), y + 15,
                    "end" if left else "start", label) * bool(label))


def drawing(panel: str, labels: dict[str, str]) -> str:
    """labels has what is on each header pin, such as "R0, pin 5"."""
    bottom, bold = TOP + 23 * ROW, ' font-weight="bold" font-size="15"'
    lines = [
        "<!-- SPDX-License-Identifier: GPL-2.0 -->",
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" '
        f'height="{bottom + 56}" font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="#ffffff"/>',
        _text(WIDTH // 2, 24, "middle", f"{panel.upper()} on a BeagleBone",
              bold),
        _text(WIDTH // 2, 44, "middle",
              "Seen from above, with the Ethernet jack at the top")]
    for header, middle in ("P9", WIDTH // 4), ("P8", WIDTH * 3 // 4):
        lines.append(_text(middle, TOP - 6, "middle", header, bold))
        lines += [_pin(header, middle, number,
                       {**POWER, **labels}.get(f"{header}_{number}", ""))
                  for number in range(1, 47)]
    return "\n".join((
        *lines,
        _text(WIDTH // 2, bottom + 24, "middle", "Labels give the panel's "
              "signal and pin. Violet pins go to external parts."),
        _text(WIDTH // 2, bottom + 42, "middle", "Pins with a thick border "
              "are boot straps, which must not be loaded during reset."),
        "</svg>\n"))
