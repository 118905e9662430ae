# SPDX-License-Identifier: GPL-2.0
"""A shipped overlay under a SoC's own display driver, with the monitor on."""

import functools
import re
import struct
import tempfile
from pathlib import Path

import project
import rig
from boards import pads, wiring
from boards.trees import Trees
from lab import kernel
from lab.fdt import Tree
from lab.pins import Edge
from lab.traced import TRACING
from monitor import idle

# The names of the state and of the device; each follows a list_head.
PAD_STATES = ("p:pads pinctrl_select_state state=+0(+8(%r1)):string "
              "device=+0(+0(+8(%r0))):string")
EVENTS = ("gpio_value", "pwm_apply", "clk_enable", "clk_disable")
COMMAND_LINE = (
    # Supplies are set up before the shell starts.
    f"trace_buf_size=4M trace_event={','.join(EVENTS)} "
    # A late hotplug event from DRM's polling would unblank the console.
    "drm_kms_helper.poll=0")
REGISTER_5, LATCH_RISING = 5, 1 << 10


@functools.cache
def _soc(machine):
    with tempfile.TemporaryDirectory() as work:
        return pads.of_board(
            Trees(kernel.source(project.KERNELS[0]), Path(work)),
            "beaglebone" if machine == "vexpress-a9" else "imx6ul-evk")


class SocRig(rig.Watched):
    """Boots with only lcd-model loaded; 'coldplug' loads the rest.

    A subclass has the machine, and decodes its controller: video(), frame(),
    data_lines(), pad_registers() and raster_edge(). With plain, the kernel
    has its default command line, and the trace starts with the shell.
    """

    machine, qemu, probes = "", (), ()
    gates = ("PADS",)

    def __init__(self, file, panel, image, initramfs, model=True, append="",
                 plain=False):
        self.tree = Tree(file)
        self.watch(panel)
        if self.tree.labels["lcd_input"].cells("pclk-sample") == [0]:
            self.latches_on = "falling"
            self.wiring.registers[REGISTER_5] = (
                dict(self.sheet.registers)[REGISTER_5] & ~LATCH_RISING)
        self.lines = wiring.control_lines(self.tree)
        super().__init__(
            image, initramfs, file, machine=self.machine, qemu=self.qemu,
            append=append if plain else f"{COMMAND_LINE} {append}",
            plain=plain)
        if plain:
            self.run(f"echo 4096 > {TRACING}/buffer_size_kb && "
                     f"echo {' '.join(EVENTS)} > {TRACING}/set_event")
        self.run("modprobe drm" + " && modprobe lcd-model" * model)
        for probe in (PAD_STATES, *self.probes):
            self.run(f"echo '{probe}' >> {TRACING}/kprobe_events")
        self.run(f"echo 1 > {TRACING}/events/kprobes/enable")

    @functools.cached_property
    def _gpio_pins(self):
        """The panel's pin for each GPIO number in the trace."""
        bases = {}
        for heading, base in self._gpio_bases().items():
            chip = heading.partition(":")[0]
            node = self.run(f"readlink -f /sys/bus/gpio/devices/{chip}/of_node"
                            )
            bases[node.partition("/base")[2]] = base
        return {bases[self.tree.labels[label].path] + int(line): pin
                for pin, name in self.lines.items()
                for label, line in [name.split()] if label[:4] == "gpio"}

    def _writes(self):
        vdd_active_low = self.tree.labels["lcd_vdd"].cells("gpio")[2]
        for us, event, text in self._events():
            if event == "gpio_value" and " set " in text:
                number, _, value = text.split()
                if pin := self._gpio_pins.get(int(number)):
                    flip = pin == "VDD" and vdd_active_low
                    yield Edge(us, pin, int(value) ^ flip)
            elif event == "pwm_apply":
                duty = int(re.search(r"duty_cycle=(\d+)", text)[1])
                duty *= "enabled=1" in text
                yield Edge(us, "DUTY_NS", duty)
                yield Edge(us, "LIGHT", int(duty > 0))
            elif event == "pads" and re.search(r'="(panel|spi\d+\.)', text):
                yield Edge(us, "PADS", int('"default"' in text))
            elif (running := self.raster_edge(event, text)) is not None:
                yield Edge(us, "CLOCK", running)

    def pads(self, soc):
        """The function that each of the panel's pads has now, and its pull."""
        owned = soc.states(self.tree, self.tree.labels["lcd_panel"])["default"]
        now = self.pad_registers(soc, [setting.pad for setting in owned])
        return {soc.place(pad): (soc.function(pad, mode), pulled_down)
                for pad, (mode, pulled_down) in now.items()}

    def idle_drives(self):
        """What the GPIO banks' registers put on each LCD pad that is idle."""
        drives, banks = {}, {}
        for place, name in wiring.idle_lines(self.tree,
                                             _soc(self.machine)).items():
            label, line = name.split()
            if label not in banks:
                # In both kinds of bank: the levels, and then the directions
                banks[label] = self.read_words(
                    self.tree.labels[label].cells("reg")[0], 2)
            level, output = (word >> int(line) & 1 for word in banks[label])
            drives[place] = ("low", "high")[level] if output else None
        return drives

    def breaches(self, raster=None):
        return super().breaches(raster) + idle.check(self.idle_drives())

    def pixel(self, x):
        """The bits of a pixel of the top row, as the controller reads them."""
        address, size = self.frame()
        start, skip = divmod(address + x * size, 4)
        memory = struct.pack("<2I", *self.read_words(4 * start, 2))
        return int.from_bytes(memory[skip:skip + size], "little")

    def colours(self, columns, soc):
        """What the panel's red, green and blue pins get, scaled to 8 bits.

        The way is: frame buffer, data lines, pads as their registers have
        them, and the wires of the manual's table.
        """
        wires = {place: signal for signal, place in
                 wiring.places(self.tree, soc).items()}
        reaches = {function: wires.get(place)
                   for place, (function, _) in self.pads(soc).items()}
        lowest = 8 - self.sheet.data_pins // 3
        for x in columns:
            lines = self.data_lines(self.pixel(x))
            high = {reaches.get(f"DATA{n}") for n in range(24)
                    if lines >> n & 1}
            yield tuple(sum(1 << bit for bit in range(lowest, 8)
                            if f"{colour}{bit}" in high) for colour in "RGB")
