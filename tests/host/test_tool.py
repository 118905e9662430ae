# SPDX-License-Identifier: GPL-2.0
"""kyocera-panel's command line, and enable and disable by each boot method."""

import os
import re
import shutil

import pytest

from bootfiles import (BLACK, KINDS, OLD, Beagle, Extlinux, FlashKernel,
                       PlainTree, Root, holder)
from datasheets import PANELS, TFTS
from lab.host import ROOT, run
from tool import KERNEL, OnHost, shipped_trees

STATE = "var/lib/kyocera-panel/state"
FITS = {
    BLACK: PANELS, "am335x-bonegreen": PANELS, "imx6ul-14x14-evk": TFTS,
    "imx6ull-14x14-evk": TFTS, "imx6q-sabrelite": TFTS,
    "imx25-pdk": ["kcg047qv"], "vexpress-v2p-ca9": PANELS,
}
KERNELS = [KERNEL] + [pytest.param("6.1", marks=pytest.mark.slow)] * (
    KERNEL not in ("6.1", "newest"))


class TestCommandLine(OnHost):
    def test_help_version_and_manual_agree(self, make):
        root = make(Root)
        page = ROOT / "Documentation/kyocera-panel.8"
        assert run("mandoc", "-T", "lint", "-W", "warning", page) == ""
        manual = page.read_text().replace("\\-", "-")
        assert f'"{root.run("--version").strip()}"' in manual
        words = re.findall(r"(?m)--[a-z-]+|[a-z-]+(?==)", root.run("--help"))
        words += re.findall(r"(?m)^  ([a-z]+) ",
                            root.run("--help").partition("Settings:")[0])
        assert len(set(words)) == 7 + 8 + 14
        assert [word for word in (*words, *FITS) if word not in manual] == []

    def test_wrong_usage(self, make):
        root = make(PlainTree, board="imx6ul-14x14-evk")
        for words, cause in (
                ([], "Usage:"), (["frob"], "no command 'frob'"),
                (["--frob"], "no option --frob"), (["enable"], "tcg104vg"),
                (["list", "a"], "too many"), (["--root"], "a value"),
                (["enable", "tcg043wq", "b"], "no setting 'b'"),
                (["apply", "tcg043wq", "in.dtb"], "a file to write"),
                (["list", "--report"], "is for doctor"),
                (["status", "--dtb=x"], "is for enable"),
                (["enable", "tcg043wq", "--dtb", "/x.dtb"], "no file /x.dtb"),
                (["enable", "tcg043wq", "--overlay=x.dtso"], "compile it"),
                (["--root=/no/such", "list"], "not a directory"),
                (["--board", "pi", "list"], "imx25-pdk"),
                (["enable", "tcg043"], "no panel 'tcg043'"),
                (["enable", ""], "no panel ''"),
                (["enable", "kcg047qv"], "does not fit")):
            assert cause in root.refuses(2, *words)

    def test_panel_names(self, make):
        root = make(PlainTree, board="imx25-pdk")
        root.run("enable", "KCG047qv")
        for name in ("KCG047QV1AA-G700", "kcg047qv1aa"):
            assert "kcg047qv is enabled already" in root.run("enable", name)
        assert root.run("list").endswith("320x240  (enabled)\n")

    def test_a_machine_that_is_no_board(self, make):
        root = make(Root)
        assert "cannot tell how the board boots" in root.refuses(
            3, "enable", "tcg043wq")
        root.write("proc/device-tree/compatible", "acme,x\0ti,am335x-bone\0")
        assert "'acme,x'" in root.refuses(3, "enable", "tcg043wq")
        assert len(root.run("list").splitlines()) == len(TFTS)
        shutil.rmtree(root.path / "proc")
        assert "--board" in root.refuses(3, "enable", "tcg043wq")
        assert "on the board itself" in root.refuses(3, "doctor")
        assert root.refuses(0, "refresh", OLD) == ""
        assert root.refuses(0, "disable") == "No panel is enabled.\n"

    def test_a_card_in_another_machine(self, make):
        root = make(Beagle)
        shutil.rmtree(root.path / "proc")
        root.run("--board", BLACK, "enable", "tcg057vg")
        root.run("enable", "tcg104vg")
        assert root.panel() == "tcg104vg"

    def test_without_the_helper(self, make, tmp_path):
        """BusyBox has no compiler to make one with."""
        root = make(PlainTree)
        root.run("enable", "tcg043wq")
        shutil.copytree(root.command[1].parents[1], tmp_path / "usr",
                        ignore=shutil.ignore_patterns("libexec"))
        root.command = [root.command[0], tmp_path / "usr/sbin/kyocera-panel"]
        assert "libfdt-dev" in root.refuses(3, "enable", "tcg057vg")
        root.run("disable")
        assert root.panel() is None

    def test_state_format(self, make):
        root = make(PlainTree)
        root.run("enable", "tcg043wq")
        state = ("format=1\npanel=tcg043wq\nboard=am335x-boneblack\n"
                 "file=/boot/am335x-boneblack.dtb\n")
        assert root.read(STATE).decode() == state
        root.write(STATE, state.replace("format=1", "format=2"))
        assert "format '2'" in root.refuses(3, "disable")
        root.write(STATE, state + "later=key\n")
        root.run("disable")
        assert root.panel() is None


class TestEnable(OnHost):
    @pytest.mark.parametrize("kind", KINDS)
    def test_life_cycle(self, make, kind):
        root = make(kind)
        for path in root.path.glob("boot/**/*.*"):
            if path.is_file():
                path.chmod(0o640)
        before = root.files()
        assert "would write" in root.refuses(0, "-n", "enable", "tcg035qv")
        assert "kyocera-panel: " not in root.run("enable", "tcg035qv")
        assert root.panel() == "tcg035qv"
        assert not root.has("/univ") and not root.has("/hdmi")
        for name, entry in root.files().items():
            if before.get(name, entry) != entry:
                assert root.files()[f"{name}.kyocera-backup"] == before[name]
        assert "already" in root.refuses(0, "enable", "tcg035qv")
        root.run("enable", "kcg047qv")
        assert root.panel() == "kcg047qv"
        assert "would restore" in root.refuses(0, "disable", "--dry-run")
        root.run("disable")
        assert root.files() == before
        assert not list(root.path.rglob("kyocera-panel"))

    @pytest.mark.parametrize("board", FITS)
    @pytest.mark.parametrize("kernel", KERNELS)
    def test_trees_without_symbols(self, make, kernel, board):
        root = make(PlainTree, board=board)
        listed = [line.split()[0] for line in root.run("list").splitlines()]
        assert sorted(listed) == sorted(FITS[board])
        plain = shipped_trees(kernel).get(board)
        assert b"__symbols__" not in plain
        root.write(f"boot/{board}.dtb", plain)
        # The SPI panel, where it fits, uses the most labels.
        root.run("enable", listed[0])
        assert root.panel() == listed[0]
        source = run("dtc", "-qqq", "-O", "dts", root.tree)
        phandles = re.findall(r"\tphandle = <(\w+)>", source)
        assert len(phandles) == len(set(phandles))

    def test_a_tree_that_lacks_a_node(self, make):
        root = make(PlainTree)
        root.write(f"boot/{BLACK}.dtb", root.trees.get("imx25-pdk"))
        assert "has no node for the label" in root.refuses(
            4, "enable", "tcg043wq")
        root.write(f"boot/{BLACK}.dtb", root.trees.get(BLACK)[:5000])
        assert "damaged" in root.refuses(3, "enable", "tcg043wq")

    @pytest.mark.parametrize("panel, pad, pin, user", [
        ("tcg043wq", 0xa0, "P8_45", "panel"),
        ("tcg035qv", 0x190, "P9_31", "spi"),
        ("tcg057vg", 0x48, "P9_14", "pwm")])
    def test_a_held_pad(self, make, panel, pad, pin, user):
        root = make(FlashKernel)
        root.add_kernel(OLD, holder("cape", pad))
        assert re.search(rf"pad {pad:#05x} \({pin}\) .* held by /cape, and "
                         rf"\S*/{user}[^/]* needs it",
                         root.refuses(4, "enable", panel))
        root.add_kernel(OLD, holder("cape", pad, "disabled"))
        root.run("enable", panel)

    def test_a_held_pad_on_an_imx(self, make):
        root = make(Extlinux, board="imx6ul-14x14-evk")
        root.add_kernel(OLD, """&uart2 { pinctrl-0 = <&clash>; };
            &iomuxc { clash: clashgrp {
                fsl,pins = <0x118 0x3a4 0 5 0 0x79>; }; };""")
        assert re.search(r"pad 0x118 .* held by \S*/serial@21e8000",
                         root.refuses(4, "enable", "tcg043wq"))

    def test_flash_kernel_with_a_tree_of_the_users(self, make):
        root = make(FlashKernel)
        own = root.trees.get(BLACK, edit="&{/} { mine {}; };")
        root.write(f"etc/flash-kernel/dtbs/{BLACK}.dtb", own)
        root.run("enable", "tcg057vg")
        root.run("enable", "tcg043wq")
        assert root.panel() == "tcg043wq" and root.has("/mine")
        root.run("disable")
        assert root.read(f"etc/flash-kernel/dtbs/{BLACK}.dtb") == own

    @pytest.mark.parametrize("kind", [Beagle, Extlinux, FlashKernel])
    def test_disable_with_state_and_backups_lost(self, make, kind):
        root = make(kind)
        before = root.files()
        root.run("enable", "tcg043wq")
        for path in (root.path / STATE, *root.path.rglob("*.kyocera-backup")):
            path.unlink()
        root.run("disable")
        assert root.files() == before

    @pytest.mark.parametrize("linked", [False, True])
    def test_disable_with_the_state_lost(self, make, linked):
        root = make(PlainTree)
        if linked:
            tree = root.path / f"boot/{BLACK}.dtb"
            os.renames(tree, root.path / "boot/dtbs/6.12/real.dtb")
            tree.symlink_to("dtbs/6.12/real.dtb")
        before = root.files()
        root.run("enable", "tcg043wq")
        (root.path / STATE).unlink()
        root.run("disable")
        assert root.files() == before

    @pytest.mark.parametrize("partition", ["boot", "boot/firmware"])
    def test_a_boot_partition_that_is_not_mounted(self, make, partition):
        root = make(Extlinux)
        os.renames(root.path / root.conf,
                   root.path / partition / "extlinux/extlinux.conf")
        root.run("enable", "tcg043wq")
        shutil.rmtree(root.path / partition)
        (root.path / partition / "mount-point").mkdir(parents=True)
        for words in (["disable"], ["refresh"], ["enable", "tcg057vg"]):
            assert f"/{partition} has no files" in root.refuses(3, *words)
