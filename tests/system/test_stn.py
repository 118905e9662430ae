# SPDX-License-Identifier: GPL-2.0
"""The STN on QEMU's PL111: its frame buffer and its contrast.

QEMU draws the pixels, but makes no passive waveform and ends a frame every
1/60 s whatever the registers say.
"""

import pytest

import card
import pl111
from lab import pins
from rig import BLANK, NO_GATE, SUSPEND, UNBLANK
from stn_controllers import NODE, STN, controller_log

FB = "/sys/class/graphics/fb0"
SIZE = (320, 240)


def colours(board):
    return {colour for _, colour in board.screen().getcolors(1 << 16)}


def test_picture(boot, each_system):
    """With the kernel's default command line."""
    board = boot(STN, system=each_system, plain=True)
    board.run("coldplug")
    assert board.lit() and colours(board) == {card.BLACK}
    assert board.run(f"cat {FB}/modes") == "U:320x240p-75"
    assert board.run("stn-client size") == "96 x 72"

    for depth, bits in ((16, 5), (8, 2), (16, 5)):
        board.run(f"fbset -depth {depth} && printf '\\033c\\033[?25l"
                  "\\033[31mred \\033[34mblue' > /dev/tty1")
        assert {tuple(level > 128 for level in colour)
                for colour in colours(board)} == {(0, 0, 0), (1, 0, 0),
                                                  (0, 0, 1)}
        board.run("test-card")
        assert card.faults(board.screen(), SIZE, bits) == []

    board.run("cat /dev/fb0 > /tmp/saved && stn-client flip")
    assert colours(board) == {(0, 252, 0)}
    board.run(f"echo 0,0 > {FB}/pan")
    assert colours(board) == {(248, 0, 0)}
    board.run(f"cat /tmp/saved > /dev/fb0 && {BLANK} && {UNBLANK}")
    assert board.lit()
    assert controller_log(board) + board.panel_log() == []


def test_suspend_does_not_take_a_programs_console_away(boot):
    board = boot(STN)
    consoles = board.run("coldplug && ls /sys/class/vc")
    board.run("echo Y > /sys/module/printk/parameters/console_suspend && "
              + SUSPEND)
    assert board.run("ls /sys/class/vc") == consoles and board.lit()


def test_only_a_waiting_client_costs_interrupts(boot):
    board = boot(STN)
    board.run("coldplug && test-card && cd /sys/kernel/tracing/instances && "
              "mkdir idle && cd idle && echo irq_handler_entry "
              "timer_expire_entry hrtimer_expire_entry "
              "workqueue_execute_start > set_event")
    ours = "grep -cE 'name=.*clcd|function.*(stn|fb_|kyo)' trace || :"
    assert board.run(f"sleep 60; {ours}") == "0"
    assert int(board.run("stn-client vsync 30")) >= 29 * 1000 // 60
    assert board.run(f"sleep 60; {ours}") == "30"

    board.run(BLANK)
    assert int(board.run("stn-client vsync 75")) == pytest.approx(1000, 0.02)


def test_bad_requests_change_nothing(boot):
    board = boot(STN)
    board.run("coldplug && fbset -depth 8 && test-card")

    def state():
        return (board.run(f"fbset -i; cat {FB}/modes"), board.edges(),
                board.read_words(pl111.BASE, 8), board.screen().tobytes())

    before = state()
    assert board.run("stn-client abuse") == ""
    vcont = f"{board.device}/vcont_microvolt"
    for command in (
            "fbset -xres 640 -yres 480", "fbset -depth 24",
            "fbset -t 177000 43 16 0 0 11 1",  # 60 Hz
            "fbset -t 130000 43 16 0 0 11 1",  # 82 Hz
            f"echo 24 > {FB}/bits_per_pixel", f"echo 0,241 > {FB}/pan",
            f"echo 320,481 > {FB}/virtual_size", f"echo 1 > {FB}/rotate",
            f"echo U:640x480p-60 > {FB}/mode", f"echo 1199999 > {vcont}",
            f"echo 2600001 > {vcont}", f"echo -1 > {vcont}",
            f"echo 4296767296 > {vcont}", f"echo high > {vcont}"):
        assert board.attempt(command)[0], command
    board.attempt("echo 256 > /sys/class/lcd/panel/contrast")
    assert state() == before

    # 72 Hz would suit the panel, and is rounded to the one mode.
    board.run("fbset -t 147700 43 16 0 0 11 1")
    assert state()[:3] == before[:3]


def test_contrast(boot):
    board = boot(STN, "&lcd_panel { kyo,vcont-microvolt = <2000000>; };")
    board.run("coldplug")
    vcont = f"{board.device}/vcont_microvolt"
    contrast = "/sys/class/lcd/panel/contrast"

    def level(command):
        told = int(board.run(f"{command} && cat {vcont}"))
        assert told == pins.level(board.edges(), "VCONT_UV") and board.lit()
        return told

    assert level("true") == 2_000_000
    # The rail's steps of 0.6 V and 3.0 V are outside the datasheet.
    assert level(f"echo 0 > {contrast}") == 1_200_000
    assert level(f"echo 255 > {contrast}") == 2_600_000
    assert level(f"echo 1550000 > {vcont}") == 1_500_000
    assert level(f"{BLANK} && {UNBLANK}") == 1_500_000
    board.run(f"{BLANK} && echo 2200000 > {vcont}")
    assert board.powered() == set()
    assert level(UNBLANK) == 2_200_000
    assert level(SUSPEND) == 2_200_000
    assert len(pins.times(board.edges(), "VCONT", 1)) == 4
    assert board.run(f"cat {contrast}") == "182"


def test_a_trimmer_no_gate_and_a_slow_oscillator(boot):
    board = boot(STN, NO_GATE + f"""
        &lcd_vcont {{ compatible = "regulator-fixed"; gpio = <&lcd_latch 7 0>;
            /delete-property/ gpios; /delete-property/ states;
            /delete-property/ enable-gpios;
            regulator-min-microvolt = <1900000>;
            regulator-max-microvolt = <1900000>; }};
        &lcd_panel {{ width-mm = <154>; }};
        {NODE} {{ assigned-clocks = <&oscclk1>;
            assigned-clock-rates = <2000000>; }};""")
    board.run("coldplug && fbset -depth 8 && test-card")
    assert card.faults(board.screen(), SIZE, 2) == [] and board.lit()
    assert board.run("stn-client size") == "96 x 72"
    assert 1e6 / pl111.passive_raster(board)[0] == pytest.approx(75, abs=0.05)
    vcont = f"{board.device}/vcont_microvolt"
    assert board.run(f"stat -c %a {vcont}; cat {vcont}") == "444\n1900000"
    board.run(BLANK)
    assert board.powered() == {"VDD"}
