# SPDX-License-Identifier: GPL-2.0
"""Drivers are removed under the kernel's own tilcdc and mxsfb.

Neither is patched, and our drivers run with the default command line.
"""

import contextlib
import re

import pytest

import oops
import project
import rig
from mxsfb import Evk
from tilcdc import BeagleBone

PANEL = "tcg043wq"
PANEL_SIMPLE = '&lcd_panel { compatible = "innolux,at043tn24"; };'
FBDEV_CLIENT = "sh -c 'exec 3<> /dev/fb0; read x; seq 999 >&3'"


@pytest.fixture(params=[BeagleBone, Evk], ids=["tilcdc", "mxsfb"])
def start(request, system):
    """Unlike boot, this leaves the kernel's log to the test."""
    with contextlib.ExitStack() as boards:
        def start(edit="", append=""):
            board = request.param(system, PANEL, edit, plain=True,
                                  append=append)
            boards.callback(board.close)
            board.run("coldplug")
            return board

        yield start


def devices(board):
    return dict(zip(("panel", "backlight", "controller"), board.run(
        "for link in /sys/bus/platform/drivers/panel-*/panel-kyocera "
        "/sys/class/backlight/*/device /sys/class/drm/card?/device; "
        "do realpath $link; done").split(), strict=True))


def modetest(board):
    connector = re.search(r"^(\d+)\t\d+\tconnected",
                          board.run(f"modetest -M {board.drm} -c"), re.M)[1]
    return "modetest -M {} -s {}:{}x{}".format(board.drm, connector,
                                               *board.sheet.pixels)


def rebind(board, device):
    bind = board.unbind(device)
    assert not board.powered(), device
    board.run(f"{bind} && settle")
    assert board.lit(), device


def test_removal(start):
    board = start()
    modules = (board.controller, board.module, "panel-kyocera-core")

    for client in (modetest(board), FBDEV_CLIENT):
        board.start_client(client)
        for module in modules:
            assert board.attempt(f"rmmod {module}")[0], module
        assert board.lit()
        board.stop_client()

    # Under the console. The last wait outlasts DRM's timers.
    for device in devices(board).values():
        rebind(board, device)
    board.run(f"rmmod {' '.join(modules)}")
    assert not board.powered()
    board.run(f"modprobe -a {' '.join(modules)} && sleep 15")
    assert board.lit()
    assert board.breaches() + board.panel_log() == []
    assert rig.kernel_alarms(board) == []

    # Under programs, which stay: the next test shows what follows their end.
    for device in devices(board).values():
        for client in (modetest(board), FBDEV_CLIENT):
            board.run(f"sleep 1000d | {client} > /tmp/said 2>&1 & "
                      "sleep 2; kill -0 $!")
        rebind(board, device)
    assert board.breaches() + board.panel_log() == []
    assert [alarm for alarm in rig.alarms(board.run("dmesg"))
            if re.search(r"\bkyo_\w+\+", alarm)] == []


@pytest.mark.parametrize("device", ["panel", "controller"])
def test_panel_simple_fails_under_a_program_too(start, system, device):
    """If this stops failing in the guest, the limit in the manual may go."""
    # Without KASAN, only poison makes each use of freed memory show.
    board = start(PANEL_SIMPLE, "" if system.kernel.debug else "slub_debug=P")
    assert "panel_simple" in board.run("lsmod")
    board.start_client(modetest(board))
    assert rig.alarms(board.run("dmesg")) == []

    path = devices(board)[device]
    # The newest kernel keeps an unbound panel's memory while DRM uses it.
    survives = device == "panel" and project.KERNELS[0] == "newest"
    assert oops.follows(board, f"basename {path} > {path}/driver/unbind; "
                        "exec 9>&-; wait; sleep 2") != survives
