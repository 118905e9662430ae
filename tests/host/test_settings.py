# SPDX-License-Identifier: GPL-2.0
"""Each setting, on a board that has an overlay and on one that is adopted."""

import re

import pytest

from boards import pads, ports
from datasheets import PANELS, TFTS
from lab.fdt import Tree

GREEN, EVK, PDK = "am335x-bonegreen", "imx6ul-14x14-evk", "imx25-pdk"
COLIBRI = "imx6dl-colibri-eval-v3"
# A line that is free on each, with its bank's label and its number. The
# BeagleBone's manual has GPIO1_28 on P9_12.
FREE = {GREEN: ("P9_12", "gpio1", 28), COLIBRI: ("GPIO2_4", "gpio2", 4)}
SPI = {GREEN: [], COLIBRI: ["spi=3.1"]}
SECOND_SELECT = "&ecspi4 { cs-gpios = <&gpio5 2 1>, <&gpio2 0 1>; };"
EACH_BOARD = pytest.mark.parametrize("board", FREE)


def base_of(bench, board):
    return bench.base(board, SECOND_SELECT * (board == COLIBRI), symbols=True)


def apply(bench, board, panel, *settings):
    if PANELS[panel].registers and not any("spi" in word for word in settings):
        settings += (*SPI.get(board, ()),)
    tree = bench.apply(base_of(bench, board), panel, *settings)
    return tree, ports.our_panel(tree)


def line_of(tree, node, *names):
    [(chip, cells)] = [found for name in names
                       for found in tree.references(node, name, "gpio")]
    return chip, *cells


@EACH_BOARD
@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_rotation(bench, board, degrees):
    _, node = apply(bench, board, "tcg057vg", f"rotation={degrees}")
    assert node.cells("rotation") == [degrees]
    by_pins = degrees == 180 and "rl-gpios" in node.properties
    assert ("compositor" in bench.said) == (degrees != 0 and not by_pins)


@pytest.mark.parametrize("board, width, stated", [
    (GREEN, 16, "straight"), (GREEN, 24, "crossed"), (COLIBRI, 16, "rgb565"),
    (COLIBRI, 18, "bgr666"), ("imx6q-sabrelite", 18, "bgr666"), (EVK, 18, "")])
def test_bus_width(bench, board, width, stated):
    tree, _ = apply(bench, board, "tcg043wq", f"bus-width={width}")
    assert ports.input_of(tree).cells("bus-width") == [width]
    assert stated == "".join(
        value for name in ("interface-pix-fmt", "blue-and-red-wiring")
        for value in ports.controller(tree).strings(name))
    if board == GREEN:
        assert ports.width_of_pads(bench.source, tree) == width


def test_a_bus_wider_than_the_pads_is_refused(bench):
    assert "only 18 data lines" in bench.refusal(
        4, bench.base(COLIBRI), "tcg043wq", "bus-width=24")


@pytest.mark.parametrize("panel", TFTS)
def test_clock_frequency_comes_with_the_datasheets_figures(bench, panel):
    sheet = PANELS[panel]
    hz, line, frame = sheet.typical
    tree, node = apply(bench, COLIBRI, panel, f"clock-frequency={hz + 1000}")
    timing = tree.nodes[f"{node.path}/panel-timing"]
    assert timing.cells("clock-frequency") == [hz + 1000]
    for axis, pixels, total, start in (("h", sheet.pixels[0], line, None),
                                       ("v", sheet.pixels[1], frame,
                                        sheet.v_start)):
        active, front, sync, back = (
            timing.cells(axis + name)[0]
            for name in ("active", "front-porch", "sync-len", "back-porch"))
        assert (active, active + front + sync + back) == (pixels, total)
        assert not start or start[0] <= sync + back <= start[1]

    # The limit on a line's time may narrow the range of the clock.
    low, high = map(int, re.search(r"allowed: (\d+) to (\d+)", bench.refusal(
        2, bench.base(COLIBRI), panel, "clock-frequency=1")).groups())
    assert low == pytest.approx(max(
        sheet.clock_hz[0], line * 1e9 / sheet.line_ns[1]), rel=1e-3)
    assert high == pytest.approx(min(
        sheet.clock_hz[1], line * 1e9 / sheet.line_ns[0]), rel=1e-3)


@EACH_BOARD
def test_brightness(bench, board):
    tree, node = apply(bench, board, "tcg043wq", "brightness=50")
    light = tree.follow(node, "backlight")
    top = (len(light.cells("brightness-levels")) - 1) * (
        light.cells("num-interpolated-steps") or [1])[0]
    assert light.cells("default-brightness-level") == [(top + 1) // 2]


@EACH_BOARD
@pytest.mark.parametrize("setting, panel, name", [
    ("disp", "tcg043wq", "enable"), ("reset", "tcg035qv", "reset"),
    ("rl", "tcg057vg", "rl"), ("ud", "tcg057vg", "ud"),
    ("buffer", "tcg104vg", "buffer-enable")])
def test_a_line_of_the_panel(bench, board, setting, panel, name):
    text, bank, number = FREE[board]
    tree, node = apply(bench, board, panel, f"{setting}-gpio={text},low")
    assert line_of(tree, node, f"{name}-gpios") == (
        tree.labels[bank], number, 1)
    _, node = apply(bench, board, panel, f"{setting}-gpio=none")
    assert f"{name}-gpios" not in node.properties


@EACH_BOARD
@pytest.mark.parametrize("low", [False, True])
def test_the_switches_of_vdd_and_the_backlight(bench, board, low):
    text, bank, number = FREE[board]
    text += ",low" * low
    tree, node = apply(bench, board, "tcg043wq", f"vdd-gpio={text}")
    vdd = tree.follow(node, "power-supply")
    assert line_of(tree, vdd, "gpio") == (tree.labels[bank], number, low)
    assert ("enable-active-high" in vdd.properties) != low
    assert vdd.cells("regulator-max-microvolt") == [3_300_000]

    tree, node = apply(bench, board, "tcg043wq", f"backlight-gpio={text}")
    switch = light = tree.follow(node, "backlight")
    if board == GREEN:
        switch = tree.follow(light, "power-supply")
    assert line_of(tree, switch, "gpio", "enable-gpios") == (
        tree.labels[bank], number, low)


@EACH_BOARD
def test_strapped_supplies(bench, board):
    tree, node = apply(bench, board, "tcg043wq", "vdd-gpio=none",
                       "backlight-gpio=none")
    light = tree.follow(node, "backlight")
    assert "power-supply" not in node.properties
    assert light.cells("enable-gpios") in ([], [0])
    assert board != GREEN or "gpio" not in tree.follow(
        light, "power-supply").properties


def test_a_5_v_supply_is_not_switched_on_behind_the_users_own(bench):
    tree, node = apply(bench, "imx6q-emcon-avari", "tcg057vg",
                       "vdd-gpio=GPIO1_2")
    assert "vin-supply" not in tree.follow(node, "power-supply").properties
    assert "gives 5 V and is not used" in bench.said


def test_a_lines_pad_is_muxed_and_the_old_one_is_let_go(bench, trees):
    soc = pads.of_board(trees, "beaglebone")
    tree, node = apply(bench, GREEN, "tcg043wq", "disp-gpio=gpio1_28")
    for state in soc.states(tree, node).values():
        muxed = {soc.place(pad): soc.function(pad, mode)
                 for pad, mode, _ in state}
        assert muxed["P9_12"] == "gpio1 28" and "P9_27" not in muxed

    tree, node = apply(bench, COLIBRI, "tcg043wq", "disp-gpio=GPIO2_IO04")
    assert [ports.functions(bench.source, "imx6dl")[pad, mode]
            for _, pad, mode in ports.pads_of(tree, node)] == ["GPIO2_IO04"]
    assert "cannot mux" not in bench.said


def test_a_pad_that_cannot_be_muxed_is_named(bench):
    apply(bench, "imx53-qsb", "tcg043wq", "disp-gpio=GPIO2_10")
    assert "cannot mux the pad of GPIO2_10" in bench.said


@pytest.mark.parametrize("board, text, bus, select", [
    (GREEN, "0.1", "spi0", 1), (COLIBRI, "3.1", "ecspi4", 1)])
def test_spi(bench, board, text, bus, select):
    tree, node = apply(bench, board, "tcg035qv", f"spi={text}")
    assert (node.parent, node.cells("reg")) == (tree.labels[bus], [select])
    assert node.cells("spi-max-frequency")[0] <= 20_000_000
    assert board != GREEN or not tree.labels["spi1"].enabled


@pytest.mark.parametrize("board, bank", [(GREEN, 1), (COLIBRI, 2),
                                         ("imx7d-sdb", 2)])
def test_spi_gpios(bench, board, bank):
    numbers = (28, 29, 16) if board == GREEN else (1, 2, 3)
    tree, node = apply(bench, board, "tcg035qv", "spi-gpios=" + ",".join(
        f"GPIO{bank}_{number}" for number in numbers))
    assert node.parent.strings("compatible") == ["spi-gpio"]
    assert [line_of(tree, node.parent, f"{name}-gpios")[:2]
            for name in ("sck", "mosi", "cs")] == [
        (tree.labels[f"gpio{bank}"], number) for number in numbers]


def test_an_adopted_board_is_asked_for_the_spi_lines(bench):
    assert "give spi=BUS.CS or spi-gpios=" in bench.refusal(
        4, bench.base(COLIBRI), "tcg035qv")


@pytest.mark.parametrize("board", [GREEN, PDK])
def test_vcont(bench, board):
    _, node = apply(bench, board, "kcg047qv", "vcont=1900000")
    assert node.cells("kyo,vcont-microvolt") == [1_900_000]
    tree, node = apply(bench, board, "kcg047qv", "vcont=trimmer")
    assert "kyo,vcont-microvolt" not in node.properties
    assert tree.follow(node, "vcont-supply").strings("compatible") == [
        "regulator-fixed"]
    assert "allowed: {} to {},".format(*PANELS["kcg047qv"].vcont_uv) in (
        bench.refusal(2, bench.base(board), "kcg047qv", "vcont=2800001"))


def test_every_mistake_is_named_at_once(bench):
    said = bench.refusal(
        2, bench.base(GREEN), "tcg043wq", "rotate=90", "rotation=45",
        "bus-width=8", "brightness=101", "vdd-gpio=17", "spi=1.0",
        "rl-gpio=none", "vcont=trimmer", "disp-gpio=P9_12,high", "rotation=0")
    for cause in ("no setting 'rotate'; allowed for tcg043wq: rotation, ",
                  "0, 90, 180 or 270", "16, 18 or 24", "0 to 100",
                  "vdd-gpio is '17'; allowed: a line such as", "no SPI port",
                  "no R/L pin", "no VCONT pin", "'P9_12,high'", "given twice"):
        assert cause in said


@pytest.mark.parametrize("board, panel, setting, allowed", [
    (GREEN, "tcg043wq", "disp-gpio=GPIO4_1", "GPIO0, GPIO1, GPIO2, GPIO3,"),
    (GREEN, "tcg043wq", "disp-gpio=P9_1", "a header pin"),
    (COLIBRI, "tcg043wq", "disp-gpio=GPIO1_32", "lines 0 to 31 of GPIO1,"),
    (COLIBRI, "tcg035qv", "spi=9.0", "allowed buses: 0, 1, 2, 3"),
    (GREEN, "tcg035qv", "spi=1.2", "allowed: 0 to 1")])
def test_what_the_board_does_not_have(bench, board, panel, setting, allowed):
    assert allowed in bench.refusal(2, bench.base(board), panel, setting)


@pytest.mark.parametrize("board, edit, panel, settings, clash", [
    (GREEN, "", "tcg043wq", "disp-gpio=P8_45", "the panel's own signals"),
    (GREEN, "", "tcg043wq", "disp-gpio=GPIO1_0", r"pad 0x000.* by \S*/mmc@"),
    (GREEN, "", "tcg043wq", "disp-gpio=P9_12 vdd-gpio=P9_12",
     r"GPIO1_28 \(P9_12\) is held by"),
    (COLIBRI, "&uart1 { rts-gpios = <&gpio2 4 0>; };", "tcg043wq",
     "disp-gpio=GPIO2_4", r"GPIO2_4 is held by \S*serial@2020000"),
    (GREEN, '/ { beeper { compatible = "pwm-beeper"; '
     "pwms = <&ehrpwm1 0 1000 0>; }; };", "tcg043wq", "",
     r"PWM channel 0 of \S* is held by /beeper"),
    (COLIBRI, '&mcp251x0 { status = "okay"; };', "tcg035qv", "spi=3.0",
     r"chip select 0 of \S* is held by \S*/mcp251x@0")])
def test_a_clash(bench, board, edit, panel, settings, clash):
    assert re.search(clash, bench.refusal(4, bench.base(board, edit), panel,
                                          *settings.split()))


def test_the_evk_can_keep_its_touch_controller(bench):
    touch = Tree(base_of(bench, EVK)).labels["tsc"].path
    assert not apply(bench, EVK, "tcg057vg")[0].nodes[touch].enabled
    tree, _ = apply(bench, EVK, "tcg057vg", "rl-gpio=none",
                    "ud-gpio=GPIO4_10", "backlight-gpio=none")
    assert tree.nodes[touch].enabled


def test_the_pdk_can_keep_its_enables_off_the_boot_straps(bench, trees):
    soc = pads.of_board(trees, "imx25-pdk")
    tree, node = apply(bench, PDK, "kcg047qv", "disp-gpio=GPIO1_2",
                       "backlight-gpio=GPIO1_3")
    muxed = {soc.place(pad): soc.function(pad, mode)
             for _, pad, mode in ports.pads_of(tree, node)}
    assert (muxed["GPIO_C"], muxed["GPIO_D"]) == ("gpio1 2", "gpio1 3")
    assert not {"OE_ACD", "PWM"} & set(muxed)
    assert "cannot mux" not in bench.said


def test_an_overlay_of_the_users_takes_settings_too(bench, trees):
    tree, node = apply(bench, GREEN, "tcg043wq", "rotation=90", "--overlay",
                       trees.overlay("template-tcg043wq"))
    assert node.cells("rotation") == [90]
    assert "buffer-enable-gpios" in node.properties
    assert "adds no enabled node" in bench.refusal(
        4, base_of(bench, GREEN), "tcg057vg", "--overlay",
        trees.overlay("template-tcg043wq"))
