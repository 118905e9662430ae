# SPDX-License-Identifier: GPL-2.0
"""The bindings are valid, take the right nodes, and reject wrong ones."""

import schema
from datasheets import PANELS
from lab.host import CROSS_COMPILE, ROOT, run
from lab.vexpress import merged

WRONG = [
    ("tcg043wq", "&lcd_panel { led-max-microamp = <100001>; };", "100001"),
    ("tcg043wq", "&lcd_panel { backlight = <&lcd_vdd>; };", "backlight-sup"),
    ("tcg043wq", "&lcd_panel { rl-gpios = <&lcd_latch 4 0>; };", "rl-gpios"),
    ("tcg057vg", "&lcd_panel_in { bus-width = <20>; };", "20 is not"),
    ("tcg104vg", "&lcd_panel { rotation = <45>; };", "rotation"),
    ("tcg035qv", "&lcd_panel { kyo,spi-device-id = <2>; };", "spi-device-id"),
    ("tcg035qv", "&lcd_panel { /delete-property/ spi-cpha; };", "spi-cpha"),
    ("kcg047qv", "&lcd_panel { /delete-property/ vcont-supply; };", "vcont"),
]

ALSO_RIGHT = """&lcd_panel {
    enable-gpios = <&lcd_latch 1 0>; kyo,hsync-inverted;
    pinctrl-names = "default", "sleep"; /delete-property/ pinctrl-2;
    /delete-node/ port;
    ports { #address-cells = <1>; #size-cells = <0>;
        port@0 { reg = <0>; other_in: endpoint {
            remote-endpoint = <&clcd_pads_ct>; bus-width = <24>; }; }; };
    display-timings { native-mode = <&native>; native: timing0 {
        clock-frequency = <25180000>; hactive = <640>; hfront-porch = <56>;
        hsync-len = <64>; hback-porch = <40>; vactive = <480>;
        vfront-porch = <11>; vsync-len = <2>; vback-porch = <32>; }; }; };
    &clcd_pads_ct { remote-endpoint = <&other_in>; };"""


def test_bindings_and_their_examples(system, tmp_path):
    source = system.kernel.source
    assert run("dt-doc-validate", "-u", schema.directory(source), *(
        schema.directory(source) / binding.relative_to(ROOT / schema.PLACE)
        for binding in schema.BINDINGS)) == ""
    trees = []
    for binding in schema.BINDINGS:
        text = run(f"{CROSS_COMPILE}gcc", "-E", "-nostdinc", "-undef", "-x",
                   "assembler-with-cpp", f"-I{source}/include", "-",
                   stdin=run("dt-extract-example", binding))
        trees.append(tmp_path / f"{binding.stem}.example.dtb")
        run("dtc", "-qqq", "-o", trees[-1], stdin=text)
    assert schema.complaints(source, *trees) == []


def test_the_overlays_pass_and_wrong_nodes_do_not(system, tmp_path):
    right = [merged(system, panel, tmp_path / f"right-{panel}.dtb")
             for panel in PANELS]
    right.append(merged(system, "tcg057vg", tmp_path / "right-other.dtb",
                        ALSO_RIGHT))
    wrong = {merged(system, panel, tmp_path / f"wrong-{row}.dtb", edit): word
             for row, (panel, edit, word) in enumerate(WRONG)}
    found = schema.complaints(system.kernel.source, *right, *wrong)
    assert [report for report in found if "/right-" in report] == []
    assert [word for tree, word in wrong.items() if not any(
        tree.name in report and word in report for report in found)] == []
