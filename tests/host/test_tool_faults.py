# SPDX-License-Identifier: GPL-2.0
"""A full disk or an interruption leaves a board that boots."""

import shutil

import pytest

import card
import tool
from bootfiles import Beagle, Extlinux, FlashKernel
from lab import debian
from lab.guest import Guest


def with_sync(root, script):
    """A PATH whose sync is that script. One follows each write and rename."""
    path = root.path.parent / "bin/sync"
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return f"{path.parent}:{root.env['PATH']}"


def whole_files(root):
    return {name: entry for name, entry in root.files().items()
            if ".kyocera-new" not in name}


class TestFaults(tool.OnHost):
    @pytest.mark.parametrize("kind, old, new", [
        (Beagle, "tcg057vg", "tcg043wq"), (Beagle, "tcg057vg", None),
        (Extlinux, None, "tcg043wq"), (FlashKernel, None, "tcg043wq")])
    def test_power_cut_at_every_step(self, make, tmp_path, kind, old, new):
        root = make(kind, "dash")
        before = root.files()
        if old:
            root.run("enable", old)
        path = with_sync(root, f'cp -a "{root.path}" {tmp_path}/$$')
        words = ["enable", new] if new else ["disable"]
        assert root.attempt(*words, PATH=path)[0] == 0
        seen, done = set(), whole_files(root)
        for cut in list(tmp_path.iterdir()):
            # The same command finishes the job, and 'disable' undoes it.
            root.path = shutil.copytree(cut, cut.with_suffix(".again"))
            root.run(*words)
            assert whole_files(root) == done
            root.path = cut
            seen.add(root.panel())
            if (root.path / "var/lib/kyocera-panel/state").exists():
                root.run("disable")
            assert whole_files(root) == before
        assert new in seen and seen <= {old, new}

    def test_terminated(self, make):
        root = make(Extlinux, "dash")
        root.command = ["/bin/sh", "-c", 'export TOOL=$$; exec "$@"', "sh",
                        *root.command]
        # While files are staged it gives up; once they are renamed it goes on.
        root.refuses(143, "enable", "tcg043wq", PATH=with_sync(
            root, 'case $1 in *.dtb.*) kill "$TOOL" ;; esac'))
        assert root.attempt("enable", "tcg043wq", PATH=with_sync(
            root, '[ ! -d "$1" ] || kill "$TOOL"'))[0] == 0
        assert root.panel() == "tcg043wq"

    def test_on_a_board_from_a_full_disk_to_a_picture(self, make, system,
                                                      tmp_path):
        """The tool runs in the guest, on a file system that is really full."""
        root = make(Extlinux, board="vexpress-v2p-ca9")
        files = tmp_path / "root"
        shutil.copytree(root.path, files,
                        ignore=shutil.ignore_patterns("proc"))
        for package in ("device-tree-compiler", "libfdt1", "libyaml-0-2"):
            shutil.copytree(debian.stable().unpack(package), files,
                            dirs_exist_ok=True,
                            ignore=shutil.ignore_patterns("share"))
        initramfs = tool.initramfs(system, tmp_path)
        assert root.panel() is None
        listing = "find /boot /var -type f -exec md5sum {} + | sort"

        guest = Guest(system.kernel.image, initramfs, root.tree)
        try:
            guest.run("mkdir /var; cp -a /boot /tmp; mount -t tmpfs "
                      "-o size=16k disk /boot; cp -a /tmp/boot /")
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
            guest.run("coldplug && test-card")
            assert card.faults(guest.screen(), (480, 272)) == []
        finally:
            guest.close()
