# SPDX-License-Identifier: GPL-2.0
"""The full forms of the loops in system/test_life_cycle.py."""

import pytest

import life
from datasheets import PANELS
from stn_controllers import STN, Am335x

each_panel = pytest.mark.parametrize("panel", PANELS)


@each_panel
def test_1000_blank_cycles_and_100_load_cycles(boot, panel):
    board = boot(panel, life.fast_spi(panel))
    board.run("coldplug")
    assert life.starts(board) == 1
    life.blank_and_reload(board, 1000, 100)


@each_panel
def test_each_allocation_in_probe_fails(boot, panel):
    life.fail_panel_allocations(boot(panel), step=1)


def test_each_allocation_of_the_stn_helper_fails(boot):
    life.fail_stn_allocations(boot(STN, kind=Am335x, append="fbcon=map:9"),
                              step=1)


@each_panel
def test_a_long_race_with_blanking(boot, panel):
    life.race_with_blanking(boot(panel, life.fast_spi(panel), cpus=2), 30)
