# SPDX-License-Identifier: GPL-2.0
"""kyocera-panel in its installed layout, for the host and for a guest."""

import shutil

from lab import build
from lab.host import ROOT


def install(prefix, overlays=None):
    """Returns the program. overlays is a directory of built ones."""
    share = prefix / "share/kyocera-panel"
    shutil.copytree(ROOT / "scripts/kyocera-panel.d", share / "lib")
    if overlays:
        shutil.copytree(overlays, share / "overlays")
        shutil.copytree(ROOT / "dts/labels", share / "overlays",
                        dirs_exist_ok=True)
    (prefix / "sbin").mkdir()
    return shutil.copy(ROOT / "scripts/kyocera-panel", prefix / "sbin")


def initramfs(system, directory):
    """The lab's root file system with the tool added."""
    install(directory / "root/usr")
    archive = directory / "initramfs.cpio"
    build.pack(directory / "root", archive)
    archive.write_bytes(system.initramfs.read_bytes() + archive.read_bytes())
    return archive
