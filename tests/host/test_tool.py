# SPDX-License-Identifier: GPL-2.0
"""kyocera-panel's command line, and enable and disable on any boot files."""

import os
import re
import shutil

import pytest

from bootfiles import (BLACK, EXTLINUX, KINDS, OLD, UENV, Beagle, Extlinux,
                       FlashKernel, PlainTree, Root, ShippedTrees, holder)
from datasheets import PANELS, TFTS
from lab.host import ROOT, run
from tool import OnHost

STATE = "var/lib/kyocera-panel/state"
FITS = {
    BLACK: PANELS, "am335x-bonegreen": PANELS, "imx6ul-14x14-evk": TFTS,
    "imx6ull-14x14-evk": TFTS, "imx6q-sabrelite": TFTS,
    "imx25-pdk": ["kcg047qv"], "vexpress-v2p-ca9": PANELS,
}


def round_trip(root, panel="tcg043wq"):
    """Enable, boot, disable; return what enable said."""
    before = root.files()
    output = root.run("enable", panel)
    assert root.panel() == panel
    root.run("disable")
    assert root.files() == before
    return output


class TestCommandLine(OnHost):
    def test_help_version_and_manual_agree(self, make):
        root = make(Root)
        page = ROOT / "Documentation/kyocera-panel.8"
        assert run("mandoc", "-T", "lint", "-W", "warning", page) == ""
        manual = page.read_text().replace("\\-", "-")
        assert f'"{root.run("--version").strip()}"' in manual
        words = re.findall(r"(?m)--[a-z-]+|(?<=^  )[a-z]+", root.run("--help"))
        assert len(set(words)) == 10
        assert [word for word in (*words, *FITS) if word not in manual] == []

    def test_wrong_usage(self, make):
        root = make(PlainTree, board="imx6ul-14x14-evk")
        for words, cause in (
                ([], "Usage:"), (["frob"], "no command 'frob'"),
                (["--frob"], "no option --frob"), (["enable"], "tcg104vg"),
                (["enable", "a", "b"], "too many"), (["--root"], "a value"),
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
        assert "'acme,x'" in root.refuses(3, "list")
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

    def test_without_dtc(self, make, tmp_path):
        root = make(PlainTree)
        root.run("enable", "tcg043wq")
        shutil.copytree(root.env["PATH"], tmp_path / "bin", symlinks=True,
                        ignore=shutil.ignore_patterns("dtc", "fdt*"))
        root.env = {"PATH": str(tmp_path / "bin")}
        assert "device-tree-compiler" in root.refuses(3, "enable", "tcg057vg")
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
    def test_trees_without_symbols(self, make, each_system, tmp_path, board):
        root = make(PlainTree, board=board)
        listed = [line.split()[0] for line in root.run("list").splitlines()]
        assert sorted(listed) == sorted(FITS[board])
        plain = ShippedTrees(each_system.kernel.source, tmp_path).get(board)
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

    def test_header_pins_are_those_of_the_overlay(self, system):
        offsets = dict(re.findall(r"AM335X_PIN_(\w+)\s+0x(\w+)", (
            system.kernel.source / "include/dt-bindings/pinctrl/am33xx.h"
        ).read_text()))
        pins = re.findall(r"\((\w+), MUX_MODE\d\).*/\* (P\d_\d+)",
                          (ROOT / "dts/boards/beaglebone.dtso").read_text())
        table = (ROOT / "scripts/kyocera-panel.d/boards.sh").read_text()
        assert len(pins) > 30
        assert [pin for pad, pin in pins if not re.search(
            rf"{int(offsets[pad], 16) - 0x800:03x}:{pin}\b", table)] == []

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


FORMS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "bom": lambda text: "\ufeff" + re.sub(r"\A#.*\n", "", text),
    "blanks, no last newline": lambda text: text.replace("\n", " \t\n  ")[:-5],
}


class TestBootFiles(OnHost):
    def test_a_flash_kernel_that_does_not_know_the_board(self, make):
        root = make(PlainTree, board="imx6q-sabrelite")
        root.write("etc/flash-kernel/db", "")
        assert "kyocera-panel: " not in round_trip(root)

    @pytest.mark.parametrize("form", FORMS)
    @pytest.mark.parametrize("kind", [Beagle, Extlinux])
    def test_as_people_save_them(self, make, kind, form):
        root = make(kind)
        root.write(root.conf, FORMS[form](root.read(root.conf).decode()))
        assert "kyocera-panel: " not in round_trip(root)

    @pytest.mark.parametrize("kind", [Beagle, Extlinux])
    def test_as_u_boot_cannot_read_them(self, make, kind):
        root = make(kind)
        text = root.read(root.conf).decode()
        for content, cause in ((text.encode("utf-16"), "UTF-16"),
                               (text.replace("\n", "\r"), "CR alone"),
                               ("", "has no ")):
            root.write(root.conf, content)
            assert cause in root.refuses(3, "enable", "tcg043wq")

    @pytest.mark.parametrize("kind", [Beagle, Extlinux])
    def test_nothing_is_executed(self, make, kind):
        root = make(kind)
        text = root.read(root.conf).decode()
        code = "$(touch ran)`touch ran`;touch ran"
        root.write(root.conf, text + f"{code}\nuboot_overlay_addr5={code}\n"
                   f"fdtoverlays {code}\n")
        assert "was not found" in root.run("enable", "tcg043wq")
        root.write(root.conf, text.replace(OLD, code))
        assert code in root.refuses(3, "enable", "tcg043wq")
        assert not list(root.path.parent.rglob("ran"))

    @pytest.mark.parametrize("kind", [Beagle, Extlinux])
    def test_later_changes_are_kept(self, make, kind):
        root = make(kind)
        text = root.read(root.conf)
        root.run("enable", "tcg043wq")
        root.write(root.conf, root.read(root.conf).replace(b"quiet", b"loud")
                   .replace(b"# kyocera-panel end",
                            b"# mine\n# kyocera-panel end"))
        root.run("disable")
        left = root.read(root.conf)
        assert b"# mine\n" in left
        assert left.replace(b"# mine\n", b"") == text.replace(b"quiet",
                                                              b"loud")

    @pytest.mark.parametrize("kind", [Beagle, Extlinux])
    def test_our_lines_may_be_indented(self, make, kind):
        root = make(kind)
        before = root.files()
        root.run("enable", "tcg043wq")
        root.write(root.conf, re.sub(rb"(?m)^(?=# kyocera|disable_)", b"\t",
                                     root.read(root.conf)))
        root.run("disable")
        assert root.files() == before

    def test_a_link_stays_a_link_and_inside_the_root(self, make):
        root = make(Beagle)
        conf = root.path / root.conf
        conf.rename(root.path / "boot/real.txt")
        conf.symlink_to("/boot/real.txt")
        root.conf = "boot/real.txt"
        round_trip(root)
        assert os.readlink(conf) == "/boot/real.txt"

    def test_a_directory_that_leads_out_of_the_root(self, make, tmp_path):
        root = make(PlainTree)
        (root.path / "boot").rename(tmp_path / "boot")
        (root.path / "boot").symlink_to(tmp_path / "boot")
        assert "leads out of" in root.refuses(3, "enable", "tcg043wq")
        assert os.listdir(tmp_path / "boot") == [f"{BLACK}.dtb"]

    @pytest.mark.parametrize("text", [
        UENV.replace("enable_uboot_o", "#enable_uboot_o"),
        "uname_r=gone\nuboot_overlay_addr4=x\n" + UENV
        + "uboot_overlay_addr4=\nenable_uboot_overlays=\n"
        "disable_uboot_overlay_video=\n"], ids=["commented", "repeated"])
    def test_uenv_keys(self, make, text):
        root = make(Beagle)
        root.write(root.conf, text)
        assert "kyocera-panel: " not in round_trip(root)
        assert not root.has("/hdmi")

    def test_uenv_with_other_overlays(self, make):
        root = make(Beagle)
        for name, pad in (("uart", 0x180), ("cape", 0xe8)):
            root.write(f"boot/dtbs/{OLD}/overlays/{name}.dtbo",
                       root.trees.overlay(holder(name, pad)).read_bytes())
        root.write(root.conf, UENV + "uboot_overlay_addr4=uart.dtbo\n")
        round_trip(root)
        assert root.has("/uart")
        root.write(root.conf, UENV + "uboot_overlay_addr0=cape.dtbo\n")
        assert re.search(r"P8_28.* held by /cape",
                         root.refuses(4, "enable", "tcg043wq"))
        root.write(root.conf, UENV + "".join(
            f"uboot_overlay_addr{slot}=uart.dtbo\n" for slot in range(4, 8)))
        assert "free one" in root.refuses(3, "enable", "tcg043wq")

    @pytest.mark.parametrize("symbols", [True, False])
    def test_uenv_with_a_mainline_tree(self, make, symbols):
        root = make(Beagle)
        root.add_kernel(OLD, symbols=symbols)
        for path in root.path.rglob("*-uboot*.dtb"):
            path.unlink()
        round_trip(root)
        assert run("fdtget", root.tree, "/sound", "status") == "disabled\n"

    @pytest.mark.parametrize("symbols", [True, False])
    @pytest.mark.parametrize("key", ["dtb", "enable_uboot_overlays=1\n"
                                     "uboot_base_dtb"], ids=["plain", "base"])
    def test_uenv_with_a_tree_of_the_users(self, make, key, symbols):
        root = make(Beagle)
        root.write(f"boot/dtbs/{OLD}/mine.dtb",
                   root.trees.get(BLACK, symbols, "&{/} { mine {}; };"))
        root.write(root.conf, f"uname_r={OLD}\n{key}=mine.dtb\n")
        round_trip(root)
        assert root.has("/mine")

    @pytest.mark.parametrize("partition, text", [
        ("", "LABEL Yocto\nKERNEL ../zImage\nFDTDIR ../\n"),
        ("boot", f"label a\n#fdt /no.dtb\ndevicetree /{BLACK}.dtb\nfdt /no\n"),
        ("", "default a\nlabel a\nfdt /no.dtb\nlabel b c\nmenu default\n"
             f"fdtdir /no\nfdt /boot/{BLACK}.dtb\nlabel d\nfdt /no.dtb\n"),
    ], ids=["relative", "own partition", "menu default"])
    def test_extlinux_entries(self, make, partition, text):
        root = make(Extlinux)
        root.partition = partition
        root.write(f"boot/{BLACK}.dtb", root.trees.get(BLACK))
        root.write(root.conf, text)
        round_trip(root)

    def test_extlinux_that_leads_to_no_tree(self, make):
        root = make(Extlinux)
        for text, cause in (("label a\nlinux /zImage\n", "neither 'fdt'"),
                            ("label a\nfdt /no.dtb\n", "does not exist"),
                            ("label a\nfdtdir /boot\n", f"no {BLACK}.dtb"),
                            ("include more.conf\n", "includes other files")):
            root.write(root.conf, text)
            assert cause in root.refuses(3, "enable", "tcg043wq")

    def test_extlinux_with_other_overlays(self, make):
        root = make(Extlinux)
        root.add_kernel(OLD, symbols=True)
        for name, pad in (("uart", 0x180), ("cape", 0xe8)):
            root.write(f"boot/{name}.dtbo",
                       root.trees.overlay(holder(name, pad)).read_bytes())
        root.write(root.conf, EXTLINUX + "\tfdtoverlays /boot/uart.dtbo\n")
        round_trip(root)
        assert root.has("/uart")
        root.write(root.conf,
                   EXTLINUX + "\tfdtoverlays ../uart.dtbo ../cape.dtbo\n")
        assert "held by /cape" in root.refuses(4, "enable", "tcg043wq")

    def test_a_tree_that_the_user_has_come_to_rely_on(self, make):
        root = make(Extlinux)
        root.run("enable", "tcg043wq")
        root.write(root.conf, "label mine\nfdt kyocera-panel.dtb\n")
        for _ in range(2):
            said = root.run("disable")
            assert "keeping" in said and "No panel is enabled" not in said
            assert root.panel() == "tcg043wq"
