# SPDX-License-Identifier: GPL-2.0
"""Boards that have no overlay: their own panel's node is adopted."""

import re

import pytest

import applied
import tool
import treecheck
from boards import ports, survey
from datasheets import PANELS, TFTS
from lab import devicetree, kernel
from lab.fdt import Tree
from lab.host import run

pytestmark = pytest.mark.slow

PLAIN = [name for name in TFTS if not PANELS[name].registers]
COLIBRI = "imx6dl-colibri-eval-v3"
SEGIN = "imx6ul-phytec-segin-ff-rdk-nand"
# What the i.MX's parallel display sends for each interface-pix-fmt
FORMATS = {"rgb565": 16, "bgr666": 18, "rgb24": 24, "lvds666": 24}


def check_width(source, tree):
    """That of the pads, unless the board sends a narrower format on them."""
    [width] = ports.input_of(tree).cells("bus-width")
    pads = ports.width_of_pads(source, tree)
    stated = ports.controller(tree).strings("interface-pix-fmt")
    assert width == FORMATS.get("".join(stated), pads) <= pads


def check_what_is_kept(tree, base):
    """The board's backlight, supply and enable line are the new panel's."""
    output = tree.follow(ports.input_of(tree), "remote-endpoint")
    far = base.follow(base.nodes[output.path], "remote-endpoint")
    old = base.nodes[re.sub("/ports?(@0)?/.*", "", far.path)]
    assert not tree.nodes[old.path].enabled
    for name in {"backlight", "power-supply", "enable-gpios"} & set(
            old.properties):
        assert ports.our_panel(tree).cells(name) == old.cells(name)[:3]
    assert not [path for path in tree.nodes if "timing" in path
                and path.startswith(ports.our_panel(tree).path)]


def served(bench, base, panel):
    """The result, or the refusal if the setting that it names does help."""
    try:
        return bench.apply(base, panel)
    except tool.Refused as refused:
        assert refused.status == 4, refused.text
        setting = re.search(r"vdd-gpio=none|bus-width=16", refused.text)
        bench.apply(base, panel, setting[0])
        return refused.text


def test_every_board_that_has_a_panel(bench):
    results, excerpts = {}, []
    for name in survey.NAMES:
        if not list(bench.source.glob(f"arch/arm/boot/dts/**/{name}.dts")):
            continue
        base = bench.base(name)
        for panel in PLAIN:
            print(name, panel)
            tree = results[name, panel] = served(bench, base, panel)
            if isinstance(tree, str):
                continue
            node = ports.our_panel(tree)
            assert node.strings("compatible") == [PANELS[panel].compatible]
            check_width(bench.source, tree)
            if "Taken from" in bench.said:
                assert "was set for another panel" in bench.said
                assert "rated for 60 mA" in bench.said
                check_what_is_kept(tree, bench.read(base))
            excerpts.append(treecheck.excerpt(
                tree, [ports.input_of(tree)],
                bench.directory / f"{name}-{panel}.dtb"))

    wrong = excerpts[0]
    run("fdtput", wrong, "/panel-kyocera", "rotation", "45")
    reports = treecheck.invalid(bench.source, {"panel-kyocera"}, *excerpts)
    assert reports and all(str(wrong) in report for report in reports), reports
    refused = {name for (name, _), tree in results.items()
               if isinstance(tree, str)}
    assert len(results) > 3 * 100 and len(refused) <= 137 - 125
    if tool.KERNEL == kernel.DEFAULT:
        assert survey.PAGE.read_text() == survey.refreshed({
            name: results[name, survey.PANEL] for name in survey.NAMES
        }), "run 'make tables'"


@pytest.mark.parametrize("board, edit, fault", [
    (COLIBRI, "&{/panel-kyocera/port/endpoint} { remote-endpoint = "
     "<&lcd_display_in>; };", "the graph is open"),
    (COLIBRI, '&pwm3 { status = "disabled"; };', "pwm@.* is off"),
    (COLIBRI, "&uart1 { pinctrl-0 = <&pinctrl_ipu1_lcdif>; };",
     "pad .* has two owners"),
    (COLIBRI, "&uart1 { rts-gpios = <&gpio3 26 0>; };",
     "line 26 .* has two owners")])
def test_the_reader_finds_a_planted_fault(bench, board, edit, fault):
    base = bench.base(board, symbols=True)
    file = bench.apply(base, "tcg057vg").file
    devicetree.edit(file, edit)
    assert re.search(fault, "\n".join(applied.faults(Tree(file), Tree(base))))


# The widths are from the boards' sources.
@pytest.mark.parametrize("board, width", [
    ("am335x-pdu001", 16), ("am335x-guardian", 24), ("am335x-sbc-t335", 24),
    ("imx6ul-geam", 18), ("imx6ul-tx6ul-0010", 24), ("imx28-m28evk", 18),
    ("imx28-apf28dev", 16)])
def test_a_legacy_description_becomes_a_node_with_a_port(bench, board, width):
    base = bench.base(board)
    if b"display-timings" not in base.read_bytes():
        pytest.skip(f"this kernel has converted {board}")
    tree = bench.apply(base, "tcg043wq")
    assert ports.input_of(tree).cells("bus-width") == [width]
    assert not [node for node in tree.nodes.values() if node.enabled
                and "ti,tilcdc,panel" in node.strings("compatible")]
    assert "mainline DRM driver" in bench.said


@pytest.mark.parametrize("symbols", [True, False])
@pytest.mark.parametrize("board, panel, settings", [
    (COLIBRI, "tcg057vg", "rotation=180 brightness=40"),
    (SEGIN, "tcg043wq", "bus-width=18 clock-frequency=9200000"),
    ("imx7d-sdb", "tcg035qv", "spi-gpios=GPIO2_1,GPIO2_2,GPIO2_3"),
    ("am335x-evmsk", "tcg104vg", "rl-gpio=GPIO1_28 vdd-gpio=GPIO3_19,low"),
    ("imx6ul-geam", "tcg043wq", ""),
    ("am335x-boneblack", "tcg043wq", "bus-width=16 disp-gpio=P9_12"),
    ("imx6ul-14x14-evk", "tcg035qv", "reset-gpio=none"),
    ("am335x-bonegreen", "kcg047qv", "vcont=trimmer")])
def test_the_overlay_source_gives_the_same_tree(bench, board, panel, settings,
                                                symbols):
    words = bench.base(board, symbols=symbols), panel, *settings.split()
    assert applied.content(bench.by_source(*words)) == applied.content(
        bench.apply(*words))


def test_what_the_user_is_told_of_supply_and_straps(bench):
    for board, panel, always_on, buffer in (
            ("imx6ull-colibri-eval-v3", "tcg043wq", True, False),
            ("imx7d-sdb", "tcg043wq", False, False),
            ("am335x-bonegreen", "tcg043wq", False, True),
            ("am335x-bonegreen", "tcg057vg", False, False)):
        bench.apply(bench.base(board), panel)
        assert ("is always on" in bench.said) == always_on
        assert ("needs a bus buffer" in bench.said) == buffer


def test_a_board_without_a_panel(bench):
    assert "give --overlay" in bench.refusal(
        4, bench.base("am335x-pocketbeagle"), "tcg043wq")


def test_an_lvds_panel_is_not_taken_for_a_parallel_one(bench):
    assert "no parallel RGB panel" in bench.refusal(
        4, bench.base("imx6q-sabresd"), "tcg043wq")


def test_the_stn_cannot_take_a_tfts_place(bench):
    assert "contrast supply" in bench.refusal(4, bench.base(COLIBRI),
                                              "kcg047qv")


def test_a_result_can_take_another_panel(bench):
    first = bench.apply(bench.base(COLIBRI), "tcg043wq")
    second = bench.apply(first.file, "tcg057vg")
    assert ports.our_panel(second).strings("compatible") == [
        PANELS["tcg057vg"].compatible]


def test_a_board_that_starts_dark_gets_light(bench):
    base = bench.base(COLIBRI, "&backlight { default-brightness-level = <0>; "
                      "brightness-levels = <0 50 100>; };")
    tree = bench.apply(base, "tcg043wq")
    assert tree.follow(ports.our_panel(tree), "backlight").cells(
        "default-brightness-level") == [1]
    assert "backlight dark" in bench.said


@pytest.mark.parametrize("chip, board", [
    ("imx23", "imx23-evk"), ("imx28", "imx28-evk"), ("imx53", "imx53-qsb"),
    ("imx51", "imx51-zii-rdu1"), ("imx6q", "imx6q-pico-pi"),
    ("imx6dl", "imx6dl-pico-pi"), ("imx6sl", "imx6sl-evk"),
    ("imx6sll", "imx6sll-evk"), ("imx6sx", "imx6sx-sdb"),
    ("imx6ul", SEGIN), ("imx7d", "imx7d-sdb")])
def test_each_data_pad_of_each_soc(bench, chip, board):
    """Fifteen times one pad is a bus as wide as that pad's line asks for."""
    tree = bench.apply(bench.base(board), "tcg043wq")
    users = ports.controller(tree), ports.our_panel(tree)
    base = Tree(bench.base(board))
    group, *others = [group.path for node in users
                      for group, _ in tree.references(node, "pinctrl-0")]
    name = "fsl,pinmux-ids" if chip in ("imx23", "imx28") else "fsl,pins"
    for path in others:
        run("fdtput", base.file, path, name)
    for stated in ("interface-pix-fmt", "bus-width"):
        for node in base.nodes.values():
            if stated in node.properties:
                run("fdtput", "-d", base.file, node.path, stated)

    # The edges between the widths, on every set of pads that has them
    edges = {15: 16, 16: 18, 17: 18, 18: 24, 23: 24}
    pads = {key: edges[int(match[1])] for key, function
            in ports.functions(bench.source, chip).items()
            if (match := ports.DATA.fullmatch(function))
            and int(match[1]) in edges}
    assert len(pads) >= 3
    for (pad, mode), width in pads.items():
        entry = [pad << 4 | mode] if "ids" in name else [pad, 0, 0, mode, 0, 0]
        run("fdtput", base.file, group, name, *map(str, entry * 15))
        assert f"Bus width: {width}, from the pads" in tool.apply(
            bench.source, "tcg043wq", base.file, bench.file()), hex(pad)
