# SPDX-License-Identifier: GPL-2.0
"""Each overlay on each of its board's trees, without running anything."""

import re
import shutil

import pytest

import project
import treecheck
from boards import pads, pinout, tables, wiring
from boards.trees import Trees
from datasheets import PANELS as SHEETS
from lab import debian, devicetree, kernel
from lab.catalogue import BOARDS, SHIPPED
from lab.fdt import Tree
from lab.host import ROOT, run

EACH_BASE = [(board, base) for board in SHIPPED
             for base in SHIPPED[board].trees]


@pytest.fixture(scope="module", params=project.KERNELS)
def trees(request, tmp_path_factory):
    return Trees(kernel.source(request.param), tmp_path_factory.mktemp("dt"))


def planted(tree, source, tmp_path):
    file = shutil.copy(tree.file, tmp_path / "planted.dtb")
    devicetree.edit(file, source)
    return Tree(file)


def new_faults(tree, base, soc):
    def faults(of):
        return set(treecheck.references(of) + treecheck.open_links(of)
                   + treecheck.conflicts(of, soc))

    return sorted(faults(tree) - faults(base))


def gate_faults(tree, base, soc, panel):
    """Parked, every pad is low; live, only the signals of the LCD change."""
    states = soc.states(tree, tree.labels["lcd_panel"])
    assert list(states) == ["init", "default", "sleep"]
    assert states["init"] == states["sleep"]
    assert ({pad for pad, _, _ in states["sleep"]}
            == {pad for pad, _, _ in states["default"]})
    controls = wiring.control_lines(tree).values()
    found = [f"{soc.place(pad)} is not parked low"
             for pad, mode, pulled_down in states["sleep"]
             if not pulled_down or soc.function(pad, mode)
             not in (soc.gpio(pad), *controls)]
    lines, low = wiring.idle_lines(tree, soc), treecheck.held_low(tree)
    assert len(lines) >= 3 + min(SHEETS[panel].data_pins, 16)
    found += [f"{place} is not driven low" for place, line in lines.items()
              if line not in low]
    found += [f"{line} is driven low, but is no idle pad" for line in low
              - treecheck.held_low(base) - set(lines.values())]
    enable = next(pad for (pad, _), function in soc.functions.items()
                  if function == "DE")
    if SHEETS[panel].registers and not any(
            setting.pad == enable and setting in states["sleep"]
            for setting in states["default"]):
        found.append("ENAB does not stay low")
    return found


@pytest.mark.parametrize("board, base", EACH_BASE)
def test_merged_trees(trees, board, base):
    soc = pads.of_board(trees, board)
    for panel in SHIPPED[board].panels:
        tree = trees.merged(board, panel, base)
        node = tree.labels["lcd_panel"]
        assert node.strings("compatible") == [SHEETS[panel].compatible]
        assert node.enabled and wiring.controller(tree).enabled
        assert new_faults(tree, trees.base(base), soc) == []
        assert gate_faults(tree, trees.base(base), soc, panel) == []
        # The same wires serve every base tree.
        assert tables.table(panel, wiring.places(tree, soc)) in tables.page(
            board).read_text()


@pytest.mark.parametrize("board", SHIPPED)
def test_pages_are_up_to_date(trees, board):
    assert tables.page(board).read_text() == tables.refreshed(trees, board)


@pytest.mark.parametrize("panel", SHIPPED["beaglebone"].panels)
def test_drawings_are_up_to_date(trees, panel):
    assert pinout.file(panel).read_text() == tables.drawing(trees, panel)


def test_a_drawing_has_the_pins_of_the_datasheet_and_the_board(trees):
    """G5 of 6 bits is the top green bit, which an AM335x has on DATA10."""
    labels = tables.pin_labels("tcg104vg", wiring.places(
        trees.merged("beaglebone", "tcg104vg"),
        pads.of_board(trees, "beaglebone")))
    assert (labels["P8_36"], labels["P8_28"]) == ("G5, pin 23", "CK, pin 39")
    assert len(labels) == 18 + 4 + 2 + 3


def test_our_nodes_are_valid(trees, tmp_path):
    files, names = [], set()
    for board, base in EACH_BASE:
        for panel in SHIPPED[board].panels:
            tree = trees.merged(board, panel, base)
            ours = treecheck.changed(tree, trees.base(base))
            assert tree.labels["lcd_panel"] in ours
            names |= {node.path.rpartition("/")[2] for node in ours}
            files.append(treecheck.excerpt(
                tree, ours, tmp_path / f"{base}-{panel}.dtb"))
    wrong = shutil.copy(tmp_path / "am335x-boneblack-tcg043wq.dtb",
                        tmp_path / "wrong.dtb")
    run("fdtput", wrong, "/panel-kyocera", "rotation", "45")
    run("fdtput", "-d", wrong, "/regulator-lcd-vdd", "regulator-name")
    found = treecheck.invalid(trees.source, names, wrong, *files)
    assert [report for report in found if "wrong.dtb" not in report] == []
    assert {"panel-kyocera", "regulator-lcd-vdd"} == {
        report.split(": ")[1] for report in found}


@pytest.mark.parametrize("board, source, fault", [
    ("beaglebone", """&am33xx_pinmux { stray: stray {
        pinctrl-single,pins = <0xa0 0 7>; }; };
        &uart0 { pinctrl-0 = <&stray>; };""",
     r"P8_45 belongs to /ocp/.*serial@0 and /panel-kyocera"),
    ("beaglebone", "&mmc1 { wp-gpios = <&gpio3 19 0>; };",
     r"gpio3 19 belongs to /ocp/.*mmc@0 and /panel-kyocera"),
    ("beaglebone", "&mmc1 { wp-gpios = <&gpio2 24 0>; };",
     r"gpio2 24 of .*mmc@0 is P8_28, which belongs to /panel-kyocera"),
    ("imx6ul-evk", '&tsc { status = "okay"; };', "GPIO1_IO01 belongs to"),
    ("imx6ul-evk", "&display_out { remote-endpoint = <&panel_in>; };",
     "/panel-kyocera/port/endpoint leads to .* does not lead back"),
    ("imx6ul-evk", "&lcd_panel { power-supply = <0x7777>; };",
     "power-supply points nowhere"),
    ("imx6ul-evk", '&pwm1 { status = "disabled"; };', "pwms .* is disabled"),
])
def test_a_planted_fault_is_found(trees, tmp_path, board, source, fault):
    base = SHIPPED[board].trees[-1]
    tree = planted(trees.merged(board, "tcg043wq", base), source, tmp_path)
    assert re.search(fault, "\n".join(new_faults(
        tree, trees.base(base), pads.of_board(trees, board))))


def test_a_pad_that_is_only_pulled_down_is_found(trees, tmp_path):
    tree = planted(trees.merged("imx25-pdk", "kcg047qv"),
                   "&gpio1 { lcd-idle-hog { "
                   "gpios = <19 0 20 0 21 0 22 0 23 0>; }; };", tmp_path)
    assert gate_faults(tree, trees.base("imx25-pdk"), pads.of_board(
        trees, "imx25-pdk"), "kcg047qv") == ["LSCLK is not driven low"]


def test_a_black_needs_its_hdmi_out_of_the_way(trees):
    tree = trees.apply("am335x-boneblack", "beaglebone-tcg035qv")
    found = "\n".join(treecheck.conflicts(
        tree, pads.of_board(trees, "beaglebone")))
    assert re.search("P8_45 belongs to .*tda19988", found)
    assert re.search("P9_31 belongs to .*mcasp", found)


@pytest.mark.parametrize("panel", SHEETS)
def test_template(trees, panel):
    tree = trees.apply("am335x-bonegreen", f"template-{panel}")
    soc = pads.of_board(trees, "beaglebone")
    base = trees.base("am335x-bonegreen")
    assert new_faults(tree, base, soc) == []
    assert gate_faults(tree, base, soc, panel) == []
    assert wiring.places(tree, soc)["BUFFER"] == "P8_18"


def test_backlight_steps_look_even(trees):
    for board in ("beaglebone", "imx6ul-evk", "imx6q-sabrelite"):
        tree = trees.merged(board, "tcg043wq")
        levels = tree.follow(tree.labels["lcd_panel"], "backlight").cells(
            "brightness-levels")
        lightness = [116 * (level / levels[-1]) ** (1 / 3) - 16
                     for level in levels[1:]]
        assert levels[0] == 0
        assert lightness == pytest.approx(range(10, 101, 10), abs=0.1)


def test_debians_headers_are_enough(tmp_path):
    """They are split in two packages, and have no i.MX pad names."""
    archive = debian.stable()
    flavour = archive.field("linux-headers-armmp", "Depends").split()[0]
    for package in (flavour, flavour.replace("armmp", "common")):
        run("cp", "-rs", archive.unpack(package) / "usr/src" / package,
            tmp_path)
    assert not list(tmp_path.rglob("imx6*-pinfunc.h"))
    output = run("make", "-sC", ROOT, "overlays", f"KDIR={tmp_path / flavour}",
                 "CROSS_COMPILE=", f"OVERLAY_DIR={tmp_path}")
    assert [line for line in output.splitlines() if "  DTC " not in line] == []
    assert {file.stem for file in tmp_path.glob("*.dtbo")} == {
        "beaglebone-no-hdmi", *(f"{board}-{panel}" for board in BOARDS
                                for panel in BOARDS[board].panels)}
