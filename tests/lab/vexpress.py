# SPDX-License-Identifier: GPL-2.0
"""The lab's board: board/vexpress.dtso, booted, with its pins traced."""

import tempfile
from pathlib import Path
from typing import Iterator, Optional

from . import devicetree
from .build import System
from .fdt import Tree
from .pins import Edge
from .traced import TRACING, Traced

# The latch's outputs, as the overlay wires them.
LATCH_ADDRESS, PADS_ADDRESS = 0x48000000, 0x48000010
LATCH = ("VDD", "BUFFER", "DISP", "REST", "RL", "UD", "LIGHT", "VCONT", "SCK",
         "SDI", "CSB", "LEVEL0", "LEVEL1", "LEVEL2")
PIXEL_CLOCK = "clcdclk"

# Whether the timeout had passed would depend on the host's pace, and the PL111
# driver leaves DRM's polling behind on unbind.
OPTIONS = "deferred_probe_timeout=-1 drm_kms_helper.poll=0"


def merged(system: System, panel: str, target: Path, edit: str = "") -> Path:
    """The board's tree with a panel's overlay, and then edit."""
    devicetree.board(system.kernel.source, "vexpress-v2p-ca9", target)
    devicetree.apply(target, system.overlay(f"vexpress-{panel}"))
    if edit:
        devicetree.edit(target, edit)
    return target


class Vexpress(Traced):
    """Boots with no module loaded; 'coldplug' in the guest loads them all.

    edit is device-tree source that changes the board after the overlay.
    """

    def __init__(self, system: System, panel: str, edit: str = "", *,
                 cpus: int = 1, append: str = "", plain: bool = False,
                 initramfs: Optional[Path] = None) -> None:
        with tempfile.TemporaryDirectory() as work:
            tree = merged(system, panel, Path(work, "board.dtb"), edit)
            self._read_wiring(tree)
            super().__init__(system.kernel.image,
                             initramfs or system.initramfs, tree, cpus=cpus,
                             append=append if plain else f"{OPTIONS} {append}",
                             plain=plain)
        self.latch_base = -1
        if cpus > 1:
            # QEMU starts the second CPU from code that it leaves in the SRAM.
            self.run(f"devmem {LATCH_ADDRESS} 32 0; "
                     f"devmem {PADS_ADDRESS} 32 0")
        # pinctrl-single has no tracepoint, so probe its register write: the
        # store follows one barrier instruction.
        self.run(f"(cd {TRACING} && echo 4096 > buffer_size_kb && "
                 "echo 'p:pads pcs_writel+4 v=%r0:u32' > kprobe_events && "
                 "echo pads gpio_value clk_enable clk_disable > set_event)")

    def _read_wiring(self, file: Path) -> None:
        labels = Tree(file).labels

        def cells(label: str, name: str) -> list[int]:
            return labels[label].cells(name) if label in labels else []

        self.gates = [gate for gate, name in (
            ("PADS", "pinctrl-2"), ("BUFFER", "buffer-enable-gpios"),
        ) if cells("lcd_panel", name)]
        self._levels = {}
        for pin, label in (("LED_UA", "lcd_light"), ("VCONT_UV", "lcd_vcont")):
            if states := cells(label, "states"):
                self._levels[pin] = dict(zip(states[1::2], states[::2]))

    def _pin_writes(self) -> Iterator[Edge]:
        for us, event, text in self._events():
            words = text.split()
            if event == "pads":
                yield Edge(us, "PADS", int(text.rpartition("=")[2]))
            elif event.startswith("clk_") and words == [PIXEL_CLOCK]:
                yield Edge(us, "CLOCK", int(event == "clk_enable"))
            elif event == "gpio_value" and words[1] == "set":
                line = int(words[0]) - self.latch_base
                if self.latch_base >= 0 and 0 <= line < len(LATCH):
                    yield Edge(us, LATCH[line], int(words[2]))
            elif event == "tracing_mark_write":
                yield Edge(us, words[0], int(words[1]))

    def _writes(self) -> Iterator[Edge]:
        if self.running and self.latch_base < 0:
            for chip, base in self._gpio_bases().items():
                if f"{LATCH_ADDRESS:x}" in chip:
                    self.latch_base = base
        now = dict.fromkeys(LATCH, 0)
        for write in self._pin_writes():
            now[write.pin] = write.value
            yield write
            if write.pin == "LEVEL2":
                # The last of three writes, which the source takes as one.
                state = sum(now[f"LEVEL{bit}"] << bit for bit in range(3))
                for pin, levels in self._levels.items():
                    yield Edge(write.us, pin, levels[state])

    def shut_down(self, command: str) -> str:
        """Run 'reboot' or 'poweroff', and trace it through the console."""
        self.edges()
        console = self.run_last(
            "echo 1 > /proc/sys/kernel/tracepoint_printk; dmesg -n 8; "
            f"{command} -f")
        self._trace += console
        return console
