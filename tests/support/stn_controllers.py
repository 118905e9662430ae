# SPDX-License-Identifier: GPL-2.0
"""The STN's controllers on the lab's board, with memory for registers.

Each class reads the registers by the manual's field definitions. The test
plays the hardware by writing status bits and raising the interrupt.
"""

import clocks
import pl111
import rig
from monitor import passive
from pl111 import bits

STN = "kcg047qv"
NODE = "&{/clcd@10020000}"
BASE = 0x48001000
# The set-pending bit of the node's interrupt, in the GIC
RAISE = "devmem 0x1e001208 32 0x1000"


def fixed_clock(hz):
    """For the board's own PL111."""
    return (clocks.fixed(hz)
            + f"{NODE} {{ clocks = <&lcd_clock>, <&oscclk2>; }};")


def controller_log(board):
    return [line.partition(": ")[2] for line in board.run(
        "dmesg | grep '] simple-stn-' | grep -v 'failed with error' || :"
    ).splitlines()]


class InMemory(rig.Rig):
    """As a boot loader might leave it: every bit of every register is set."""

    IDLE = 0

    def __init__(self, system, panel, edit="", clock="", **options):
        inputs = ", ".join("<&lcd_clock>" if name == self.CLOCKS[-1]
                           else "<&oscclk2>" for name in self.CLOCKS)
        names = ", ".join(f'"{name}"' for name in self.CLOCKS)
        clock = clock or clocks.fixed(self.INPUT_HZ)
        super().__init__(system, panel, clock + f"""
            {NODE} {{ compatible = "{self.COMPATIBLE}";
                reg = <{BASE} 0x1000>; clocks = {inputs};
                clock-names = {names}; }};""" + edit, **options)
        self.scramble()

    def scramble(self):
        """The registers, and the first word of each controller's palette."""
        self.run(f"for a in $(seq {BASE} 4 {BASE + 0x70}) {BASE + 0x200} "
                 f"{BASE + 0x800}; do devmem $a 32 0xffffffff; done; "
                 + self.flag(0))

    def word(self, offset):
        return self.read_words(BASE + offset, 1)[0]

    def flag(self, events):
        """The command that sets the status register."""
        return f"devmem {BASE + self.STATUS} 32 {self.IDLE | events}"

    def interrupt(self, events):
        return f"{self.flag(events)}; {RAISE}; {self.flag(0)}"

    def pan(self, command):
        """Run a command that pans, and whatever it takes to show the page."""
        self.run(command)

    def raster(self):
        seen = self.decode()
        return seen.frame_us, passive.check(self.sheet, seen)

    def after(self, command):
        """The palette, as 0x0RGB, once the command has run."""
        self.run(command)
        return self.palette()


class Pl111(InMemory):
    """ARM DDI 0293. QEMU's own PL111 cannot be made to underflow."""

    COMPATIBLE, CLOCKS = "arm,pl111-stn", ("apb_pclk", "clcdclk")
    INPUT_HZ = 80_000_000
    STATUS, MASK, VSYNC, UNDERFLOWS = 0x20, 0x1c, 1 << 2, [1 << 1]
    RGBA = "5/11,6/5,5/0"

    def decode(self):
        return pl111.decode_passive(self.read_words(BASE, 7), self.INPUT_HZ)

    def runs(self):
        return self.word(0x18) & 0x801 == 0x801

    def scanout(self):
        """The address and bytes of a frame, and its pixels' format."""
        control = self.word(0x18)
        depth, form = {(6, 1): (2, self.RGBA), (3, 0): (1, "palette")}[
            bits(control, 3, 1), bits(control, 10, 8)]
        return self.word(0x10), 320 * 240 * depth, form

    def palette(self):
        return [bits(half, 4, 1) << 8 | bits(half, 9, 6) << 4
                | bits(half, 14, 11)
                for word in self.read_words(BASE + 0x200, 128)
                for half in (word, word >> 16)]

    def faults(self):
        seen, timing2 = self.decode(), self.word(0x08)
        return [name for name, wrong in {
            "divider": self.INPUT_HZ / seen.cp_hz < 3,
            "HFP": seen.cp_to_load < 5, "HSW": seen.load < 3,
            "HBP": seen.load_to_cp < 5,
            "CLKSEL": bits(timing2, 5, 5), "line end": self.word(0x0c),
        }.items() if wrong]


class Am335x(InMemory):
    """SPRUH73, section 13.5. The clock is the display PLL's in bypass."""

    COMPATIBLE, CLOCKS = "ti,am33xx-lcdc-stn", ("fck",)
    INPUT_HZ = 24_000_000
    STATUS, MASK, VSYNC, UNDERFLOWS = 0x58, 0x60, 1 << 8, [1 << 5, 1 << 2]
    PALETTE_LOADED, FRAME_DONE = 1 << 6, 1 << 0
    IDLE = PALETTE_LOADED | FRAME_DONE
    RGBA = "5/11,6/5,5/0"

    def decode(self):
        control, timing0, timing1, timing2 = self.read_words(BASE + 0x28, 4)
        width = 16 * ((bits(timing0, 3, 3) << 6 | bits(timing0, 9, 4)) + 1)
        return passive.Raster(
            passive=not bits(control, 7, 7), colour=not bits(control, 1, 1),
            bus_bits=8, cp_hz=self.INPUT_HZ / bits(self.word(0x04), 15, 8),
            width=width, row_clocks=width * 3 / 8,
            cp_to_load=(bits(timing2, 1, 0) << 8 | bits(timing0, 23, 16)) + 1,
            load=(bits(timing2, 30, 27) << 6 | bits(timing0, 15, 10)) + 1,
            load_to_cp=(bits(timing2, 5, 4) << 8 | bits(timing0, 31, 24)) + 1,
            height=(bits(timing2, 26, 26) << 10 | bits(timing1, 9, 0)) + 1,
            spare_lines=(bits(timing1, 15, 10) + 1 + bits(timing1, 23, 16)
                         + bits(timing1, 31, 24)),
            load_high=not bits(timing2, 21, 21),
            frm_high=not bits(timing2, 20, 20),
            data_changes_on="falling" if bits(timing2, 22, 22) else "rising")

    def runs(self):
        return bool(self.word(0x28) & 1)

    def scanout(self):
        base, ceiling = self.read_words(BASE + 0x44, 2)
        return (base, (ceiling & ~3) + 4 - base,
                self.RGBA if bits(self.word(0x28), 24, 24) else "palette")

    def pan(self, command):
        self.run(f"{command} && {self.interrupt(self.VSYNC)}; "
                 + self.interrupt(self.VSYNC))

    def loads(self, command):
        """Each palette that is loaded while the command runs."""
        return [[int(entry, 16) for entry in line.split()] for line in
                self.run(f"am335x-palette {BASE} '{command}'").splitlines()]

    def after(self, command):
        first, *rest = self.loads(command)[-1]
        assert bits(first, 14, 12) == 0b011
        return [first & 0xfff, *rest]

    def faults(self):
        ctrl, control = self.word(0x04), self.word(0x28)
        return [name for name, wrong in {
            "clkdiv": bits(ctrl, 15, 8) < 3, "modesel": not bits(ctrl, 0, 0),
            "auto_uflow_restart": not bits(ctrl, 1, 1),
            "palmode": bits(control, 21, 20) != 0b10,
            "table 13-7": not bits(control, 9, 9),
            "tft24": bits(control, 26, 25), "tftmap": bits(control, 23, 23),
            "nibmode": bits(control, 22, 22), "rdorder": bits(control, 8, 8),
            "phsvs_on_off": bits(self.word(0x34), 25, 25),
            "acbi": bits(self.word(0x34), 19, 16),
            "spen": bits(self.word(0x38), 31, 31),
            "burst_size": bits(self.word(0x40), 6, 4) > 4,
            "frame_mode or byte order": bits(self.word(0x40), 3, 0),
            "CLKC_ENABLE": self.word(0x6c) != 0b101,
            "CLKC_RESET": self.word(0x70),
            "IRQENABLE_CLEAR": ~(self.word(0x64) | self.word(0x60)) & 0x36f,
        }.items() if wrong]


class Imx25(InMemory):
    """The i.MX21's LCDC, which the i.MX25 has too, at half of a 133 MHz AHB.

    The fields are those of the kernel's and Freescale's own drivers.
    """

    COMPATIBLE, CLOCKS = "fsl,imx25-lcdc-stn", ("ipg", "ahb", "per")
    INPUT_HZ = 66_500_000
    STATUS, MASK, VSYNC, UNDERFLOWS = 0x40, 0x3c, 1 << 1, [1 << 3]
    RGBA = "4/8,4/4,4/0"

    def decode(self):
        size = self.word(0x04)
        panel, across, down = self.read_words(BASE + 0x18, 3)
        width = 16 * bits(size, 25, 20)
        return passive.Raster(
            passive=not bits(panel, 31, 31), colour=bool(bits(panel, 30, 30)),
            bus_bits=1 << bits(panel, 29, 28),
            cp_hz=self.INPUT_HZ / (bits(panel, 5, 0) + 1),
            width=width, row_clocks=width * 3 / 8,
            cp_to_load=bits(across, 15, 8) + 1, load=bits(across, 31, 26) + 1,
            load_to_cp=bits(across, 7, 0) + 2, height=bits(size, 9, 0),
            spare_lines=bits(down, 15, 8) + bits(down, 7, 0),
            load_high=not bits(panel, 22, 22),
            frm_high=not bits(panel, 23, 23),
            data_changes_on="falling" if bits(panel, 21, 21) else "rising")

    def runs(self):
        return bool(self.high("CLOCK"))

    def scanout(self):
        panel = self.word(0x18)
        form = {(4, 0): self.RGBA, (3, 1): "palette"}[bits(panel, 27, 25),
                                                      bits(panel, 18, 17)]
        return self.word(0x00), self.word(0x08) * 4 * 240, form

    def palette(self):
        return self.read_words(BASE + 0x800, 256)

    def faults(self):
        panel = self.word(0x18)
        return [name for name, wrong in {
            "PIXPOL": bits(panel, 24, 24), "REV_VS": bits(panel, 16, 16),
            "SHARP": bits(panel, 6, 6), "offset": self.word(0x24),
            "V_WIDTH": bits(self.word(0x20), 31, 26) != 1,
            "cursor": bits(self.word(0x0c), 31, 30),
            "self-refresh": bits(self.word(0x34), 0, 0),
            "INTCON": bits(self.word(0x38), 0, 0),
            "window": bits(self.word(0x64), 22, 22),
        }.items() if wrong]
