# SPDX-License-Identifier: GPL-2.0
"""What the numbers in a pin group mean, from sources other than the overlays.

A pad is known by the offset of its mux register. Its function is a signal of
the LCD controller (CLK, HSYNC, VSYNC, DE, DATA0...), or the label of another
controller and one of its lines, as in "gpio1 17".
"""

import re
from pathlib import Path
from typing import Iterator, NamedTuple

from lab.catalogue import BOARDS
from lab.fdt import Node, Tree

from .trees import Trees


class Setting(NamedTuple):
    pad: int
    mode: int
    pulled_down: bool


class Soc:
    def __init__(self) -> None:
        # The header pin, or else the pad's name
        self.places: dict[int, str] = {}
        self.functions: dict[tuple[int, int], str] = {}

    def group(self, node: Node) -> Iterator[Setting]:
        raise NotImplementedError

    def place(self, pad: int) -> str:
        return self.places.get(pad, f"pad {pad:#x}")

    def function(self, pad: int, mode: int) -> str:
        return self.functions.get((pad, mode), f"mode {mode} of {pad:#x}")

    def gpio(self, pad: int) -> str:
        """The GPIO that a pad can be, if any."""
        functions = (self.function(pad, mode) for mode in range(8))
        return next((name for name in functions if name[:4] == "gpio"), "")

    def states(self, tree: Tree, node: Node) -> dict[str, list[Setting]]:
        return {name: [setting for group, _ in
                       tree.references(node, f"pinctrl-{index}")
                       for setting in self.group(group)]
                for index, name in enumerate(node.strings("pinctrl-names"))}


class Am335x(Soc):
    """GPIOs and header pins are from the BeagleBone Black's own tree."""

    def __init__(self, black: Tree) -> None:
        super().__init__()
        for label in ("gpio0", "gpio1", "gpio2", "gpio3"):
            bank = black.labels[label]
            names = bank.strings("gpio-line-names")
            ranges = bank.cells("gpio-ranges")
            for line, pin, count in zip(*(ranges[n::4] for n in (1, 2, 3))):
                for n in range(count):
                    pad = 4 * (pin + n)
                    self.functions[pad, 7] = f"{label} {line + n}"
                    if header := re.match(r"P[89]_\d+", names[line + n]):
                        self.places[pad] = header[0]
        # The data sheet's pin attributes
        lcd = [*(f"DATA{n}" for n in range(16)), "VSYNC", "HSYNC", "CLK", "DE"]
        self.functions.update({
            **{(0xa0 + 4 * n, 0): name for n, name in enumerate(lcd)},
            **{(0x3c - 4 * n, 1): f"DATA{16 + n}" for n in range(8)},
            (0x48, 6): "ehrpwm1 0", (0x190, 3): "spi1 SCK",
            (0x198, 3): "spi1 SDI", (0x19c, 3): "spi1 CSB"})

    def group(self, node: Node) -> Iterator[Setting]:
        cells = node.cells("pinctrl-single,pins")
        step = 1 + node.up().cells("#pinctrl-cells")[0]
        for at in range(0, len(cells), step):
            value = cells[at + 1] | cells[at + step - 1]
            yield Setting(cells[at], value & 7, not value & 0x18)


class Imx(Soc):
    """Everything is from the pinfunc header in the kernel's source."""

    NAMES = {
        r"LCDIF_CLK|IPU1_DI0_DISP_CLK|LSCLK": "CLK",
        r"LCDIF_HSYNC|IPU1_DI0_PIN02": "HSYNC",
        r"LCDIF_VSYNC|IPU1_DI0_PIN03": "VSYNC",
        r"LCDIF_ENABLE|IPU1_DI0_PIN15|OE_ACD": "DE",
        r"(?:LCDIF_DATA|IPU1_DISP0_DATA|LD)0?(\d+)": r"DATA\1",
        r"GPIO_?(\d)_(?:IO)?0?(\d+)": r"gpio\1 \2",
        r"PWM(\d)_(?:OUT|PWMO)": r"pwm\1 0",
    }

    def __init__(self, source: Path, chip: str) -> None:
        super().__init__()
        header = next((source / "arch/arm/boot/dts").rglob(
            f"{chip}-pinfunc.h"))
        # PKE and PUE set, and PUS 0
        self.pull_shift = 4 if chip == "imx25" else 12
        self.pull_down = 0b1100 if chip == "imx25" else 0b0011
        self.config_registers: dict[int, int] = {}
        for name, function, numbers in re.findall(
                r"#define \w+?_PAD_(\w+)__(\w+)\s+(0x.*)", header.read_text()):
            pad, config, _, mode = (int(n, 16) for n in numbers.split()[:4])
            for pattern, plain in self.NAMES.items():
                if match := re.fullmatch(pattern, function):
                    function = match.expand(plain)
            self.places[pad], self.config_registers[pad] = name, config
            self.functions[pad, mode & 15] = function

    def group(self, node: Node) -> Iterator[Setting]:
        cells = node.cells("fsl,pins")
        for at in range(0, len(cells), 6):
            pad, config, _, mode, _, value = cells[at:at + 6]
            if config != self.config_registers[pad]:
                raise LookupError(f"{node}: {config:#x} is not a register of "
                                  f"{self.place(pad)}")
            yield Setting(pad, mode & 15, self.pulled_down(value))

    def pulled_down(self, value: int) -> bool:
        return value >> self.pull_shift & 15 == self.pull_down


def of_board(trees: Trees, board: str) -> Soc:
    soc = BOARDS[board].soc
    if soc == "am335x":
        return Am335x(trees.base("am335x-boneblack"))
    return Imx(trees.source, soc)
