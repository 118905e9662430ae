# SPDX-License-Identifier: GPL-2.0
"""What each STN controller module writes, held against the datasheet."""

import re
from dataclasses import replace

import pytest

from datasheets import PANELS
from lab import pins
from monitor import passive
from rig import BLANK, NO_CONSOLE, UNBLANK
from stn_controllers import (NODE, STN, Am335x, Imx25, Pl111, controller_log,
                             fixed_clock)

PAGE = 320 * 240
RUNTIME_PM = "cat /sys/class/graphics/fb0/device/power/runtime_status"
# The test card's: 3 bits of red, 3 of green and 2 of blue, cut to 4 bits each
CARD_PALETTE = [(i >> 5) * 0xffff // 7 >> 12 << 8
                | (i >> 2 & 7) * 0xffff // 7 >> 12 << 4
                | (i & 3) * 5 for i in range(256)]

each_controller = pytest.mark.parametrize("kind", [Am335x, Imx25, Pl111])


@each_controller
def test_registers(boot, kind):
    board = boot(STN, kind=kind)
    shown = board.run(f"coldplug && {NO_CONSOLE} && fbset -i")
    assert board.lit() and board.runs() and board.faults() == []
    assert board.run(RUNTIME_PM) == "active"
    raster = board.decode()
    assert passive.check(board.sheet, raster) == []
    assert raster.frame_hz == pytest.approx(75, abs=0.05)
    khz, hz = re.search(r"H: (\S+) kHz, V: (\S+) Hz", shown).groups()
    assert float(khz) == pytest.approx(raster.line_hz / 1000, abs=0.001)
    assert float(hz) == pytest.approx(raster.frame_hz, abs=0.002)
    assert f"rgba {kind.RGBA},0/0" in shown

    start = int(re.search(r"Address +: (\w+)", shown)[1], 16)
    assert board.scanout() == (start, 2 * PAGE, kind.RGBA)
    board.pan("stn-client flip")
    assert board.scanout() == (start + 2 * PAGE, 2 * PAGE, kind.RGBA)
    assert board.after("fbset -depth 8 && test-card") == CARD_PALETTE
    assert "rgba 8/0,8/0,8/0,0/0" in board.run("fbset")
    board.pan("echo 0,240 > /sys/class/graphics/fb0/pan")
    assert board.scanout() == (start + PAGE, PAGE, "palette")
    assert board.decode() == raster and board.faults() == []

    board.run(BLANK)
    assert not board.runs() and board.powered() == set()
    assert board.word(kind.MASK) == 0
    assert board.run(RUNTIME_PM) == "suspended"

    # A suspended controller may lose its registers.
    board.scramble()
    assert board.after(UNBLANK) == CARD_PALETTE
    assert board.scanout() == (start + PAGE, PAGE, "palette")
    assert board.decode() == raster and board.faults() == []
    assert controller_log(board) == []


@each_controller
def test_interrupts(boot, system, kind):
    board = boot(STN, kind=kind)
    board.run("coldplug")
    assert board.word(kind.MASK) == sum(kind.UNDERFLOWS)

    # Under KASAN, starting the programs takes part of that time.
    pause = 0.02 if system.kernel.debug else 0.05
    waited = board.run(f"stn-client vsync 1 & sleep {pause}; "
                       f"{board.interrupt(kind.VSYNC)}; wait $!")
    assert 30 < int(waited) < 100
    assert board.word(kind.MASK) == sum(kind.UNDERFLOWS)

    for starts, event in enumerate(kind.UNDERFLOWS, 2):
        board.run(f"{board.interrupt(event)}; sleep 2")
        assert len(pins.times(board.edges(), "VCONT", 1)) == starts
        assert board.lit() and board.runs()
        assert board.word(kind.MASK) == sum(kind.UNDERFLOWS)
    assert set(controller_log(board)) == {"FIFO underflow; restarting"}

    assert "timed out" in board.attempt("stn-client vsync 1")[1]
    assert board.word(kind.MASK) == kind.VSYNC + sum(kind.UNDERFLOWS)
    assert int(board.run(f"stn-client vsync 1 & sleep 0.02; {BLANK}; "
                         "wait $!")) < 100


def test_am335x_handshakes(boot):
    board = boot(STN, kind=Am335x)
    # The registers say that a boot loader has left the raster running.
    board.coldplug_without("simple-stn-am335x")
    assert board.runs() and board.loads("modprobe simple-stn-am335x")
    board.run(BLANK)
    board.scramble()
    assert board.loads(UNBLANK) == [[0x4000] + [0] * 15]

    board.IDLE = 0
    board.run(f"{board.flag(0)}; {BLANK}")
    assert controller_log(board) == [
        "timed out waiting for the last frame to end"]
    assert board.attempt(UNBLANK)[0]
    assert controller_log(board)[1:3] == [
        "timed out waiting for the palette to load",
        "cannot start the controller: -110"]
    assert not board.runs() and board.powered() == set()

    board.run(f"{board.flag(Am335x.IDLE)}; {UNBLANK}")
    assert board.lit() and board.runs()

    # A raster that will not stop is reset all the same.
    board.run(BLANK)
    before = controller_log(board)
    board.IDLE = board.PALETTE_LOADED
    board.scramble()
    board.run(f"{UNBLANK} && {board.flag(Am335x.IDLE)}")
    assert board.lit() and board.faults() == []
    assert controller_log(board) == [
        *before, "timed out waiting for the last frame to end"]


def test_am335x_pans_between_frames(boot, system):
    board = boot(STN, kind=Am335x)
    board.run(f"coldplug && {NO_CONSOLE}")
    first, size, form = board.scanout()
    frame_ends = board.interrupt(board.VSYNC)

    board.run("stn-client flip")
    assert board.scanout() == (first, size, form)
    board.run(frame_ends)
    assert board.scanout() == (first + size, size, form)
    board.run(frame_ends)
    assert board.word(board.MASK) == sum(board.UNDERFLOWS)

    if system.kernel.debug:
        pytest.skip("under KASAN, the programs that play two frames take "
                    "longer than a wait for one may")

    # After a pan that had to wait, the old page is in use for one more frame.
    pan_and_wait = ("sleep 0.1; echo 0,{} > /sys/class/graphics/fb0/pan; "
                    "stn-client vsync 1 > /tmp/waited & sleep 0.02")
    assert board.run(f"{pan_and_wait.format(0)}; {frame_ends}; sleep 0.02; "
                     f"cat /tmp/waited; {frame_ends}; wait $!") == ""
    assert board.scanout() == (first, size, form)
    board.run(f"{pan_and_wait.format(240)}; {BLANK}; wait $!")
    assert int(board.run("cat /tmp/waited")) < 100
    assert controller_log(board) == []


def test_am335x_with_red_and_blue_swapped(boot):
    board = boot(STN, NODE + "{ swap-red-blue; };", kind=Am335x)
    assert "rgba 5/0,6/5,5/11,0/0" in board.run(
        f"coldplug && {NO_CONSOLE} && fbset")
    assert board.after("fbset -depth 8 && test-card") == [
        int(f"{rgb:03x}"[::-1], 16) for rgb in CARD_PALETTE]


def test_a_clock_that_is_too_slow_is_refused(boot):
    board = boot(STN, fixed_clock(6_000_000))
    board.run("coldplug && test ! -e /dev/fb0")
    # Divided by 3, with lines of 136 clocks and frames of 241 lines
    assert controller_log(board) == [
        "error -34: clocks: clcdclk at 6000000 Hz gives a frame rate of "
        "61.0 Hz at best; allowed: 70 to 80"]
    assert pins.times(board.edges(), "VDD", 1) == []


GOOD = passive.Raster(
    passive=True, colour=True, bus_bits=8, cp_hz=2_214_000, width=320,
    row_clocks=120, cp_to_load=1, load=1, load_to_cp=1, height=240,
    spare_lines=0, load_high=True, frm_high=True, data_changes_on="rising")


@pytest.mark.parametrize("change, breach", [
    ({"passive": False}, "passive"), ({"colour": False}, "colour"),
    ({"load_high": False}, "load_high"), ({"frm_high": False}, "frm_high"),
    ({"bus_bits": 4}, "the bus"), ({"width": 336}, "the picture"),
    ({"row_clocks": 121}, "a row"), ({"spare_lines": 3}, "spare lines"),
    ({"cp_hz": 2_060_000}, "fFRM"), ({"cp_hz": 2_370_000}, "fFRM"),
    ({"cp_hz": 10_100_000, "load_to_cp": 439}, "tCCL"),
    ({"load": 0}, "tWLPH"), ({"cp_to_load": 0}, "tCDLD"),
    ({"load_to_cp": 0}, "tLDCR"), ({"data_changes_on": "falling"}, "edge")])
def test_the_monitor_sees_a_bad_raster(change, breach):
    assert passive.check(PANELS[STN], GOOD) == []
    [found] = passive.check(PANELS[STN], replace(GOOD, **change))
    assert breach in found
