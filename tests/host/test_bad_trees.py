# SPDX-License-Identifier: GPL-2.0
"""Files that are not what they should be, with the sanitizers watching."""

import os
import random
import struct

import libfdt
import pytest

import tool
from lab.fdt import Tree
from lab.host import run

pytestmark = pytest.mark.slow

COLIBRI = "imx6dl-colibri-eval-v3"
# MUTATIONS=2000 looks further.
MUTATIONS = int(os.environ.get("MUTATIONS", 60))


def made(bench, fill):
    """A tree whose root fill() has given its content."""
    writer = libfdt.FdtSw()
    writer.INC_SIZE = 1 << 22
    writer.finish_reservemap()
    writer.begin_node("")
    fill(writer)
    writer.end_node()
    file = bench.file()
    fdt = writer.as_fdt()
    fdt.pack()
    file.write_bytes(fdt.as_bytearray())
    return file


def nested(writer):
    for _ in range(5000):
        writer.begin_node("n")
    for _ in range(5000):
        writer.end_node()


def wide(writer):
    for number in range(100_000):
        writer.begin_node(f"n{number}")
        writer.end_node()


def talkative(writer):
    for number in range(1001):
        writer.property_u32(f"p{number}", number)


@pytest.mark.parametrize("fill, limit", [
    (nested, "nested more than 64 deep"), (wide, "more than 100000 nodes"),
    (talkative, "more than 1000 properties")])
def test_the_limits(bench, fill, limit):
    assert limit in bench.refusal(3, made(bench, fill), "tcg043wq")


def test_files_that_are_no_tree(bench, trees):
    good, file = bench.base(COLIBRI).read_bytes(), bench.file()
    for content, cause in (
            (b"", "not a device tree"), (good[:39], "not a device tree"),
            (good[:-1], "cut off"), (good + bytes(8 << 20), "than 8 MiB"),
            (b"/dts-v1/;\n/ { };\n", "compile it with dtc"),
            (trees.overlay("beaglebone-no-hdmi").read_bytes(), "an overlay")):
        file.write_bytes(content)
        assert cause in bench.refusal(3, file, "tcg043wq")
    assert "No such file" in bench.refusal(3, bench.file(), "tcg043wq")
    assert "Is a directory" in bench.refusal(3, bench.directory, "tcg043wq")
    assert "than 8 MiB" in bench.refusal(3, "/dev/zero", "tcg043wq")


@pytest.mark.parametrize("edit, cause", [
    ("&reg_3v3 { vin-supply = <&reg_3v3>; }; "
     "&panel_dpi { power-supply = <&reg_3v3>; };", "phandle loop"),
    ("&backlight { backlight = <&backlight>; };", "phandle loop")])
def test_a_loop(bench, edit, cause):
    edit = "/ { reg_3v3: loop { }; };" + edit
    assert cause in bench.refusal(3, bench.base(COLIBRI, edit), "tcg043wq")


def test_two_nodes_with_one_phandle(bench):
    file = bench.base(COLIBRI)
    run("fdtput", file, "/chosen", "phandle", "1")
    assert "have the same phandle" in bench.refusal(3, file, "tcg043wq")


def test_an_output_that_cannot_be_written(bench):
    with pytest.raises(tool.Refused, match="status 5: .*cannot write"):
        tool.apply(bench.source, "tcg043wq", bench.base(COLIBRI),
                   bench.directory / "no/such.dtb")


def test_text_from_a_tree_stays_text(bench):
    base = bench.base(COLIBRI, '&panel_dpi { label = "*/ };\\n\\"$(x)"; };')
    run("fdtput", "-ts", base, "/", "model", '*/ \x1b[2J "\n/include/ "x"')
    assert bench.by_source(base, "tcg043wq").nodes["/panel-kyocera"].enabled


def damage_bytes(chance, data):
    """Anywhere, the header included."""
    for _ in range(chance.choice((1, 1, 4))):
        at = chance.randrange(chance.choice((40, len(data) - 4))) & ~3
        data[at:at + 4] = struct.pack(">I", chance.choice((
            0, 1, 2, 3, 9, 0x7fffffff, 0xffffffff, chance.getrandbits(32),
            chance.randrange(len(data)))))
    return data


def damage_meaning(chance, data, properties):
    """The tree stays well formed, but what the panel depends on does not."""
    fdt = libfdt.Fdt(data)
    fdt.resize(len(data) + 4096)
    for path, name, value in chance.sample(properties, 3):
        fdt.setprop(fdt.path_offset(path), name, chance.choice((
            b"", value[:-1], value[:4], value * 3, b"\xff" * len(value),
            struct.pack(">I", chance.randrange(200)) + value[4:],
            chance.choice(properties)[2]))[:1000])
    return fdt.as_bytearray()


@pytest.mark.parametrize("seed, board, panel, settings", [
    (1, COLIBRI, "tcg035qv", "spi-gpios=GPIO2_1,GPIO2_2,GPIO2_3 brightness=9"),
    (2, "am335x-boneblack", "tcg043wq", "bus-width=16 disp-gpio=P9_12"),
    (3, "imx6ul-14x14-evk", "tcg057vg", "rl-gpio=none ud-gpio=none"),
    (4, "am335x-pdu001", "tcg104vg", "vdd-gpio=GPIO3_19"),
    (5, "imx25-pdk", "kcg047qv", "vcont=trimmer disp-gpio=GPIO1_2")])
def test_mutations(bench, seed, board, panel, settings):
    """Each ends with a file that has the panel, or a message and none."""
    chance = random.Random(seed)
    base = bench.base(board, symbols=bool(seed % 2))
    properties = [
        (path, name, value) for path, node in Tree(base).nodes.items()
        for name, value in node.properties.items()
        if any(word in path or word in name for word in (
            "panel", "lcd", "disp", "backlight", "gpio-", "#pinctrl", "pwm",
            "#gpio", "aliases", "endpoint")) and "__" not in path]
    good, outcomes = base.read_bytes(), set()
    for number in range(MUTATIONS):
        data = bytearray(good)
        base.write_bytes(damage_meaning(chance, data, properties)
                         if number % 3 else damage_bytes(chance, data))
        out = bench.directory / ("out.dtso" if number % 2 else "out.dtb")
        out.unlink(missing_ok=True)
        print("mutation", number)
        try:
            tool.apply(bench.source, panel, base, out, *settings.split())
            outcomes.add("served")
            assert b"kyo," in out.read_bytes()
        except tool.Refused as refused:
            outcomes.add("refused")
            assert "kyocera-panel: " in refused.text and not out.exists()
    assert outcomes == {"served", "refused"}


def test_mutations_of_an_overlay(bench, trees):
    chance = random.Random(6)
    base, file = bench.base("am335x-bonegreen", symbols=True), bench.file()
    good = trees.overlay("template-tcg043wq")
    properties = [(path, *item) for path, node in Tree(good).nodes.items()
                  for item in node.properties.items()]
    refusals = 0
    for number in range(MUTATIONS):
        data = bytearray(good.read_bytes())
        file.write_bytes(damage_meaning(chance, data, properties)
                         if number % 3 else damage_bytes(chance, data))
        print("mutation", number)
        try:
            tool.apply(bench.source, "tcg043wq", base, bench.file(),
                       "--overlay", file, "rotation=90")
        except tool.Refused:
            refusals += 1
    assert 0 < refusals < MUTATIONS
