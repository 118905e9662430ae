# SPDX-License-Identifier: GPL-2.0
"""Write pin edges as a timing diagram, and as a VCD file for GTKWave."""

from pathlib import Path
from typing import Sequence

from PIL import Image, ImageDraw, ImageFont

from .pins import Edge

ROWS = ("VDD", "CLOCK", "SIGNALS", "RL", "UD", "REST", "CSB", "VCONT", "DISP",
        "LIGHT")
LABELS = {"CLOCK": "controller runs", "SIGNALS": "signals at panel",
          "RL": "R/L", "UD": "U/D", "CSB": "SPI frames",
          "LIGHT": "backlight"}
LEFT, TOP, COLUMN, ROW, SWING = 140, 50, 76, 40, 20


def write_vcd(edges: Sequence[Edge], path: Path) -> None:
    pins = sorted({edge.pin for edge in edges})
    width = {pin: 32 if pin.endswith(("_UA", "_UV")) else 1 for pin in pins}

    def change(pin: str, value: int) -> str:
        return f"b{value:b} {pin}" if width[pin] > 1 else f"{value}{pin}"

    lines = ["$timescale 1us $end", "$scope module panel $end",
             *(f"$var wire {width[pin]} {pin} {pin} $end" for pin in pins),
             "$upscope $end", "$enddefinitions $end", "#0",
             *(change(pin, 0) for pin in pins)]
    last = 0
    for edge in edges:
        us = edge.us - edges[0].us + 1
        if us != last:
            lines.append(f"#{us}")
        lines.append(change(edge.pin, edge.value))
        last = us
    path.write_text("\n".join(lines) + "\n")


def _join_frames(edges: Sequence[Edge]) -> list[Edge]:
    """The edges to draw, with each burst of SPI frames as one pulse."""
    shown: list[Edge] = []
    live = selected = False
    for edge in edges:
        live = bool(edge.value) if edge.pin == "SIGNALS" else live
        if edge.pin == "CSB":
            # While the panel is off, CSB rests low and carries no frame.
            if not (selected if edge.value else live):
                continue
            selected = not edge.value
            if selected and shown and shown[-1].pin == "CSB":
                shown.pop()
            else:
                shown.append(edge._replace(value=int(selected)))
        elif edge.pin in ROWS:
            shown.append(edge)
    return shown


def _duration(us: int) -> str:
    return f"{us} us" if us < 1000 else f"{us / 1000:.1f} ms"


def draw(edges: Sequence[Edge], title: str, path: Path) -> None:
    """One column for each edge, with the time between them written below."""
    shown = _join_frames(edges)
    rows = [pin for pin in ROWS if any(edge.pin == pin for edge in shown)]
    right = LEFT + COLUMN * len(shown)
    bottom = TOP + ROW * len(rows)
    image = Image.new("RGB", (right + 20, bottom + 36), "white")
    pen = ImageDraw.Draw(image)
    try:
        font = ImageFont.truetype("DejaVuSans.ttf", 14)
    except OSError:
        font = None

    pen.text((10, 12), f"{title} (not to scale)", "black", font)
    columns = [LEFT + COLUMN // 2 + COLUMN * i for i in range(len(shown))]
    for x, edge, following in zip(columns, shown, [*shown[1:], None]):
        pen.line((x, TOP - 6, x, bottom + 24), "#d0d0d0")
        if following:
            text = _duration(following.us - edge.us)
            pen.text((x + (COLUMN - pen.textlength(text, font)) / 2,
                      bottom + 6), text, "#505050", font)
    for row, pin in enumerate(rows):
        low = TOP + ROW * row + SWING + 4
        points = [(LEFT, low)]
        for x, edge in zip(columns, shown):
            if edge.pin == pin:
                points += [(x, points[-1][1]), (x, low - SWING * edge.value)]
        pen.line([*points, (right, points[-1][1])], "#0050a0", 2)
        pen.text((10, low - SWING), LABELS.get(pin, pin), "black", font)
    image.save(path)
