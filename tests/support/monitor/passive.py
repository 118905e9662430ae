# SPDX-License-Identifier: GPL-2.0
"""The raster on a colour STN's pins: CP, LOAD and FRM."""

from dataclasses import dataclass

# KCG047QV, sections 5-2 and 11-2: those for 3.3 V are the stricter.
FRAME_HZ = (70, 80)
LEAST_NS = {"tCCL": 100, "tWLPH": 50, "tWLPL": 400, "tCDLD": 60, "tLDCR": 80}
# Ours: each line beyond the panel's rows costs contrast.
SPARE_LINES = 2


@dataclass(frozen=True)
class Raster:
    """Decoded from a controller's registers. Counts are in periods of CP."""

    passive: bool
    colour: bool
    bus_bits: int
    cp_hz: float
    width: int
    row_clocks: float
    cp_to_load: int
    load: int
    load_to_cp: int
    height: int
    spare_lines: int
    load_high: bool
    frm_high: bool
    data_changes_on: str

    @property
    def line_clocks(self):
        return self.row_clocks + self.cp_to_load + self.load + self.load_to_cp

    @property
    def line_hz(self):
        return self.cp_hz / self.line_clocks

    @property
    def frame_hz(self):
        return self.line_hz / (self.height + self.spare_lines)

    @property
    def frame_us(self):
        return 1e6 / self.frame_hz

    def nanoseconds(self):
        clocks = {"tCCL": 1, "tWLPH": self.load,
                  "tWLPL": self.line_clocks - self.load,
                  "tCDLD": self.cp_to_load, "tLDCR": self.load_to_cp}
        return {name: count * 1e9 / self.cp_hz
                for name, count in clocks.items()}


def check(sheet, raster):
    breaches = [f"{name} is false" for name in
                ("passive", "colour", "load_high", "frm_high")
                if not getattr(raster, name)]
    if (raster.width, raster.height) != sheet.pixels:
        breaches.append(f"the picture is {raster.width}x{raster.height}")
    if raster.bus_bits != sheet.data_pins:
        breaches.append(f"the bus has {raster.bus_bits} bits")
    if raster.row_clocks * sheet.data_pins != sheet.pixels[0] * 3:
        breaches.append(f"a row has {raster.row_clocks} clocks")
    if raster.spare_lines > SPARE_LINES:
        breaches.append(f"a frame has {raster.spare_lines} spare lines")
    if not FRAME_HZ[0] <= raster.frame_hz <= FRAME_HZ[1]:
        breaches.append(f"fFRM is {raster.frame_hz:.1f} Hz")
    breaches += [f"{name} is {ns:.0f} ns, under {LEAST_NS[name]}"
                 for name, ns in raster.nanoseconds().items()
                 if ns < LEAST_NS[name]]
    if raster.data_changes_on == sheet.latches_on:
        breaches.append(f"data changes on the {sheet.latches_on} edge, "
                        "on which the panel latches it")
    return breaches
