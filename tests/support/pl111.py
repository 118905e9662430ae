# SPDX-License-Identifier: GPL-2.0
"""What the PL111's registers put on its pins (ARM DDI 0293)."""

from monitor import passive
from monitor.video import Video

BASE = 0x10020000
# The board's oscillator, as its configuration bus reports it
CLOCK_RATE = "/sys/kernel/debug/clk/clcdclk/clk_rate"


def bits(word, high, low):
    return word >> low & (1 << high - low + 1) - 1


def registers(board):
    """The three timing registers and the input clock in Hz."""
    return (*board.read_words(BASE, 3), int(board.run(f"cat {CLOCK_RATE}")))


def pixel_clock_hz(timing2, input_hz):
    divider = bits(timing2, 31, 27) << 5 | bits(timing2, 4, 0)
    return input_hz if bits(timing2, 26, 26) else input_hz / (divider + 2)


def video(board):
    """The TFT raster that was last programmed, or None."""
    timing0, timing1, timing2, input_hz = registers(board)
    if not timing0:
        return None
    h_sync, v_sync = bits(timing0, 15, 8) + 1, bits(timing1, 15, 10) + 1
    return Video(
        clock_hz=pixel_clock_hz(timing2, input_hz),
        width=16 * (bits(timing0, 7, 2) + 1), h_sync=h_sync,
        h_start=h_sync + bits(timing0, 31, 24) + 1,
        h_front=bits(timing0, 23, 16) + 1,
        height=bits(timing1, 9, 0) + 1, v_sync=v_sync,
        v_start=v_sync + bits(timing1, 31, 24), v_front=bits(timing1, 23, 16),
        v_sync_low=bool(bits(timing2, 11, 11)),
        h_sync_low=bool(bits(timing2, 12, 12)),
        data_changes_on="falling" if bits(timing2, 13, 13) else "rising",
        de_high=not bits(timing2, 14, 14))


def decode_passive(words, input_hz):
    """The passive raster of the registers, from the first to LCDControl."""
    timing0, timing1, timing2, control = *words[:3], words[6]
    return passive.Raster(
        passive=not bits(control, 5, 5), colour=not bits(control, 4, 4),
        bus_bits=16 if bits(control, 7, 7) else 8,
        cp_hz=pixel_clock_hz(timing2, input_hz),
        width=16 * (bits(timing0, 7, 2) + 1),
        row_clocks=bits(timing2, 25, 16) + 1,
        cp_to_load=bits(timing0, 23, 16) + 1, load=bits(timing0, 15, 8) + 1,
        load_to_cp=bits(timing0, 31, 24) + 1, height=bits(timing1, 9, 0) + 1,
        spare_lines=(bits(timing1, 15, 10) + 1 + bits(timing1, 23, 16)
                     + bits(timing1, 31, 24)),
        load_high=not bits(timing2, 12, 12),
        frm_high=not bits(timing2, 11, 11),
        data_changes_on="falling" if bits(timing2, 13, 13) else "rising")


def passive_raster(board):
    """The length of the STN's frame in us, and its raster's breaches."""
    words = board.read_words(BASE, 7)
    if not words[0]:
        return 0, []
    raster = decode_passive(words, registers(board)[-1])
    return raster.frame_us, passive.check(board.sheet, raster)
