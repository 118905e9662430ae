# SPDX-License-Identifier: GPL-2.0
"""Drivers are removed under a TFT that is in use, and come back."""

import contextlib

import pytest

import oops
import rig
from datasheets import TFTS
from lab import build
from lab.demo import QUICK_BOOT
from lab.host import run

CONTROLLER = "/sys/bus/amba/devices/10020000.clcd"
BACKLIGHT = "/sys/bus/platform/devices/backlight"
PANEL_SIMPLE = rig.panel_dpi(9_000_000, (480, 5, 4, 36), (272, 8, 2, 6))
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
    board = boot("tcg043wq", rig.STANDARD_LIGHT)
    board.run("coldplug")
    board.start_modetest()
    board.unbind(board.device if device == "panel" else device)
    assert not board.powered()


def with_spi_host(system, work):
    """The lab's initramfs, plus the kernel's spi-gpio as /spi-host.ko."""
    source = system.kernel.source / "drivers/spi"
    (work / "Kbuild").write_text("obj-m := spi-host.o\n"
                                 f"ccflags-y := -I{source}\n")
    # The built-in copy is kept from starting by the name of its initcall.
    text = (source / "spi-gpio.c").read_text()
    (work / "spi-host.c").write_text(
        text.replace("spi_gpio_driver", "spi_host_driver"))
    run(*system.kernel.make_command(f"M={work}", "modules"))
    (work / "root").mkdir()
    (work / "spi-host.ko").rename(work / "root/spi-host.ko")
    archive = work / "initramfs.cpio"
    build.pack(work / "root", archive)
    archive.write_bytes(system.initramfs.read_bytes() + archive.read_bytes())
    return archive


def test_the_spi_hosts_module_is_held(boot, system, tmp_path):
    board = boot("tcg035qv", initramfs=with_spi_host(system, tmp_path),
                 append="initcall_blacklist=spi_gpio_driver_init")
    board.run("insmod /spi-host.ko && coldplug")
    board.ignore_spi()
    board.start_modetest()
    assert board.attempt("rmmod spi_host")[0]
    assert board.lit()
    board.stop_client()
    board.run(f"rmmod {board.controller} spi_host")
    assert not board.powered()


def test_modules_are_held_once(boot):
    """DRM forgets all about the display of a connector that is forced off."""
    board = start(boot, "tcg043wq")
    modules = f"{board.module.replace('-', '_')} gpio_backlight"
    users = f"for m in {modules}; do cat /sys/module/$m/refcnt; done"
    status = board.run("ls /sys/class/drm/card?-*/status")
    assert board.run(users).split() == ["1", "1"]
    assert board.run(
        f"for i in $(seq 20); do for force in off on; do echo $force > "
        f"{status}; cat {status}; done; done; sleep 2"
    ).split() == ["disconnected", "connected"] * 20
    assert board.run(users).split() == ["1", "1"]
    board.run(f"rmmod {board.controller} {modules}")


def test_pl111s_polling_is_stopped(boot):
    """On Debian's kernel each probe leaves a timer that PL111 never ends."""
    # This moves the allocator's own pointers out of the bridge, which PL111
    # clears after freeing it. The next test is about that.
    board = boot("tcg043wq", system=build.on_debian(), plain=True,
                 append=f"{QUICK_BOOT} slub_debug=ZU,kmalloc-1k,kmalloc-2k")
    board.run("coldplug")
    driver = board.run(f"realpath {board.device}/driver")
    board.run(f"for i in 1 2 3; do echo panel > {driver}/unbind && "
              f"echo panel > {driver}/bind && sleep 2; done; sleep 15")
    assert board.lit()


def test_pl111_uses_a_freed_bridge_with_panel_simple_too():
    """If this stops failing in the guest, the limit in the manual may go."""
    with contextlib.closing(rig.Rig(
            build.on_debian(), "tcg043wq", PANEL_SIMPLE, plain=True,
            append=f"{QUICK_BOOT} slub_debug=P,kmalloc-*")) as board:
        assert "panel_simple" in board.run("coldplug && ls /dev/fb0 && lsmod")
        assert oops.follows(
            board, f"basename {CONTROLLER} > {CONTROLLER}/driver/unbind")
