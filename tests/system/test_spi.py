# SPDX-License-Identifier: GPL-2.0
"""The TCG035QV on spi-gpio. The monitor compares all 25 registers."""

import pytest

from lab import pins
from monitor.spi import LINES
from rig import BLANK, UNBLANK

MODE_0 = "/delete-property/ spi-cpol; /delete-property/ spi-cpha;"


def test_mode_0_and_device_id_1(boot):
    board = boot("tcg035qv",
                 f"&lcd_panel {{ kyo,spi-device-id = <1>; {MODE_0} }};")
    board.run("coldplug")
    assert "starts with 74" in board.breaches()[0]
    board.wiring.spi_device_id = 1
    assert board.lit()


def test_latching_on_the_falling_edge(boot):
    board = boot("tcg035qv", "&lcd_panel_in { pclk-sample = <0>; };")
    board.latches_on = "falling"
    board.wiring.registers = {0x05: 0xf044}
    board.run("coldplug")
    assert board.lit()


def test_the_lines_are_low_without_vdd(boot):
    board = boot("tcg035qv",
                 "&lcd_panel { spi-max-frequency = <48000000>; };")
    board.coldplug_without(board.controller)
    assert board.high("VDD", *LINES) == set()
    board.run(f"modprobe {board.controller} && settle")
    assert board.lit() and board.high("CSB", "SCK") == {"CSB", "SCK"}
    board.run(BLANK)
    assert board.high("VDD", *LINES) == set()
    board.run(UNBLANK)
    assert board.lit()
    assert ["limit of 20000000" in line for line in board.panel_log()] == [
        True]


@pytest.mark.parametrize("strapped, edit", [
    ("VDD", "/delete-property/ power-supply;"),
    ("REST", "/delete-property/ reset-gpios; " + MODE_0),
], ids=["VDD", "REST"])
def test_registers_are_rewritten_on_a_slow_bus(boot, strapped, edit):
    board = boot("tcg035qv",
                 f"&lcd_panel {{ spi-max-frequency = <100000>; {edit} }};")
    board.wiring.strapped = {strapped}
    board.run(f"coldplug && {BLANK} && {UNBLANK}")
    board.suspend()
    assert len(pins.times(board.edges(), "LIGHT", 1)) == 3
    assert board.high("LIGHT")
