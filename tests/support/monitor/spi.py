# SPDX-License-Identifier: GPL-2.0
"""The TCG035QV's serial port, as the panel hears it."""

LINES = ("CSB", "SCK", "SDI")


class Receiver:
    """Keeps the registers, and loses them in reset and without VDD."""

    def __init__(self, device_id):
        self.start_byte = 0x70 | device_id << 2
        self.registers = {}
        self.index = None
        self.bits = None
        self.written_us = 0

    def feed(self, edge, now, listening):
        """Take an edge; now has every pin's level. Yields breaches."""
        if not listening:
            self.registers, self.index, self.bits = {}, None, None
        elif edge.pin == "CSB" and not edge.value:
            self.bits = ""
        elif self.bits is None:
            pass
        elif edge.pin == "SCK" and edge.value:
            self.bits += str(now["SDI"])
        elif edge.pin == "CSB":
            bits, self.bits = self.bits, None
            yield from self._frame(bits, edge.us)

    def _frame(self, bits, us):
        if not bits:
            return
        if len(bits) != 24:
            yield f"an SPI frame has {len(bits)} clocks"
            return
        start, word = divmod(int(bits, 2), 1 << 16)
        if start == self.start_byte:
            self.index = word
        elif start == self.start_byte | 2 and self.index is not None:
            self.registers[self.index] = word
            self.written_us = us
        else:
            yield f"an SPI frame starts with {start:02X}"
