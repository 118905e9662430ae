# SPDX-License-Identifier: GPL-2.0
"""Each board can make each panel's clock.

test_tilcdc.py and test_mxsfb.py run the TFTs of the BeagleBone and the EVK.
"""

import contextlib
import shutil

import pytest

import clocks
import pl111
import rig
from datasheets import PANELS, TFTS
from imxguest import ImxGuest
from lab import devicetree
from stn_controllers import STN, Am335x, Imx25

IPU1_DI0 = 131
# QEMU's i.MX6Q is revision 1.0, whose video PLL has no dividers. The clock
# driver uses them on every later chip, and so on one that has this name.
LATER_SILICON = '/ { compatible = "fsl,imx6qp"; };'


def allowed(sheet, hz):
    line_ns = sheet.typical[1] * 1e9 / hz
    return (sheet.clock_hz[0] <= hz <= sheet.clock_hz[1]
            and sheet.line_ns[0] <= line_ns <= sheet.line_ns[1])


@pytest.mark.parametrize("panel", PANELS)
def test_the_beaglebones_controller_sets_the_display_pll(trees, panel):
    """As the tests with clocks.AM335X_DISPLAY_PLL take for granted."""
    tree = trees.merged("beaglebone", panel)
    mux, divider = tree.labels["lcd_gclk"], tree.labels["dpll_disp_m2_ck"]
    assert tree.follow(mux, "clocks") is divider
    assert tree.follow(divider, "clocks") is tree.labels["dpll_disp_ck"]
    assert all("ti,set-rate-parent" in node.properties
               for node in (mux, divider))
    assert not {"clocks", "assigned-clocks"} & set(
        tree.labels["lcdc"].properties)


@pytest.mark.parametrize("kind, clock, tolerance", [
    (Am335x, clocks.AM335X_DISPLAY_PLL, 0.001),
    (Imx25, clocks.IMX25_PER7_FROM_AHB, 0.01),
    (Imx25, clocks.IMX25_PER7_FROM_UPLL, 0.01),
], ids=["am335x", "imx25-ahb", "imx25-upll"])
def test_the_stn_runs_at_75_hz(boot, kind, clock, tolerance):
    board = boot(STN, kind=kind, clock=clock)
    board.INPUT_HZ = int(board.run(f"coldplug && cat {pl111.CLOCK_RATE}"))
    assert board.lit() and board.faults() == []
    assert board.decode().frame_hz == pytest.approx(75, rel=tolerance)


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


# One panel for each clock and line
@pytest.mark.parametrize("panel", {PANELS[name].typical: name
                                   for name in reversed(TFTS)}.values())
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
