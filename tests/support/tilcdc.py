# SPDX-License-Identifier: GPL-2.0
"""The unmodified tilcdc and a BeagleBone overlay, on the lab's SRAM.

Registers are decoded as in chapter 13 of the AM335x reference manual.
"""

import tempfile
from pathlib import Path

from lab import devicetree
from lab.host import run
from monitor.video import Video
from pl111 import CLOCK_RATE, bits
from socrig import SocRig

PADS, BASE = 0x48000800, 0x48001000
CTRL, RASTER_CTRL, TIMING_0, FB0_BASE = 0x04, 0x28, 0x2c, 0x44
# The ID register, without which the driver takes it for an older controller
QEMU = ("-device", f"loader,addr={BASE:#x},data=0x4f201000,data-len=4")

# In 24-bit mode, the bit of the pixel that is on DATA0, DATA1 and so on
SCATTERED = (*range(19, 24), *range(10, 16), *range(3, 8),
             18, 2, 17, 9, 1, 16, 8, 0)


def tree(source, overlay, target, edit=""):
    """Make the machine's tree, for any kernel; boot it with QEMU's options."""
    stand_in = target.with_suffix(".dtbo")
    run("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-o", stand_in,
        Path(__file__).with_name("beaglebone-stand-in.dtso"))
    devicetree.board(source, "vexpress-v2p-ca9", target)
    devicetree.apply(target, stand_in, overlay)
    if edit:
        devicetree.edit(target, edit)
    return target


class BeagleBone(SocRig):
    """Give image and initramfs to boot another kernel than the system's.

    If that has no lcd-model, give model=False: tilcdc then lights the panel
    all the same, but logs a timeout for each interrupt that it waits for.
    """

    machine, qemu, drm = "vexpress-a9", QEMU, "tilcdc"
    controller = "tilcdc"
    # tilcdc calls these as it starts and stops the raster.
    probes = ("p:started drm_crtc_vblank_on", "p:stopped drm_crtc_vblank_off")

    def __init__(self, system, panel, edit="", *, overlay=None, image=None,
                 initramfs=None, **options):
        with tempfile.TemporaryDirectory() as work:
            file = tree(system.kernel.source,
                        overlay or system.overlay(f"beaglebone-{panel}"),
                        Path(work, "board.dtb"), edit)
            super().__init__(file, panel, image or system.kernel.image,
                             initramfs or system.initramfs, **options)
        if self.sheet.registers:
            self.lines.update(SCK="gpio3 14", SDI="gpio3 16", CSB="gpio3 17")

    def register(self, offset):
        return self.read_words(BASE + offset, 1)[0]

    def raster_edge(self, event, text):
        return {"started": 1, "stopped": 0}.get(event)

    def video(self):
        timing0, timing1, timing2 = self.read_words(BASE + TIMING_0, 3)
        if not timing0:
            return None
        assert bits(self.register(RASTER_CTRL), 7, 7), "not in TFT mode"
        # The syncs change with the data unless told to take the other edge.
        assert bits(timing2, 25, 24) == 0b10
        h_sync = (bits(timing2, 30, 27) << 6 | bits(timing0, 15, 10)) + 1
        h_back = (bits(timing2, 5, 4) << 8 | bits(timing0, 31, 24)) + 1
        v_sync = bits(timing1, 15, 10) + 1
        return Video(
            clock_hz=(int(self.run(f"cat {CLOCK_RATE}"))
                      / bits(self.register(CTRL), 15, 8)),
            width=16 * ((bits(timing0, 3, 3) << 6 | bits(timing0, 9, 4)) + 1),
            h_sync=h_sync, h_start=h_sync + h_back,
            h_front=(bits(timing2, 1, 0) << 8 | bits(timing0, 23, 16)) + 1,
            height=(bits(timing2, 26, 26) << 10 | bits(timing1, 9, 0)) + 1,
            v_sync=v_sync, v_start=v_sync + bits(timing1, 31, 24),
            v_front=bits(timing1, 23, 16),
            v_sync_low=bool(bits(timing2, 20, 20)),
            h_sync_low=bool(bits(timing2, 21, 21)),
            data_changes_on="falling" if bits(timing2, 22, 22) else "rising",
            de_high=not bits(timing2, 23, 23))

    def frame(self):
        """The frame buffer's address, and the bytes in a pixel."""
        size = {0b00: 2, 0b01: 3, 0b11: 4}
        return (self.register(FB0_BASE),
                size[bits(self.register(RASTER_CTRL), 26, 25)])

    def data_lines(self, pixel):
        if self.frame()[1] == 2:
            return pixel
        return sum((pixel >> bit & 1) << line
                   for line, bit in enumerate(SCATTERED))

    def pad_registers(self, soc, pads):
        """For each pad, its mode and whether it is pulled down."""
        words = self.read_words(PADS, 0x238 // 4)
        return {pad: (words[pad // 4] & 7, not words[pad // 4] & 0x18)
                for pad in pads}
