# SPDX-License-Identifier: GPL-2.0
"""The monitor must be able to fail, on each of its rules."""

from dataclasses import replace

import pytest

from datasheets import PANELS
from lab.pins import Edge
from monitor import sequence, video
from rig import BLANK, panel_dpi

PANEL_DPI = panel_dpi(9_000_000, (480, 5, 4, 36), (272, 8, 2, 6))


def test_panel_dpi_fails_on_the_same_board(boot):
    board = boot("tcg043wq", PANEL_DPI, watched=False)
    board.run(f"coldplug && {BLANK} && sleep 2")
    assert "panel_simple" in board.run("lsmod")
    found = "\n".join(board.breaches())
    assert "SIGNALS goes to 1, but VDD is not on" in found
    assert "LIGHT goes to 1, but DISP has been on for" in found


def spi(ms, registers):
    """A trace's words for register writes, with no time between them."""
    frames = [f"{start << 16 | word:024b}" for index, value in registers
              for start, word in ((0x70, index), (0x72, value))]
    return "".join(
        f"CSB=0@{ms} " + "".join(f"SDI={bit}@{ms} SCK=1@{ms} SCK=0@{ms} "
                                 for bit in frame) + f"CSB=1@{ms} "
        for frame in frames)


# Pin=value@millisecond, with frames of 10 ms. Each wait is the least allowed.
RIGHT = {
    "tcg043wq": "LED_UA=100000@0 VDD=1@0 SIGNALS=1@1 DISP=1@1 LIGHT=1@101 "
                "LIGHT=0@200 DISP=0@200 SIGNALS=0@250 VDD=0@250",
    "tcg057vg": "VDD=1@0 UD=1@1 SIGNALS=1@50 LIGHT=1@70 LIGHT=0@80 "
                "SIGNALS=0@80 UD=0@80 VDD=0@1080",
    "tcg035qv": "CSB=1@0 CSB=0@0 VDD=1@0 CSB=1@1 SIGNALS=1@1 REST=1@2 "
                + spi(3, PANELS["tcg035qv"].registers)
                + "LIGHT=1@103 LIGHT=0@200 REST=0@200 SIGNALS=0@200 "
                "CSB=0@200 VDD=0@200 VDD=1@300",
    "kcg047qv": "VCONT_UV=2800000@0 VDD=1@0 SIGNALS=1@20 VCONT=1@40 DISP=1@60 "
                "LIGHT=1@80 LIGHT=0@90 DISP=0@90 VCONT=0@110 SIGNALS=0@130 "
                "VDD=0@150",
}


def breaches(panel, trace):
    edges = []
    for word in trace.split():
        pin, value, ms = word.replace("@", "=").split("=")
        edges.append(Edge(round(float(ms) * 1000), pin, int(value)))
    return sequence.check(PANELS[panel], edges, sequence.Wiring(), 10_000)


@pytest.mark.parametrize("panel, right, wrong, words", [
    ("tcg043wq", "SIGNALS=1@1", "SIGNALS=1@0.9", "VDD has been on for 900"),
    ("tcg043wq", "LIGHT=1@101", "LIGHT=1@100", "has been on for 99000"),
    ("tcg043wq", "LIGHT=0@200", "", "LIGHT is not off"),
    ("tcg043wq", "SIGNALS=0@250", "SIGNALS=0@249", "DISP has been off for"),
    ("tcg043wq", "SIGNALS=0@250", "", "SIGNALS is not off"),
    ("tcg043wq", "100000", "100001", "LED_UA is 100001"),
    ("tcg043wq", "100000", "14999", "LED_UA is 14999"),
    ("tcg057vg", "SIGNALS=1@50", "SIGNALS=1@51", "over 50000 us"),
    ("tcg057vg", "VDD=0@1080", "VDD=0@1081", "over 1000000 us"),
    ("tcg057vg", "UD=0@80", "", "UD is not off"),
    ("tcg035qv", "SCK=1@3", "", "has 23 clocks"),
    ("tcg035qv", "SDI=0@3", "SDI=1@3", "starts with F0"),
    ("tcg035qv", "LIGHT=1", "REST=0@4 REST=1@5 LIGHT=1", "unwritten: R01"),
    ("tcg035qv", "REST=1@2", "REST=0@2 REST=1@2.009", "REST has been off"),
    ("tcg035qv", "LIGHT=1@103", "LIGHT=1@102", "only just been written"),
    ("tcg035qv", "CSB=0@0", "", "VDD goes to 1, but CSB is not off"),
    ("tcg035qv", "CSB=0@200", "", "VDD goes to 0, but CSB is not off"),
    ("tcg035qv", "CSB=0@200", "CSB=0@200 SCK=1@200", "SCK is not off"),
    ("tcg035qv", "CSB=0@200", "CSB=0@200 SDI=1@200", "SDI is not off"),
    ("tcg035qv", "VDD=1@300", "SCK=1@250", "SCK goes to 1, but VDD is not"),
    ("tcg035qv", "VDD=1@300", "VDD=1@299", "VDD has been off for 99000"),
    ("kcg047qv", "SIGNALS=1@20", "", "VCONT goes to 1, but SIGNALS is not"),
    ("kcg047qv", "DISP=1@60", "DISP=1@59", "VCONT has been on for"),
    ("kcg047qv", "VCONT=0@110", "", "SIGNALS goes to 0, but VCONT is not"),
    ("kcg047qv", "VCONT=0@110", "VCONT=0@109", "DISP has been off for"),
    ("kcg047qv", "VDD=0@150", "VDD=0@149", "SIGNALS has been off for"),
    ("kcg047qv", "2800000", "2800001", "VCONT_UV is 2800001"),
])
def test_a_wrong_trace_fails(panel, right, wrong, words):
    assert breaches(panel, RIGHT[panel]) == []
    assert words in "\n".join(
        breaches(panel, RIGHT[panel].replace(right, wrong, 1)))


@pytest.mark.parametrize("field, value, words", [
    ("clock_hz", 22_659_999, "clock_hz"), ("clock_hz", 27_000_000, "line_ns"),
    ("width", 656, "656x480"), ("h_sync", 1, "h_sync"),
    ("h_start", 144, "h_start"), ("h_front", 25, "line_clocks"),
    ("v_sync", 1, "v_sync"), ("v_start", 35, "v_start"),
    ("v_front", 47, "frame_lines"), ("h_sync_low", False, "h_sync_low"),
    ("de_high", False, "de_high"), ("data_changes_on", "falling", "latches"),
])
def test_a_wrong_raster_fails(field, value, words):
    sheet = PANELS["tcg057vg"]
    right = video.Video(25_180_000, 640, 64, 104, 56, 480, 2, 34, 11, True,
                        True, True, "rising")
    assert video.check(sheet, right) == []
    assert words in "\n".join(
        video.check(sheet, replace(right, **{field: value})))


@pytest.mark.parametrize("start, passes", [(32, False), (33, True),
                                           (35, True), (36, False)])
def test_a_v_start_that_was_warned_of(start, passes):
    seen = video.Video(25_180_000, 640, 64, 104, 56, 480, 2, start, 11, True,
                       True, True, "rising")
    assert (video.check(PANELS["tcg057vg"], seen, warned=True) == []) == passes
