# SPDX-License-Identifier: GPL-2.0
"""The unmodified mxsfb on the i.MX6UL EVK's own tree, with its overlay.

QEMU's LCDIF and IOMUXC forget what is written to them, so the tree's two
addresses are moved to on-chip RAM.
"""

import tempfile
from pathlib import Path

from imxguest import ImxGuest
from lab import devicetree, pins
from monitor.video import Video
from pl111 import bits
from socrig import SocRig

PADS, BASE = 0x904000, 0x908000
CTRL, CTRL1, TRANSFER_COUNT, NEXT_BUF, VDCTRL0 = 0x00, 0x10, 0x30, 0x50, 0x70
IN_RAM = ('&ocram { status = "disabled"; };'
          f"&iomuxc {{ reg = <{PADS:#x} 0x4000>; }};"
          f"&lcdif {{ reg = <{BASE:#x} 0x4000>; }};")
PIXEL_CLOCK = "lcdif_pix"


class Evk(SocRig, ImxGuest):
    machine, drm = "mcimx6ul-evk", "mxsfb-drm"
    controller = "mxsfb"

    def __init__(self, system, panel, edit="", **options):
        with tempfile.TemporaryDirectory() as work:
            file = devicetree.board(system.kernel.source, "imx6ul-14x14-evk",
                                    Path(work, "board.dtb"))
            devicetree.apply(file, system.overlay(f"imx6ul-evk-{panel}"))
            devicetree.edit(file, IN_RAM + edit)
            super().__init__(file, panel, system.kernel.image,
                             system.initramfs, **options)

    def breaches(self, raster=None):
        # The shift register switches VDD on before any module of ours is
        # loaded, and the SPI bus has raised CSB by then.
        if self.sheet.registers:
            first = pins.times(self.edges(), "VDD", 1)[0]
            self.since_us = max(self.since_us, first + 1)
        return super().breaches(raster)

    def register(self, offset):
        return self.read_words(BASE + offset, 1)[0]

    def raster_edge(self, event, text):
        if event.startswith("clk_") and text == PIXEL_CLOCK:
            return int(event == "clk_enable")

    def video(self):
        flags, lines, line, starts, valid = self.read_words(BASE + VDCTRL0,
                                                            17)[::4]
        if not flags:
            return None
        # DE is driven, and the vertical counts are in lines.
        assert bits(flags, 28, 28) and bits(flags, 21, 20) == 0b11
        width = bits(valid, 17, 0)
        height = bits(self.register(TRANSFER_COUNT), 31, 16)
        h_start, v_start = bits(starts, 27, 16), bits(starts, 15, 0)
        return Video(
            clock_hz=int(self.run(
                f"cat /sys/kernel/debug/clk/{PIXEL_CLOCK}/clk_rate")),
            width=width, h_sync=bits(line, 31, 18), h_start=h_start,
            h_front=bits(line, 17, 0) - h_start - width,
            height=height, v_sync=bits(flags, 17, 0), v_start=v_start,
            v_front=lines - v_start - height,
            v_sync_low=not bits(flags, 27, 27),
            h_sync_low=not bits(flags, 26, 26),
            data_changes_on="rising" if bits(flags, 25, 25) else "falling",
            de_high=bool(bits(flags, 24, 24)))

    def bus_width(self):
        return (16, 8, 18, 24)[bits(self.register(CTRL), 11, 10)]

    def frame(self):
        """The frame buffer's address, and the bytes in a pixel."""
        size = {(0, 0xf): 2, (3, 0x7): 4}
        return self.register(NEXT_BUF), size[
            bits(self.register(CTRL), 9, 8),
            bits(self.register(CTRL1), 19, 16)]

    def data_lines(self, pixel):
        """Blue is on the lowest lines; each colour keeps its top bits."""
        widths = {16: (5, 6, 5), 18: (6, 6, 6), 24: (8, 8, 8), 32: (8, 8, 8)}
        lines = line = 0
        for stored, sent in zip(widths[8 * self.frame()[1]],
                                widths[self.bus_width()]):
            pixel, colour = divmod(pixel, 1 << stored)
            lines |= colour << sent >> stored << line
            line += sent
        return lines

    def pad_registers(self, soc, pads):
        """For each pad, its mode and whether it is pulled down."""
        words = self.read_words(PADS, 0x500 // 4)
        return {pad: (words[pad // 4] & 15,
                      soc.pulled_down(words[soc.config_registers[pad] // 4]))
                for pad in pads}
