# SPDX-License-Identifier: GPL-2.0
"""Each board can make each panel's clock. test_mxsfb.py runs the EVK's."""

import contextlib
import shutil

import pytest

import rig
from datasheets import PANELS, TFTS
from imxguest import ImxGuest
from lab import devicetree

# The KCG047QV's 120 clocks a row and the least blanking of either controller
STN_LINE_CLOCKS, STN_FRAME_HZ = 120 + 4, 75
IPU1_DI0 = 131
# QEMU's i.MX6Q is revision 1.0, whose video PLL has no dividers. The clock
# driver uses them on every later chip, and so on one that has this name.
LATER_SILICON = '/ { compatible = "fsl,imx6qp"; };'


def allowed(sheet, hz):
    line_ns = sheet.typical[1] * 1e9 / hz
    return (sheet.clock_hz[0] <= hz <= sheet.clock_hz[1]
            and sheet.line_ns[0] <= line_ns <= sheet.line_ns[1])


def am335x_display_pll(trees, wanted_hz):
    """The nearest rate: 24 MHz * M / N, with M up to 2047 and N up to 128."""
    tree = trees.base("am335x-boneblack")
    mux, divider = tree.labels["lcd_gclk"], tree.labels["dpll_disp_m2_ck"]
    assert tree.follow(mux, "clocks") is divider
    assert tree.follow(divider, "clocks") is tree.labels["dpll_disp_ck"]
    assert all("ti,set-rate-parent" in node.properties
               for node in (mux, divider))
    return min((24e6 * m / n for n in range(1, 129)
                if 2 <= (m := round(wanted_hz * n / 24e6)) <= 2047),
               key=lambda hz: abs(hz - wanted_hz))


@pytest.mark.parametrize("panel", TFTS)
def test_beaglebone_by_calculation(trees, panel):
    """tilcdc asks for twice the pixel clock, and divides by two."""
    sheet = PANELS[panel]
    hz = am335x_display_pll(trees, 2 * sheet.typical[0]) / 2
    assert allowed(sheet, hz)
    assert hz == pytest.approx(sheet.typical[0], rel=0.001)


def test_beaglebone_stn_by_calculation(trees):
    """A frame has one line more than the panel; the divider is 6."""
    frame_clocks = 6 * STN_LINE_CLOCKS * 241
    hz = am335x_display_pll(trees, STN_FRAME_HZ * frame_clocks)
    assert hz / frame_clocks == pytest.approx(STN_FRAME_HZ, rel=0.001)


@pytest.mark.parametrize("source_hz", [133e6, 240e6], ids=["AHB", "UPLL"])
def test_imx25_stn_by_calculation(source_hz):
    """PER7 and the LCDC each divide by up to 64, the latter by at least 3."""
    rates = [source_hz / per / divider / STN_LINE_CLOCKS / 240
             for per in range(1, 65) for divider in range(3, 65)]
    assert min(abs(rate - STN_FRAME_HZ) for rate in rates) < 0.75


def sabrelite_clock(system, trees, file, panel, edit=""):
    """Have the tree ask the clock driver for the rate, as the IPU's would.

    The boot also shows that the pin driver takes the overlay's groups, and
    the panel all that it names.
    """
    wanted, module = PANELS[panel].typical[0], f"panel-kyocera-{panel}"
    shutil.copy(trees.merged("imx6q-sabrelite", panel).file, file)
    devicetree.edit(file, f"""{edit} &lcd_panel {{
        assigned-clocks = <&clks {IPU1_DI0}>;
        assigned-clock-rates = <{wanted}>; }};""")
    with contextlib.closing(ImxGuest(system.kernel.image, system.initramfs,
                                     file, machine="sabrelite")) as guest:
        guest.run(f"modprobe {module} && settle")
        assert guest.run(f"cat /sys/bus/*/drivers/{module}/*/state") == "off"
        rates = guest.run(
            "cd /sys/kernel/debug/clk && cat ipu1/clk_rate ipu1_di0/clk_rate")
        assert rig.kernel_alarms(guest) == []
    # The IPU divides its own clock if that comes within 1 %, or else this one.
    own, other = (hz / round(hz / wanted) for hz in map(int, rates.split()))
    return own if abs(own / wanted - 1) < 0.01 else other


# The TCG104VG has the TCG057VG's clock.
@pytest.mark.parametrize("panel", ["tcg043wq", "tcg057vg", "tcg035qv"])
def test_sabrelite_by_a_run(system, trees, tmp_path, panel):
    hz = sabrelite_clock(system, trees, tmp_path / "board.dtb", panel,
                         LATER_SILICON)
    assert allowed(PANELS[panel], hz)
    assert hz == pytest.approx(PANELS[panel].typical[0], rel=0.01)


def test_the_first_sabrelites_miss_the_vga_clock(system, trees, tmp_path):
    """As their page says; its cure is a tenth of the IPU's own clock."""
    hz = sabrelite_clock(system, trees, tmp_path / "board.dtb", "tcg057vg")
    assert hz == 27e6 and not allowed(PANELS["tcg057vg"], hz)
    assert allowed(PANELS["tcg057vg"], 26.4e6)
