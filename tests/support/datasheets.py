# SPDX-License-Identifier: GPL-2.0
"""Kyocera's figures, and the waits of the manual's panel pages.

Nothing here comes from the drivers. Ranges include both ends.
"""

import math
from dataclasses import dataclass, replace

ANY = (1, 10**9)


@dataclass(frozen=True)
class Datasheet:
    compatible: str
    pixels: tuple
    size_mm: tuple
    data_pins: int
    # Typical: clock in Hz, clocks in a line, lines in a frame
    typical: tuple = ()
    clock_hz: tuple = ANY
    line_clocks: tuple = ANY
    line_ns: tuple = ANY
    h_sync: tuple = ANY
    h_start: tuple = ANY
    h_front: tuple = ANY
    frame_lines: tuple = ANY
    v_sync: tuple = ANY
    v_start: tuple = ANY
    v_front: tuple = ANY
    # What the manual tolerates where the driver has warned of it
    v_start_warned: tuple = ()
    latches_on: str = "falling"
    inputs_need_vdd: bool = False
    # Even from, rated, absolute maximum
    led_ua: tuple = (15_000, 60_000, 100_000)
    vcont_uv: tuple = ()
    # Least times
    vdd_to_inputs_us: int = 1000
    frames_before_light: int = 2
    frames_after_disp_low: int = 0
    between_steps_us: int = 0
    vdd_off_us: int = 100_000
    # Greatest times
    t2_us: float = math.inf
    t3_us: float = math.inf
    registers: tuple = ()


_VGA = Datasheet(
    compatible="kyo,tcg057vglcs-h50", pixels=(640, 480), size_mm=(115, 86),
    data_pins=18, typical=(25_180_000, 800, 525),
    clock_hz=(22_660_000, 27_690_000), line_clocks=(770, 850),
    line_ns=(30_000, ANY[1]), h_sync=(2, 200), h_start=(44, 104),
    frame_lines=(515, 560), v_sync=(2, 34), v_start=(34, 34),
    v_start_warned=(33, 35), t2_us=50_000, t3_us=1_000_000)

PANELS = {
    "tcg043wq": Datasheet(
        compatible="kyo,tcg043wqlbaann-gn50", pixels=(480, 272),
        size_mm=(95, 54), data_pins=24, typical=(9_000_000, 525, 288),
        clock_hz=(5_000_000, 12_000_000), line_clocks=(520, 800),
        line_ns=(55_000, 65_000), h_start=(36, 255), h_front=(4, 65),
        frame_lines=(277, 400), v_start=(3, 31), v_front=(2, 97),
        inputs_need_vdd=True, frames_before_light=10,
        frames_after_disp_low=5),
    "tcg057vg": _VGA,
    # A start of at most the line less 664 is a front porch of at least 24.
    "tcg104vg": replace(
        _VGA, compatible="kyo,tcg104vglabann-an50", size_mm=(211, 158),
        h_start=(44, ANY[1]), h_front=(24, ANY[1])),
    "tcg035qv": Datasheet(
        compatible="kyo,tcg035qvlpdann-gn50", pixels=(320, 240),
        size_mm=(71, 53), data_pins=24, typical=(6_500_000, 408, 262),
        clock_hz=(3_250_000, 10_000_000), h_start=(68, 68), v_start=(18, 18),
        latches_on="rising", led_ua=(5_000, 15_000, 30_000),
        frames_before_light=10, registers=tuple(
            (int(entry[:2], 16), int(entry[3:], 16)) for entry in """
            01=7300 02=0200 03=6464 04=04C7 05=F444 06=E860 08=06FF 0A=4008
            0B=D400 0D=422C 0E=2D00 0F=0000 16=9F80 17=2212 1E=006D 30=0001
            31=0105 32=0000 33=0102 34=0707 35=0206 36=0607 37=0201 3A=1400
            3B=1400""".split())),
    "kcg047qv": Datasheet(
        compatible="kyo,kcg047qv1aa-g700", pixels=(320, 240), size_mm=(96, 72),
        data_pins=8, inputs_need_vdd=True, led_ua=(),
        vcont_uv=(800_000, 2_800_000), vdd_to_inputs_us=20_000,
        between_steps_us=20_000),
}

TFTS = [name for name, sheet in PANELS.items() if sheet.typical]
