# SPDX-License-Identifier: GPL-2.0
"""The order of supplies, signals and light, and the time between them."""

from collections import defaultdict
from dataclasses import dataclass, field

from .spi import LINES, Receiver

CONTROLS = ("DISP", "REST", "RL", "UD", "VCONT")
RESET_US = 10
LONG_AGO = -10**15


@dataclass
class Wiring:
    """What the board does, where the pins alone do not tell."""

    gated: bool = True
    # Of VDD, DISP and REST, those that are tied high or follow VDD
    strapped: set = field(default_factory=set)
    spi_device_id: int = 0
    # Registers that the board wants otherwise than the datasheet's table
    registers: dict = field(default_factory=dict)


class _Panel:
    def __init__(self, sheet, wiring, frame_us):
        self.sheet, self.wiring, self.frame_us = sheet, wiring, frame_us
        self.now = defaultdict(int, VDD=int("VDD" in wiring.strapped))
        self.changed = defaultdict(lambda: LONG_AGO)
        self.us = 0
        self.spi = Receiver(wiring.spi_device_id)
        self.has_disp = sheet.inputs_need_vdd and "DISP" not in wiring.strapped
        self.signals_need_vdd = wiring.gated or sheet.inputs_need_vdd

    def need(self, pin, value, us=0):
        held = self.us - self.changed[pin]
        state = "on" if value else "off"
        if self.now[pin] != value:
            yield f"{pin} is not {state}"
        elif held < us:
            yield f"{pin} has been {state} for {held} us of {us:.0f}"

    def within(self, pin, us):
        if LONG_AGO < self.changed[pin] < self.us - us:
            yield f"over {us} us have passed since {pin} changed"

    def spi_is_low(self):
        for line in LINES if self.sheet.registers else ():
            yield from self.need(line, 0)

    def rises(self, pin):
        sheet = self.sheet
        if pin in CONTROLS or (pin == "SIGNALS" and self.signals_need_vdd):
            # With no gate, a TFT's signals are not the driver's to delay.
            timed = (pin != "SIGNALS" or self.wiring.gated
                     or bool(sheet.vcont_uv))
            yield from self.need("VDD", 1, sheet.vdd_to_inputs_us * timed)
        if pin == "SIGNALS" and self.wiring.gated and self.now["VDD"]:
            yield from self.within("VDD", sheet.t2_us)
        if pin == "VDD":
            yield from self.need("VDD", 0, sheet.vdd_off_us)
            yield from self.spi_is_low()
        # The bus raises CSB as it adds the device, before any driver can act.
        # Then spi_is_low() sees that the driver has lowered it.
        if pin in ("SCK", "SDI"):
            yield from self.need("VDD", 1, sheet.vdd_to_inputs_us)
        if pin == "REST":
            yield from self.need("REST", 0, RESET_US)
        if pin in ("VCONT", "DISP"):
            yield from self.need("SIGNALS", 1, sheet.between_steps_us)
        if pin == "DISP" and sheet.vcont_uv:
            yield from self.need("VCONT", 1, sheet.between_steps_us)
        if pin == "LIGHT":
            yield from self.picture_is_stable()

    def picture_is_stable(self):
        wait = self.sheet.frames_before_light * self.frame_us
        for pin, counts in (("VDD", True), ("SIGNALS", True),
                            ("VCONT", self.sheet.vcont_uv),
                            ("DISP", self.has_disp)):
            if counts:
                yield from self.need(pin, 1, wait)
        if not self.sheet.registers:
            return
        wanted = {**dict(self.sheet.registers), **self.wiring.registers}
        wrong = [f"R{index:02X}" for index in {**wanted, **self.spi.registers}
                 if self.spi.registers.get(index) != wanted.get(index)]
        if wrong:
            yield f"registers are wrong or unwritten: {' '.join(wrong)}"
        elif self.us - self.spi.written_us < wait:
            yield "the registers have only just been written"

    def falls(self, pin):
        sheet, step = self.sheet, self.sheet.between_steps_us
        if pin in ("VDD", "SIGNALS", "DISP", "REST", "VCONT"):
            yield from self.need("LIGHT", 0)
        if pin == "VCONT":
            yield from self.need("DISP", 0, step)
        if pin == "SIGNALS":
            yield from self.need("VCONT", 0, step)
            yield from self.need("DISP", 0,
                                 sheet.frames_after_disp_low * self.frame_us)
        if pin == "VDD":
            for control in CONTROLS:
                yield from self.need(control, 0)
            yield from self.spi_is_low()
            if self.signals_need_vdd:
                yield from self.need("SIGNALS", 0, step)
            # Only if the signals stopped in this power cycle
            if self.changed["SIGNALS"] > self.changed["VDD"]:
                if not self.now["SIGNALS"]:
                    yield from self.within("SIGNALS", sheet.t3_us)

    def levels(self):
        for switch, pin, limits in (("LIGHT", "LED_UA", self.sheet.led_ua),
                                    ("VCONT", "VCONT_UV", self.sheet.vcont_uv)
                                    ):
            value = self.now[pin]
            if (limits and self.now[switch] and value
                    and not limits[0] <= value <= limits[-1]):
                yield f"{pin} is {value}, outside {limits[0]} to {limits[-1]}"

    def feed(self, edge):
        self.us = edge.us
        yield from (self.rises if edge.value else self.falls)(edge.pin)
        self.now[edge.pin], self.changed[edge.pin] = edge.value, edge.us
        if edge.pin in ("LIGHT", "LED_UA", "VCONT", "VCONT_UV"):
            yield from self.levels()
        if self.sheet.registers:
            awake = self.now["REST"] or "REST" in self.wiring.strapped
            yield from self.spi.feed(edge, self.now, self.now["VDD"] and awake)


def check(sheet, edges, wiring, frame_us, since_us=LONG_AGO):
    """edges are (us, pin, value); those before since_us only set the scene."""
    panel = _Panel(sheet, wiring, frame_us)
    return [f"{edge.us} us: {edge.pin} goes to {edge.value}, but {breach}"
            for edge in edges for breach in panel.feed(edge)
            if edge.us >= since_us]
