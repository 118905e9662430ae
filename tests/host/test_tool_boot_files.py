# SPDX-License-Identifier: GPL-2.0
"""kyocera-panel reads extlinux.conf and uEnv.txt as U-Boot does."""

import os
import re

import pytest

from bootfiles import (BLACK, EXTLINUX, NEW, OLD, UENV, Beagle, Extlinux,
                       PlainTree, holder)
from lab.host import LabError, run
from tool import OnHost

pytestmark = pytest.mark.slow

BOM = "\ufeff"


def round_trip(root, panel="tcg043wq"):
    """Enable, boot, disable; return what enable said."""
    before = root.files()
    output = root.run("enable", panel)
    assert root.panel() == panel
    root.run("disable")
    assert root.files() == before
    return output


def entry(label, number, *lines):
    """An entry of extlinux.conf that boots /boot/k<number>."""
    return "".join(f"{line}\n" for line in (
        f"label {label}", *lines, f"linux /boot/k{number}",
        f"fdt /boot/{BLACK}.dtb"))


def with_entries(root, text):
    for name in ("zImage", "k1", "k2", "k3"):
        root.write(f"boot/{name}", f"Linux {name}")
    root.write(f"boot/{BLACK}.dtb", root.trees.get(BLACK))
    root.write(root.conf, text)
    return root


def booted(root):
    """The kernel that boots, if one does."""
    try:
        root.panel()
    except LabError as error:
        assert re.search("nothing to boot|no device tree", str(error)), error
        return None
    return root.kernel


class TestBootFiles(OnHost):
    def test_a_flash_kernel_that_does_not_know_the_board(self, make):
        root = make(PlainTree, board="imx6q-sabrelite")
        root.write("etc/flash-kernel/db", "")
        assert "kyocera-panel: " not in round_trip(root)

    @pytest.mark.parametrize("kind, text", [
        (Beagle, BOM + UENV.replace("wiki", "wiki\r")),
        (Beagle, UENV.replace("\n", " \t\n  ")[:-5]),
        (Extlinux, BOM + "# mine\r\n" + EXTLINUX),
        (Extlinux, re.sub(r"(main|20|single)\n", r"\1 \t\n  ", EXTLINUX)[:-1]),
    ], ids=["uenv bom", "uenv blanks", "extlinux bom", "extlinux blanks"])
    def test_as_people_save_them(self, make, kind, text):
        root = make(kind)
        root.write(root.conf, text)
        assert "kyocera-panel: " not in round_trip(root)

    @pytest.mark.parametrize("kind, text, cause", [
        (Beagle, UENV.replace("\n", "\r\n"), "line 2 .* CR.* LF line ends"),
        (Beagle, BOM + UENV.partition("\n")[2], "without a byte-order mark"),
        (Extlinux, EXTLINUX.replace("\n", "\r\n"), "line 1 .* CR"),
        (Extlinux, BOM + EXTLINUX.partition("single\n\n")[2], "byte-order"),
        (Extlinux, EXTLINUX.replace("\n", " \t\n"), "line 10 .* blank.* rem"),
        (Extlinux, EXTLINUX.replace("/\n", "/ \n"), "line 11 .* blank"),
        (Extlinux, EXTLINUX + "fdtoverlays\n", "line 13 .* no value"),
        (Extlinux, EXTLINUX.replace("\tfdtdir", "\tsplash x\n\tfdtdir"),
         "neither 'fdt' .* line 12"),
        (Extlinux, re.sub("\tlinux.*\n", "", EXTLINUX), "no 'linux' line"),
    ], ids=["uenv crlf", "uenv bom", "crlf", "bom", "blank after kernel",
            "blank after directory", "no value", "unknown word", "no kernel"])
    def test_as_they_do_not_boot(self, make, kind, text, cause):
        root = make(kind)
        root.write(root.conf, text)
        assert booted(root) is None
        assert re.search(cause, root.refuses(3, "enable", "tcg043wq"))

    @pytest.mark.parametrize("kind", [Beagle, Extlinux])
    def test_an_edit_of_0_1_0_in_such_a_file(self, make, kind):
        """That version took these files, so 'disable' still has to."""
        root = make(kind)
        lines = [f"{line} \r\n" for line in
                 (BOM + root.read(root.conf).decode()).splitlines()]
        root.write(root.conf, "".join(lines).rstrip("\n"))
        before = root.files()
        root.write(f"{root.conf}.kyocera-backup", root.read(root.conf))
        ours = ('# kyocera-panel begin: "kyocera-panel disable" removes these '
                "lines\n{}\n# kyocera-panel end\n")
        if kind is Beagle:
            lines.append(ours.format("disable_uboot_overlay_video=1"))
        else:
            lines[-2] = (f"# kyocera-panel hides:{lines[-2]}"
                         + ours.format("\tfdt kyocera-panel.dtb"))
        root.write(root.conf, "".join(lines))
        root.run("disable")
        assert root.files() == before

    def test_a_uenv_txt_that_does_not_choose_the_tree(self, make):
        root = make(PlainTree)
        root.write("boot/uEnv.txt", f"{BOM}optargs=quiet\r\n")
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
        root.write(root.conf, text + f"fdtoverlays {code}\n{code}\n"
                   f"uboot_overlay_addr5={code}\n")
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
        before = sorted(os.listdir(tmp_path / "boot"))
        assert "leads out of" in root.refuses(3, "enable", "tcg043wq")
        assert sorted(os.listdir(tmp_path / "boot")) == before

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

    def test_uenv_that_names_the_older_kernel(self, make):
        root = make(Beagle)
        root.add_kernel(NEW, "&{/} { newer {}; };")
        root.write(root.conf, UENV)
        assert root.panel() is None and root.has("/univ") and root.has("/hdmi")
        round_trip(root)
        assert root.kernel == f"vmlinuz-{OLD}" and not root.has("/newer")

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
        ("boot", f"label a\nlinux /zImage\n#fdt /no.dtb\n"
                 f"devicetree /{BLACK}.dtb\nfdt /no\n"),
        ("", "label a\nlinux /no\nfdtdir /no\nlinux /boot/zImage\n"
             f"fdt /boot/{BLACK}.dtb\n"),
    ], ids=["relative", "own partition", "fdt and fdtdir"])
    def test_extlinux_entries(self, make, partition, text):
        root = with_entries(make(Extlinux), text)
        root.partition = partition
        assert "kyocera-panel: " not in round_trip(root)

    @pytest.mark.parametrize("text, kernel, warning", [
        (entry("a", 1) + entry("b c", 2, "menu default")
         + entry("d", 3, "menu default"), "k2", ""),
        ("default a\n" + entry("b", 1, "menu default") + entry("a", 2),
         "k2", ""),
        (entry("a", 1, "menu default") + entry("b", 2) + "ontimeout b\n",
         "k2", ""),
        ("default x\n" + entry("x", 1) + entry("x", 2) + entry("y", 3),
         "k2", ""),
        ("default y \n" + entry("x", 1) + entry("y", 2), "k1", "'y '"),
        (entry("x", 1) + entry("y", 2) + "timeout 1\nmenu default\n",
         "k1", ""),
    ], ids=["menu default", "default first", "default last", "same name",
            "blank after name", "outside an entry"])
    def test_extlinux_default_entry(self, make, text, kernel, warning):
        root = with_entries(make(Extlinux), text)
        said = round_trip(root)
        assert root.kernel == kernel
        assert ("kyocera-panel: " in said) == bool(warning) and warning in said

    def test_extlinux_entry_whose_kernel_is_gone(self, make):
        root = with_entries(make(Extlinux), entry("a", 9) + entry("b", 2))
        assert "'/boot/k9', which does not" in root.run("enable", "tcg043wq")
        assert root.panel() is None and root.kernel == "k2"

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
        root.write(root.conf, f"label mine\nlinux ../vmlinuz-{OLD}\n"
                   "fdt kyocera-panel.dtb\n")
        for _ in range(2):
            said = root.run("disable")
            assert "keeping" in said and "No panel is enabled" not in said
            assert root.panel() == "tcg043wq"
