# SPDX-License-Identifier: GPL-2.0
"""The wiring that a merged tree expects: each signal, and where it is."""

import re

from lab.fdt import Node, Tree

from .pads import Soc


def _bits(colour: str, low: int, high: int = 7) -> list[str]:
    return [f"{colour}{bit}" for bit in range(low, high + 1)]


# What DATA0 and the lines after it carry, as bits of an 8-bit colour
DATA_LINES = {
    "rgb24": _bits("B", 0) + _bits("G", 0) + _bits("R", 0),
    "straight": _bits("B", 3) + _bits("G", 2) + _bits("R", 3),
    "crossed": (_bits("R", 3) + _bits("G", 2) + _bits("B", 3)
                + "R2 B2 R1 G1 B1 R0 G0 B0".split()),
    "passive": _bits("D", 0),
}
ON_THE_BOARD = {"gpio_spi 7": "LCD_nPWREN"}


def controller(tree: Tree) -> Node:
    return tree.follow(tree.labels["lcd_input"], "remote-endpoint").up(2)


def _data_lines(tree: Tree) -> list[str]:
    width = tree.labels["lcd_input"].cells("bus-width")
    forced = (controller(tree).strings("blue-and-red-wiring")
              + controller(tree).strings("interface-pix-fmt"))
    if not width:
        return DATA_LINES["passive"]
    if not forced and width != [24]:
        raise LookupError(f"the data lines of bus-width {width} are not known")
    return DATA_LINES[forced[0] if forced else "rgb24"][:width[0]]


def control_lines(tree: Tree) -> dict[str, str]:
    """The GPIO, PWM or SPI line of each signal that has one."""
    panel, labels = tree.labels["lcd_panel"], tree.labels
    named = {node: label for label, node in labels.items()}
    dimmer = (tree.follow(panel, "backlight") if panel.cells("backlight")
              else labels["lcd_vcont"])
    users = {
        "DISP": (panel, "enable-gpios"), "REST": (panel, "reset-gpios"),
        "RL": (panel, "rl-gpios"), "UD": (panel, "ud-gpios"),
        "BUFFER": (panel, "buffer-enable-gpios"),
        "SCK": (panel.up(), "sck-gpios"), "SDI": (panel.up(), "mosi-gpios"),
        "CSB": (panel.up(), "cs-gpios"),
        "VDD": (tree.follow(panel, "power-supply"), "gpio"),
        "LIGHT_ENABLE": (labels.get("lcd_light"), "gpio"),
        "VCONT": (labels.get("lcd_vcont"), "enable-gpios"),
        "PWM": (dimmer, "pwms"),
    }
    lines = {}
    for signal, (node, name) in users.items():
        kind = "pwm" if signal == "PWM" else "gpio"
        for target, cells in tree.references(node, name, kind) if node else ():
            lines[signal] = f"{named[target]} {cells[0]}"
    if bus := named.get(panel.up()):
        lines.update({pin: f"{bus} {pin}" for pin in ("SCK", "SDI", "CSB")})
    return lines


def idle_lines(tree: Tree, soc: Soc) -> dict[str, str]:
    """The GPIO of each pad that can carry an LCD signal, by the pad's place.

    Those of control lines are left out: the panel's driver drives them.
    """
    signal = re.compile(r"CLK|[HV]SYNC|DE|DATA\d+")
    idle = soc.states(tree, tree.labels["lcd_panel"])["sleep"]
    taken = control_lines(tree).values()
    return {soc.place(pad): soc.gpio(pad) for pad, mode, _ in idle
            if soc.function(pad, mode) not in taken and any(
                signal.fullmatch(soc.function(pad, other))
                for other in range(2))}


def places(tree: Tree, soc: Soc) -> dict[str, str]:
    """The header pin or pad that is multiplexed to each signal."""
    muxed = dict(ON_THE_BOARD)
    for node in tree.nodes.values():
        if node.enabled:
            for pad, mode, _ in soc.states(tree, node).get("default", ()):
                muxed[soc.function(pad, mode)] = soc.place(pad)
    needed = {
        **{name: name for name in ("CLK", "HSYNC", "VSYNC")},
        **{name: f"DATA{n}" for n, name in enumerate(_data_lines(tree))},
        **control_lines(tree)}
    if "DE" in muxed:
        needed["DE"] = "DE"
    for signal, function in needed.items():
        if function not in muxed:
            raise LookupError(f"{signal} is on {function}, which has no pad")
    return {signal: muxed[function] for signal, function in needed.items()}
