# SPDX-License-Identifier: GPL-2.0
"""'make tables': rewrite the tables that are made from dts/."""

import re
import tempfile
from pathlib import Path

from lab import kernel
from lab.catalogue import BOARDS, PANELS, SHIPPED
from lab.host import ROOT

from . import labels, matrix, pads, pinout, survey, wiring
from .trees import Trees

HEADING = "## Wiring\n"

SYNONYMS = {"DCLK": "CLK", "CK": "CLK", "CP": "CLK", "HSD": "HSYNC",
            "LOAD": "HSYNC", "VSD": "VSYNC", "FRM": "VSYNC", "ENAB": "DE",
            "R/L": "RL", "U/D": "UD"}


def _bus(symbol: str) -> list[str]:
    """The signals of a run of data pins, as bits of an 8-bit colour."""
    first, last = int(symbol[1]), int(symbol[4])
    step, spare = (1 if first < last else -1), 7 - max(first, last)
    return [f"{symbol[0]}{bit + spare}"
            for bit in range(first, last + step, step)]


def _light(at: dict[str, str]) -> str:
    if "VCONT" in at:
        return f"inverter, switched by {at['LIGHT_ENABLE']}"
    return f"LED driver, dimmed by {at['PWM']}" + (
        f", switched by {at['LIGHT_ENABLE']}" if "LIGHT_ENABLE" in at else "")


def _goes_to(symbol: str, at: dict[str, str]) -> str:
    signal = SYNONYMS.get(symbol, symbol)
    if "-" in symbol:
        # A narrower bus leaves out the low bits.
        return ", ".join(at.get(name, "ground") for name in _bus(symbol))
    if symbol in ("GND", "VSS"):
        return "ground"
    if symbol == "ENAB" and signal not in at:
        return "ground; the overlay keeps the data-enable pad low"
    if symbol == "NC":
        return "nothing"
    if symbol == "VDD":
        return f"3.3 V load switch, switched by {at['VDD']}"
    if symbol == "VCONT":
        return f"VCONT filter, fed by {at['PWM']}, switched by {at['VCONT']}"
    return _light(at) if symbol[:2] in ("AN", "CA") else at[signal]


def table(panel: str, at: dict[str, str]) -> str:
    rows: dict[str, tuple[list[str], list[str]]] = {}
    pin = 1
    for symbol in PANELS[panel].pinout:
        count = len(_bus(symbol)) if "-" in symbol else 1
        pins, symbols = rows.setdefault(_goes_to(symbol, at), ([], []))
        pins.append(f"{pin}-{pin + count - 1}" if count > 1 else str(pin))
        symbols += [symbol] * (symbol not in symbols)
        pin += count
    if second := PANELS[panel].backlight_pinout:
        numbers, names = second.split(": ")
        rows[_light(at)] = [numbers], [names]
    return (f"\n### {panel.upper()}\n\n"
            "| Panel pin | Signal | Connect to, in the same order |\n"
            "|---|---|---|\n"
            + "".join(f"| {', '.join(pins)} | {', '.join(symbols)} | {to} |\n"
                      for to, (pins, symbols) in rows.items()))


def pin_labels(panel: str, at: dict[str, str]) -> dict[str, str]:
    """What the drawing says beside each of the board's pins."""
    stn = "VCONT" in at
    parts = {"VDD": "VDD switch", "VCONT": "VCONT switch",
             "PWM": "VCONT PWM" if stn else "backlight PWM",
             "LIGHT_ENABLE": "inverter switch" if stn else "backlight switch"}
    found = {at[signal]: text for signal, text in parts.items()
             if signal in at}
    pins = []
    for symbol in PANELS[panel].pinout:
        if "-" not in symbol:
            pins.append((symbol, SYNONYMS.get(symbol, symbol)))
            continue
        first, step = int(symbol[1]), 1 if symbol[1] < symbol[4] else -1
        pins += [(f"{symbol[0]}{first + step * index}", signal)
                 for index, signal in enumerate(_bus(symbol))]
    for number, (name, signal) in enumerate(pins, 1):
        if signal in at and signal not in parts:
            found[at[signal]] = f"{name}, pin {number}"
    return found


def drawing(trees: Trees, panel: str) -> str:
    at = wiring.places(trees.merged("beaglebone", panel),
                       pads.of_board(trees, "beaglebone"))
    return pinout.drawing(panel, pin_labels(panel, at))


def notes(board: str, name: str) -> str:
    """The parts and the warnings that go with a wiring table."""
    panel, straps = PANELS[name], " ".join(BOARDS[board].words("straps"))
    if panel.kind == "stn":
        lines = ["The panel draws 3 A for 1 ms at switch-on, so give it "
                 "[a supply of its own](../hardware.md#vdd).",
                 "It needs [an inverter](../hardware.md#the-inverter) and "
                 "[the VCONT circuit](../stn.md#the-vcont-circuit). VCONT "
                 "without running signals damages the panel."]
    else:
        lines = ["It needs [an LED driver](../hardware.md#the-led-driver) "
                 f"that is set to {panel.led_microamp // 1000} mA per "
                 "LED string."]
    if straps:
        need = ("is required" if "HAS_CLAMPED_INPUTS" in panel.features
                else "is recommended")
        lines.insert(0, "[A bus buffer](../hardware.md#boot-straps-and-the-"
                     f"bus-buffer) {need}, because {straps} are boot straps.")
    return "\n" + "".join(f"- {line}\n" for line in lines) + (
        f"\n![The headers with a {name.upper()}](../images/"
        f"{pinout.file(name).name})\n") * (board == "beaglebone")


def page(board: str) -> Path:
    return ROOT / f"Documentation/boards/{board}.md"


def refreshed(trees: Trees, board: str) -> str:
    """A board's page, with new tables after the text under its HEADING."""
    text = (page(board).read_text() if page(board).exists()
            else f"# {BOARDS[board].title}\n\n{HEADING}")
    head, heading, rest = text.partition(HEADING)
    soc = pads.of_board(trees, board)
    return head + heading + re.split(r"\n### ", rest)[0] + "".join(
        table(panel, wiring.places(trees.merged(board, panel), soc))
        + notes(board, panel) for panel in BOARDS[board].panels)


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        trees = Trees(kernel.source(kernel.DEFAULT), Path(work))
        oldest = Trees(kernel.source("6.1"), Path(work, "oldest"))
        oldest.directory.mkdir()
        for board in BOARDS:
            labels.file(board).write_text(labels.text(board, trees, oldest))
        survey.PAGE.write_text(survey.refreshed(survey.of_checkout(trees)))
        for board in SHIPPED:
            page(board).write_text(refreshed(trees, board))
        for panel in BOARDS["beaglebone"].panels:
            pinout.file(panel).write_text(drawing(trees, panel))
    matrix.README.write_text(matrix.refreshed())


if __name__ == "__main__":
    main()
