# SPDX-License-Identifier: GPL-2.0
"""The files in dts/ are the one list of panels and boards."""

import re
import shutil

import pytest

import datasheets
from boards import labels, matrix, pads
from boards.trees import Trees
from lab import catalogue, devicetree, kernel
from lab.fdt import Tree
from lab.host import ROOT, LabError, run
from tool import for_host

# As a user's own was written before these files had a part number
OLD_PANEL = """\
#define PANEL_COMPATIBLE "kyo,tcg070wvlpaann-an50"
#define PANEL_DATA_PINS 18
#define PANEL_LED_MICROAMP 60000
"""


@pytest.fixture
def checkout(tmp_path):
    """What a package is built from, and the lab's board."""
    for name in ("dts", "packaging", "scripts", "Documentation",
                 "tests/lab/board"):
        shutil.copytree(ROOT / name, tmp_path / "checkout" / name)
    shutil.copy(ROOT / "Makefile", tmp_path / "checkout")
    return tmp_path / "checkout"


def install(checkout, source, *options):
    """Returns a function that runs the installed tool on the new root."""
    root = checkout.parent / "root"
    run("make", "-C", checkout, "tools_install", f"KDIR={source}",
        f"DESTDIR={root}", *for_host(), *options)
    return lambda *words: run(root / "usr/local/sbin/kyocera-panel", "--root",
                              root, *words)


def test_each_panel_has_its_datasheet_and_its_binding():
    assert {name: panel.compatible
            for name, panel in catalogue.PANELS.items()} == {
        name: sheet.compatible for name, sheet in datasheets.PANELS.items()}
    bindings = "".join(path.read_text() for path in
                       ROOT.glob("Documentation/devicetree/**/*.yaml"))
    for name, panel in catalogue.PANELS.items():
        assert panel.compatible == f"kyo,{panel.part.lower()}"
        sheet = datasheets.PANELS[name]
        assert panel.led_microamp == (sheet.led_ua or (0, 0))[1]
        assert ("HAS_CLAMPED_INPUTS" in panel.features
                ) == sheet.inputs_need_vdd
        assert "{}x{}".format(*sheet.pixels) in panel.description
        assert re.search(rf"(- |const: ){panel.compatible}$", bindings, re.M)


def test_the_readmes_matrix_is_up_to_date():
    assert matrix.README.read_text() == matrix.refreshed(), "run 'make tables'"


@pytest.mark.slow
def test_the_lists_of_labels_are_up_to_date(tmp_path_factory):
    kernels = [Trees(kernel.source(name), tmp_path_factory.mktemp("dt"))
               for name in (kernel.DEFAULT, "6.1")]
    for board in catalogue.BOARDS:
        assert labels.file(board).read_text() == labels.text(
            board, *kernels), "run 'make tables'"


@pytest.mark.parametrize("board", catalogue.SHIPPED)
def test_a_description_names_its_trees_truly(trees, board):
    rows = catalogue.SHIPPED[board].rows("tree")
    assert rows
    for name, compatible, *_ in rows:
        assert trees.base(name).nodes["/"].strings("compatible")[0] == (
            compatible)


def test_header_pins_are_those_of_the_blacks_own_tree(trees):
    soc = pads.of_board(trees, "beaglebone")
    pins = {int(pad, 16): pin
            for pad, pin in catalogue.SHIPPED["beaglebone"].rows("pin")}
    assert pins == {pad: soc.place(pad) for pad in pins}
    for panel in catalogue.SHIPPED["beaglebone"].panels:
        tree = trees.merged("beaglebone", panel)
        assert {pad for label, node in tree.labels.items()
                if label.startswith("lcd_pads_")
                for pad, _, _ in soc.group(node)} <= set(pins)


def test_a_new_panel_and_a_new_board(checkout, source):
    (checkout / "dts/panels/tcg070wv.dtsi").write_text(OLD_PANEL)
    shutil.copy(ROOT / "dts/boards/template.dtso",
                checkout / "dts/boards/my-board.dtso")
    (checkout / "dts/boards/my-board.board").write_bytes(
        b"soc am335x # as saved on Windows\r\n"
        b"tree\tmine  acme,mine\tThe Acme\r\npanels tcg070wv stn\r\n")
    tool = install(checkout, source)
    assert tool("--board", "mine", "list").split()[:4] == [
        "tcg070wv", "TCG070WVLPAANN-AN50", "kcg047qv", "KCG047QV1AA-G700"]
    assert "tcg070wv" in tool("--board", "imx6q-sabrelite", "list")
    assert "tcg070wv" not in tool("--board", "imx25-pdk", "list")

    file = checkout.parent / "root/boot/mine.dtb"
    file.parent.mkdir()
    devicetree.board(source, "am335x-bonegreen", file)
    tool("--board", "mine", "enable", "TCG070WVLPAANN-AN50")
    assert Tree(file).labels["lcd_panel"].strings("compatible") == [
        "kyo,tcg070wvlpaann-an50"]


def test_an_overlay_with_no_description_is_built_and_installed(checkout,
                                                               source):
    shutil.copy(ROOT / "dts/boards/template.dtso",
                checkout / "dts/boards/mine.dtso")
    install(checkout, source, "build/overlays/mine-tcg043wq.dtbo")
    install(checkout, source)
    [file] = (checkout.parent / "root").rglob("mine-*")
    assert b"kyo,tcg043wq" in file.read_bytes()


def test_the_labs_board_is_installed_only_if_asked_for(checkout, source):
    words = ("--board", "vexpress-v2p-ca9", "list")
    assert "tcg043wq" in install(checkout, source, "VEXPRESS=y")(*words)
    with pytest.raises(LabError, match="only by 'make install VEXPRESS=y'"):
        install(checkout, source)(*words)
    assert list((checkout.parent / "root").rglob("vexpress*")) == []
    # A checkout in which 'make tools' has not run compiles its helper.
    assert "tcg043wq" in run(checkout / "scripts/kyocera-panel", *words)
