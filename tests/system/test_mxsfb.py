# SPDX-License-Identifier: GPL-2.0
"""The i.MX6UL EVK's overlays on its own tree, run by the kernel's mxsfb."""

import pytest

import soctest
from boards import pads
from datasheets import TFTS
from mxsfb import Evk

FORMATS = {"RG16", "XR24"}


@pytest.fixture(scope="module")
def soc(system):
    return pads.Imx(system.kernel.source, "imx6ul")


@pytest.mark.parametrize("panel", TFTS)
def test_mxsfb_runs_the_panel(boot, soc, panel):
    board = boot(panel, kind=Evk)
    board.run(f"modprobe {board.module} && settle")
    assert board.powered() == set() and soctest.parked(board, soc)
    soctest.starts_cleanly(board)
    assert board.bus_width() == 24
    soctest.each_bit_reaches_its_pin(board, soc)
    if not board.sheet.registers:  # each start of SPI is slow to trace
        assert soctest.colours_by_format(board, soc) == FORMATS
    soctest.pads_follow_the_power(board, soc)
    soctest.dims(board)
    soctest.survives_sleep(board)
    soctest.survives_rebinding(board, soc)


def test_too_narrow_a_bus_is_seen(boot):
    """An 18-bit panel's own width is wrong for the 24-bit connector."""
    board = boot("tcg057vg", "&lcd_input { bus-width = <18>; };", kind=Evk)
    board.run("modprobe mxsfb && settle")  # this time, before the panel
    board.run("coldplug && printf '\\0\\0\\377\\0' > /dev/fb0 && sleep 1")
    assert board.bus_width() == 18
    # Red is now on DATA12..17, of which the panel's red pins get nothing.
    assert board.data_lines(board.pixel(0)) == 0x3f000
