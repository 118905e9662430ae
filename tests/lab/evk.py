# SPDX-License-Identifier: GPL-2.0
"""The i.MX6UL EVK as a user sets it up: a card, U-Boot, and then Linux.

QEMU's own model of the LCDIF draws the screen. The device tree is the one that
U-Boot passes on, and the kernel's command line names only the console.
"""

import shutil
import tempfile
from pathlib import Path

from . import qemu
from .build import System
from .catalogue import BOARDS
from .guest import Guest
from .host import run
from .uboot import UBoot

BOARD = BOARDS["imx6ul-evk"]
TREE = BOARD.trees[0]


def write_card(system: System, card: Path, tree: str = TREE) -> Path:
    """Lay out a card as Debian does, and install the modules and the tools."""
    release = system.kernel.release
    trees = f"usr/lib/linux-image-{release}"
    for name in (trees, "boot/extlinux"):
        (card / name).mkdir(parents=True)
    shutil.copy(system.kernel.image, card / f"boot/vmlinuz-{release}")
    system.kernel.shipped_tree(tree, card / trees / f"{tree}.dtb")
    (card / "boot/extlinux/extlinux.conf").write_text(
        "default l0\n\nlabel l0\n"
        f"\tlinux /boot/vmlinuz-{release}\n\tfdtdir /{trees}/\n")
    shutil.copytree(system.root / "lib/modules", card / "lib/modules")
    system.make("tools_install", f"DESTDIR={card}")
    return card


def kyocera_panel(card: Path, *arguments: str, tree: str = TREE) -> str:
    """Run the card's copy of the tool on the card, as from a PC."""
    return run(card / "usr/local/sbin/kyocera-panel", *arguments,
               "--root", card, "--board", tree)


def boot(system: System, uboot: UBoot, card: Path, tree: str = TREE) -> Guest:
    """Start the kernel and the device tree that U-Boot takes from a card."""
    with tempfile.TemporaryDirectory() as work:
        booted = Path(work, "booted.dtb")
        chosen = uboot.boot(card, f"{tree}.dtb", booted)
        return Guest(chosen.kernel, system.initramfs, booted, plain=True,
                     machine=qemu.MACHINE, emulator=qemu.with_lcdif())
