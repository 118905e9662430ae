# SPDX-License-Identifier: GPL-2.0
"""A full disk or an interruption leaves a board that boots."""

import itertools
import shutil

import pytest

import card
import tool
from bootfiles import Beagle, Extlinux, FlashKernel
from lab import debian
from lab.guest import Guest


def at_each_sync(root, signal, *words):
    """Run the tool once for each sync that it does, and signal it there.

    Every write and every rename is followed by one. The root is put back
    between the runs.
    """
    directory, start = root.path.parent / "bin", root.path.parent / "start"
    directory.mkdir()
    count, pid = directory / "count", directory / "pid"
    (directory / "sync").write_text(
        f'#!/bin/sh\necho >> {count}\n[ "$(wc -l < {count})" != "$AT" ] || '
        f'kill -{signal} "$(cat {pid})"\n')
    (directory / "sync").chmod(0o755)
    shutil.copytree(root.path, start, symlinks=True)
    root.command = ["/bin/sh", "-c", f'echo $$ > {pid}; exec "$@"', "sh",
                    *root.command]
    for at in itertools.count(1):
        count.write_text("")
        status, _ = root.attempt(*words, AT=str(at), TMPDIR=str(directory),
                                 PATH=f"{directory}:{root.env['PATH']}")
        if len(count.read_text()) < at:
            assert status == 0 and at > 3
            return
        yield status
        shutil.rmtree(root.path)
        shutil.copytree(start, root.path, symlinks=True)


class TestFaults(tool.OnHost):
    @pytest.mark.parametrize("kind, old, words, new", [
        (Beagle, "tcg057vg", ["enable", "tcg043wq"], "tcg043wq"),
        (Extlinux, None, ["enable", "tcg043wq"], "tcg043wq"),
        (FlashKernel, None, ["enable", "tcg043wq"], "tcg043wq"),
        (Beagle, "tcg057vg", ["disable"], None)])
    def test_killed(self, make, kind, old, words, new):
        root = make(kind, "dash")
        before = root.files()
        if old:
            root.run("enable", old)
        for status in at_each_sync(root, "KILL", *words):
            assert status == -9
            assert root.panel() in (old, new)
            root.run("disable")
            assert {name: entry for name, entry in root.files().items()
                    if ".kyocera-new" not in name} == before
        assert root.panel() == new

    def test_terminated(self, make):
        root = make(Extlinux, "dash", board="imx6ul-14x14-evk")
        before, seen = root.files(), set()
        for status in at_each_sync(root, "TERM", "enable", "tcg043wq"):
            seen.add(status)
            assert not list(root.path.rglob("*.kyocera-new*"))
            if status:
                assert root.files() == before
            else:
                assert root.panel() == "tcg043wq"
        assert seen == {0, 143}

    def test_on_a_board_from_a_full_disk_to_a_picture(self, make, system,
                                                      tmp_path):
        """The tool runs in the guest, on a file system that is really full."""
        root = make(Extlinux, board="vexpress-v2p-ca9")
        files = tmp_path / "root"
        shutil.copytree(root.path, files, ignore=shutil.ignore_patterns("proc"))
        for package in ("device-tree-compiler", "libfdt1", "libyaml-0-2"):
            shutil.copytree(debian.stable().unpack(package), files,
                            dirs_exist_ok=True,
                            ignore=shutil.ignore_patterns("share"))
        initramfs = tool.initramfs(system, tmp_path)
        assert root.panel() is None
        listing = "find /boot /var -type f -exec md5sum {} + | sort"

        guest = Guest(system.kernel.image, initramfs, root.tree)
        try:
            guest.run("mkdir /var; cp -a /boot /tmp; "
                      "mount -t tmpfs -o size=16k disk /boot; cp -a /tmp/boot /")
            before = guest.run(listing)
            status, output = guest.attempt("kyocera-panel enable tcg043wq")
            assert status == 5 and "No space left on device" in output
            assert guest.run(listing) == before

            guest.run("mount -o remount,size=64k /boot; "
                      "kyocera-panel enable tcg043wq")
            assert "reboot" in guest.attempt("kyocera-panel doctor")[1]
            for name in (root.conf, "boot/extlinux/kyocera-panel.dtb"):
                root.write(name, bytes.fromhex(guest.run(f"xxd -p /{name}")))

            assert guest.attempt("cat /dev/zero > /boot/filler")[0] != 0
            guest.run("kyocera-panel disable && rm /boot/filler")
            assert guest.run(listing) == before
        finally:
            guest.close()

        assert root.panel() == "tcg043wq"
        guest = Guest(system.kernel.image, initramfs, root.tree)
        try:
            guest.run("coldplug && test-card && kyocera-panel doctor")
            assert card.faults(guest.screen(), (480, 272)) == []
        finally:
            guest.close()
