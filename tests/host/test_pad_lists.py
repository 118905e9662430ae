# SPDX-License-Identifier: GPL-2.0
"""A BeagleBone's pad lists fit the tree that boots, whatever built them.

A list with the wrong number of words for each pad gives the eMMC's pads to the
panel.
"""

import shutil
import struct

import libfdt
import pytest

import tool
from boards import pads
from bootfiles import BLACK, KINDS, NEW, OLD, Beagle, PlainTree
from lab.fdt import Tree
from lab.host import ROOT, run

pytestmark = pytest.mark.slow

LIST = "pinctrl-single,pins"
# From the AM335x's data sheet: LCD_DATA0 to LCD_AC_BIAS_EN, and GPMC_AD8 to 15
LCD_PADS = {*range(0xa0, 0xf0, 4), *range(0x20, 0x40, 4)}
# P9_23, P9_16 and P9_27
CONTROL_PADS = {0x44, 0x4c, 0x1a4}
TWO_WORDS = """
#undef AM33XX_PADCONF
#define AM33XX_PADCONF(pad, setting, mode) ((pad) - 0x800) ((setting) | (mode))
"""


def make_one_cell(file, cells=1):
    """Rewrite a mainline tree in the form of BeagleBoard's 6.1."""
    fdt, tree = libfdt.Fdt(file.read_bytes()), Tree(file)
    fdt.resize(fdt.totalsize() + 64)
    for path, node in tree.nodes.items():
        if node.cells("#pinctrl-cells") == [2]:
            if cells:
                fdt.setprop_u32(fdt.path_offset(path), "#pinctrl-cells", cells)
            else:
                fdt.delprop(fdt.path_offset(path), "#pinctrl-cells")
        elif words := node.cells(LIST):
            fdt.setprop(fdt.path_offset(path), LIST, b"".join(
                struct.pack(">2I", words[at], words[at + 1] | words[at + 2])
                for at in range(0, len(words), 3)))
    fdt.pack()
    file.write_bytes(fdt.as_bytearray())


def make_kernel_one_cell(root, directory="."):
    for file in (root.path / directory).rglob("*.dtb"):
        if not file.is_symlink():
            make_one_cell(file)


def claimed(file):
    """The panel's pads, as the kernel's pinctrl-single would read them."""
    tree = Tree(file)
    panel = tree.nodes["/panel-kyocera"]
    return {pad for state in range(3)
            for group, _ in tree.references(panel, f"pinctrl-{state}")
            for pad in group.cells(LIST)[
                ::1 + (group.up().cells("#pinctrl-cells") or [1])[0]]}


def boots_right(root):
    return (root.panel() == "tcg043wq"
            and claimed(root.tree) == LCD_PADS | CONTROL_PADS)


def choose_kernel(root, old, new):
    root.write(root.conf, root.read(root.conf).replace(
        f"uname_r={old}".encode(), f"uname_r={new}".encode()))


class TestEnable(tool.OnHost):
    @pytest.mark.parametrize("kind", KINDS)
    @pytest.mark.parametrize("cells", [1, 2])
    def test_each_boot_method(self, make, kind, cells):
        root = make(kind)
        if cells == 1:
            make_kernel_one_cell(root)
        root.run("enable", "tcg043wq")
        assert boots_right(root)

    @pytest.mark.parametrize("one_cell", [OLD, NEW])
    def test_a_kernel_update_and_the_way_back(self, make, one_cell):
        root = make(Beagle)
        if one_cell == OLD:
            make_kernel_one_cell(root)
        root.run("enable", "tcg043wq")
        root.add_kernel(NEW)
        if one_cell == NEW:
            make_kernel_one_cell(root, f"boot/dtbs/{NEW}")
        root.run("refresh", NEW)
        assert boots_right(root)
        choose_kernel(root, NEW, OLD)
        assert boots_right(root)

        shutil.rmtree(root.path / "boot/dtbs" / NEW)
        (root.path / f"boot/vmlinuz-{NEW}").unlink()
        root.run("refresh")
        assert boots_right(root)
        assert not list(root.path.glob("boot/dtbs/**/*kyocera*"))

    def test_a_mixed_card_is_put_back(self, make):
        root = make(Beagle)
        make_kernel_one_cell(root)
        root.add_kernel(NEW)
        before = root.files()
        for lose_state in (False, True):
            root.run("enable", "tcg043wq")
            if lose_state:
                (root.path / "var/lib/kyocera-panel/state").unlink()
            root.run("disable")
            assert root.files() == before

    def test_a_kernel_that_can_take_no_overlay_still_boots(self, make):
        root = make(Beagle)
        root.add_kernel(NEW, symbols=False)
        choose_kernel(root, NEW, OLD)
        assert f"{NEW} will boot without" in root.run("enable", "tcg043wq")
        assert boots_right(root)
        choose_kernel(root, OLD, NEW)
        assert root.panel() is None

    def test_refresh_mends_an_overlay_of_the_wrong_form(self, make):
        root = make(Beagle)
        root.run("enable", "tcg043wq")
        make_kernel_one_cell(root)
        assert root.panel() and {0x00, 0x08} <= claimed(root.tree)
        root.run("refresh")
        assert boots_right(root)

    def test_a_multiplexer_that_does_not_say_has_one_cell(self, make):
        root = make(PlainTree)
        make_one_cell(root.path / f"boot/{BLACK}.dtb", cells=None)
        root.run("enable", "tcg043wq")
        assert boots_right(root)

    def test_any_other_count_is_refused(self, make):
        root = make(PlainTree)
        make_one_cell(root.path / f"boot/{BLACK}.dtb", cells=3)
        assert "#pinctrl-cells = <3>" in root.refuses(4, "enable", "tcg043wq")

    @pytest.mark.parametrize("cells", [1, 2])
    def test_an_overlay_that_has_only_the_other_form(self, make, tmp_path,
                                                     cells):
        """As when its source spells the numbers out."""
        root = make(PlainTree)
        if cells == 1:
            make_kernel_one_cell(root)
        prefix = shutil.copytree(root.command[-1].parents[1], tmp_path / "usr")
        overlays = prefix / "share/kyocera-panel/overlays"
        shutil.copytree(overlays / f"pinctrl-cells-{3 - cells}",
                        overlays / f"pinctrl-cells-{cells}",
                        dirs_exist_ok=True)
        root.command = [*root.command[:-1], prefix / "sbin/kyocera-panel"]
        assert "does not fit the #pinctrl-cells" in root.refuses(
            4, "enable", "tcg043wq")


@pytest.fixture
def two_word_headers(source, tmp_path):
    """Older files than any overlay, as a package's are."""
    headers = tmp_path / "kernel/include/dt-bindings"
    for name in ("gpio", "pinctrl"):
        shutil.copytree(source / "include/dt-bindings" / name, headers / name)
    with open(headers / "pinctrl/am33xx.h", "a") as header:
        header.write(TWO_WORDS)
    run("touch", "-d", "2001-01-01", headers / "pinctrl/am33xx.h")
    return tmp_path / "kernel"


@pytest.mark.parametrize("board", ["beaglebone", "template"])
def test_both_forms_come_from_either_headers(source, two_word_headers,
                                             tmp_path, board):
    def build(kdir):
        files = [tmp_path / form / f"{board}-tcg043wq.dtbo"
                 for form in (".", "pinctrl-cells-1", "pinctrl-cells-2")]
        said = run("make", "-C", ROOT, f"KDIR={kdir}", "CROSS_COMPILE=",
                   f"OVERLAY_DIR={tmp_path}", *files)
        return [file.read_bytes() for file in files], "DTC" in said

    (own, one, two), _ = build(source)
    assert own == two != one
    assert build(source) == ([two, one, two], False)
    assert build(two_word_headers) == ([one, one, two], True)
    assert build("/nowhere") == ([one, one, two], False)


def test_both_forms_set_the_same_pads(trees, tmp_path):
    soc = pads.of_board(trees, "beaglebone")
    base = shutil.copy(trees.base("am335x-bonegreen").file, tmp_path / "base")
    make_one_cell(base)
    for panel in ("tcg035qv", "tcg057vg", "kcg047qv"):
        run("fdtoverlay", "-i", base, "-o", tmp_path / "merged",
            trees.overlay(f"pinctrl-cells-1/beaglebone-{panel}"))
        one, two = ({label: list(soc.group(node))
                     for label, node in tree.labels.items()
                     if label.startswith("lcd_pads_")}
                    for tree in (Tree(tmp_path / "merged"), trees.merged(
                        "beaglebone", panel, "am335x-bonegreen")))
        assert one and one == two
