# SPDX-License-Identifier: GPL-2.0
"""From 'kyocera-panel enable' to pixels, with no model of ours on the way.

The kernel and its device tree are Debian's, and so is U-Boot. The kernel's own
mxsfb drives QEMU's own LCDIF.
"""

import contextlib
import shutil

import pytest

import card
import rig
from datasheets import PANELS, TFTS
from lab import build, evk
from lab.uboot import UBoot

# The panel that NXP's device tree describes
NXP_PIXELS = (480, 272)


@pytest.fixture(scope="module")
def debian():
    return build.on_debian()


@pytest.fixture(scope="module")
def installed(debian, tmp_path_factory):
    return evk.write_card(debian, tmp_path_factory.mktemp("card"))


@pytest.fixture
def sd_card(installed, tmp_path):
    return shutil.copytree(installed, tmp_path / "card")


@pytest.fixture(scope="module")
def uboot():
    with contextlib.closing(UBoot()) as running:
        yield running


def modules(guest):
    return set(guest.run("cut -d' ' -f1 /proc/modules").split())


def panel_driver(guest):
    """The driver of each panel that is bound, on any bus."""
    return guest.run("for link in /sys/bus/*/drivers/panel-*/*/driver; do "
                     "[ ! -e $link ] || basename $(readlink $link); done")


@pytest.mark.parametrize("panel", TFTS)
def test_the_screen_equals_the_test_card(debian, uboot, sd_card, panel):
    shipped, = sd_card.glob("usr/lib/*/*.dtb")
    assert b"__symbols__" not in shipped.read_bytes()
    said = evk.kyocera_panel(sd_card, "enable", panel)
    assert "enabled" in said and "not installed" not in said

    with contextlib.closing(evk.boot(debian, uboot, sd_card)) as guest:
        assert guest.run("cat /proc/cmdline") == "console=ttymxc0"
        assert modules(guest) == set()
        guest.run("coldplug && test-card && sleep 0.1")
        assert "mxsfb" in modules(guest)
        assert panel_driver(guest) == f"panel-kyocera-{panel}"
        assert guest.run("cat /sys/bus/*/drivers/panel-kyocera-*/*/state"
                         ) == "on"
        assert rig.kernel_alarms(guest) == []
        screen = guest.screen()
    assert card.faults(screen, PANELS[panel].pixels, bits=8) == []
    assert card.wrong_pixels(screen, PANELS[panel].pixels) == []


def test_a_board_that_has_no_overlay(debian, uboot, tmp_path):
    """Phytec's Segin has the EVK's SoC. Its own panel is 800x480, and off."""
    tree, pixels = "imx6ul-phytec-segin-ff-rdk-emmc", PANELS["tcg057vg"].pixels
    sd_card = evk.write_card(debian, tmp_path / "card", tree)
    said = evk.kyocera_panel(sd_card, "enable", "tcg057vg", tree=tree)
    assert "Taken from the board's own panel" in said and "is enabled" in said

    with contextlib.closing(evk.boot(debian, uboot, sd_card, tree)) as guest:
        assert "Segin" in guest.run("cat /sys/firmware/devicetree/base/model")
        guest.run("coldplug && test-card && sleep 0.1")
        assert panel_driver(guest) == "panel-kyocera-tcg057vg"
        assert guest.run("cat /sys/class/backlight/*/bl_power") == "0"
        assert rig.kernel_alarms(guest) == []
        assert card.wrong_pixels(guest.screen(), pixels) == []


def test_without_enable_the_board_keeps_its_own_panel(debian, uboot, sd_card):
    with contextlib.closing(evk.boot(debian, uboot, sd_card)) as guest:
        guest.run("coldplug && test-card && sleep 0.1")
        assert [name for name in modules(guest) if "kyocera" in name] == []
        assert panel_driver(guest) == "panel-simple"
        assert guest.screen().size == NXP_PIXELS


def test_one_wrong_bit_is_found():
    screen = card.drawn(NXP_PIXELS).copy()
    screen.putpixel((479, 271), (255, 255, 254))
    assert card.wrong_pixels(screen, NXP_PIXELS) == [
        "479,271 is (255, 255, 254), not (255, 255, 255)"]
