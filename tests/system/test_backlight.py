# SPDX-License-Identifier: GPL-2.0
"""The three kinds of light, on the kernel's own backlight and regulators."""

import pytest

from lab import pins
from rig import BLANK, STANDARD_LIGHT, SWITCHED_LIGHT, UNBLANK

LIGHT = "/sys/class/backlight/*"


def set_brightness(board, level):
    board.run(f"echo {level} | tee {LIGHT}/brightness")


def current(board):
    edges = board.edges()
    return pins.level(edges, "LIGHT") * pins.level(edges, "LED_UA")


# The board's source has steps of 2, 6, 10, 15, 20, 40, 60 and 120 mA.
@pytest.mark.parametrize("panel, limit_ma, steps_ma, warned", [
    ("tcg043wq", 60, [15, 20, 40, 60], False),
    ("tcg057vg", 59, [15, 20, 40], False),
    ("tcg104vg", 100, [15, 20, 40, 60], True),
    ("tcg035qv", 15, [6, 10, 15], False),
])
def test_dimmer_stays_between_even_and_the_limit(boot, panel, limit_ma,
                                                 steps_ma, warned):
    board = boot(panel,
                 f"&lcd_panel {{ led-max-microamp = <{limit_ma}000>; }};")
    board.run("coldplug")
    assert current(board) == steps_ma[-1] * 1000
    assert ["above the rated 60000" in line
            for line in board.panel_log()] == [True] * warned
    set_brightness(board, 0)
    assert current(board) == 0
    set_brightness(board, 1)
    assert current(board) == steps_ma[0] * 1000
    before = len(board.edges())
    board.run(f"cd {LIGHT}; for level in $(seq $(cat max_brightness)); do "
              "echo $level > brightness; done; cd /")
    assert [edge.value // 1000 for edge in board.edges()[before:]
            if edge.pin == "LED_UA"] == steps_ma[1:]
    for wrong in ("256", "-1", "4294967296", "bright"):
        assert board.attempt(f"echo {wrong} | tee {LIGHT}/brightness")[0]
    assert current(board) == steps_ma[-1] * 1000


def test_a_level_set_while_blanked_waits_for_the_picture(boot):
    board = boot("tcg057vg")
    board.run(f"coldplug && {BLANK}")
    set_brightness(board, 1)
    board.run(f"echo 0 | tee {LIGHT}/bl_power")
    assert not board.powered()
    before = len(board.edges())
    board.run(UNBLANK)
    assert [edge[1:] for edge in board.edges()[before:] if edge.pin
            in ("LED_UA", "LIGHT")] == [("LED_UA", 15_000), ("LIGHT", 1)]


@pytest.mark.parametrize("edit", [
    STANDARD_LIGHT,
    SWITCHED_LIGHT + "&lcd_light { states = <60000 7>; };",
], ids=["backlight", "backlight-supply"])
def test_switched_light(boot, edit):
    board = boot("tcg043wq", edit)
    board.run("coldplug")
    assert board.lit()
    set_brightness(board, 0)
    assert board.powered() == {"VDD", "SIGNALS", "DISP"}
    board.run(BLANK)
    set_brightness(board, 1)
    assert not board.powered()
    board.run(UNBLANK)
    assert board.lit()
