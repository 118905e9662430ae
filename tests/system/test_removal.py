# SPDX-License-Identifier: GPL-2.0
"""Drivers are removed under a TFT that is in use, and come back."""

import pytest

import rig
from datasheets import TFTS

CONTROLLER = "/sys/bus/amba/devices/10020000.clcd"
BACKLIGHT = "/sys/bus/platform/devices/backlight"
FBDEV_CLIENT = "sh -c 'exec 3<> /dev/fb0; read x; seq 999 >&3'"


def clients(board):
    """Start a DRM program, and then one on /dev/fb0."""
    yield board.start_modetest()
    yield board.start_client(FBDEV_CLIENT)


def start(boot, panel):
    # With and without the links that the kernel makes from the tree
    links = "permissive" if TFTS.index(panel) % 2 else "on"
    board = boot(panel, rig.STANDARD_LIGHT, append=f"fw_devlink={links}")
    board.run("coldplug")
    board.ignore_spi()
    return board


@pytest.mark.parametrize("panel", TFTS)
def test_removal(boot, panel):
    board = start(boot, panel)
    modules = (board.controller, board.module, "panel-kyocera-core",
               "gpio_backlight")
    devices = (board.device, CONTROLLER, BACKLIGHT)

    for _ in clients(board):
        for module in modules:
            assert board.attempt(f"rmmod {module}")[0], module
        assert board.lit()
        board.stop_client()

    # Under the console
    for device in devices:
        bind = board.unbind(device)
        assert not board.powered(), device
        board.run(f"{bind} && settle")
        assert board.lit(), device

    board.run(f"rmmod {' '.join(modules)}")
    assert not board.powered()


@pytest.mark.parametrize("panel", TFTS)
def test_a_program_outlives_unbinding(boot, system, panel):
    if not system.kernel.debug:
        pytest.skip("the unpatched PL111 driver oopses when the program ends; "
                    "'make test-debug' runs this")
    board = start(boot, panel)
    for device in (board.device, CONTROLLER, BACKLIGHT):
        for _ in clients(board):
            bind = board.unbind(device)
            assert not board.powered(), device
            board.run(f"{bind} && settle")
            board.stop_client()
            assert board.lit(), device
    board.run(f"rmmod {board.controller} {board.module} panel-kyocera-core "
              "gpio_backlight")
    assert not board.powered()


@pytest.mark.parametrize("device", ["panel", CONTROLLER, BACKLIGHT])
def test_unbinding_under_a_program_leaves_the_panel_off(boot, device):
    # The PL111 driver of 6.1 leaves its vertical blank's timer behind.
    board = boot("tcg043wq", rig.STANDARD_LIGHT, append="drm.vblankoffdelay=0")
    board.run("coldplug")
    board.start_modetest()
    board.unbind(board.device if device == "panel" else device)
    assert not board.powered()
