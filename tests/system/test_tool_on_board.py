# SPDX-License-Identifier: GPL-2.0
"""kyocera-panel in a guest, with the board's own shell and file systems."""

import shutil

import card
import tool
from bootfiles import Extlinux
from lab.guest import Guest


class TestOnBoard(tool.OnHost):
    def test_from_a_full_disk_to_a_picture(self, make, system, tmp_path):
        """The tool runs in the guest, on a file system that is really full."""
        root = make(Extlinux, board="vexpress-v2p-ca9")
        files = tmp_path / "root"
        shutil.copytree(root.path, files,
                        ignore=shutil.ignore_patterns("proc"))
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
