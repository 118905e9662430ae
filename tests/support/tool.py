# SPDX-License-Identifier: GPL-2.0
"""kyocera-panel in its installed layout, for the host and for a guest."""

import functools
import shutil
from pathlib import Path

import pytest

import bootfiles
from lab import build
from lab.host import ROOT, run

DT_TOOLS = ("dtc", "fdtget", "fdtoverlay", "fdtput")


def install(prefix, system):
    """Returns the program."""
    share = prefix / "share/kyocera-panel"
    shutil.copytree(ROOT / "scripts/kyocera-panel.d", share / "lib")
    shutil.copytree(ROOT / "dts/labels", share / "overlays")
    for overlay in system.overlay("any").parent.glob("*.dtbo"):
        shutil.copy(overlay, share / "overlays")
    (prefix / "sbin").mkdir()
    return Path(shutil.copy(ROOT / "scripts/kyocera-panel", prefix / "sbin"))


def initramfs(system, directory):
    """The lab's root file system, plus the tool and directory/root."""
    install(directory / "root/usr", system)
    archive = directory / "initramfs.cpio"
    build.pack(directory / "root", archive)
    archive.write_bytes(system.initramfs.read_bytes() + archive.read_bytes())
    return archive


@functools.cache
def _prepare(system, directory):
    program = install(directory / "usr", system)
    applets = directory / "busybox"
    applets.mkdir()
    for name in run("busybox", "--list").split():
        (applets / name).symlink_to(shutil.which("busybox"))
    for name in DT_TOOLS:
        (applets / name).symlink_to(shutil.which(name))
    return bootfiles.ShippedTrees(system.kernel.source, directory), {
        "busybox": ([applets / "sh", program], {"PATH": str(applets)}),
        "dash": ([shutil.which("dash"), program], {"PATH": "/usr/bin:/bin"}),
    }


class OnHost:
    """A base for test classes. BusyBox gets no other program but dtc's."""

    @pytest.fixture
    def make(self, system, tmp_path_factory):
        trees, shells = _prepare(system,
                                 tmp_path_factory.getbasetemp() / "tool")

        def root(kind, shell="busybox", **options):
            return kind(tmp_path_factory.mktemp("board"), trees,
                        *shells[shell], **options)

        return root
