# SPDX-License-Identifier: GPL-2.0
"""doctor's way from the panel to its controller, on a mock of sysfs.

QEMU has no board with a bridge before a parallel panel.
"""

import pytest

from bootfiles import Root
from lab.fdt import Tree
from lab.host import run
from tool import OnHost

DRIVERS = {"lcdc": "mxsfb", "bridge": "lvds-codec",
           "panel": "panel-kyocera-tcg057vg"}
SOURCE = """/dts-v1/; / { compatible = "acme,board";
    lcdc { compatible = "acme,lcdc";
        port { out: endpoint { remote-endpoint = <&bridge_in>; }; }; };
    bridge { compatible = "lvds-decoder"; ports {
        port@0 { reg = <0>;
            bridge_in: endpoint { remote-endpoint = <&out>; }; };
        port@1 { reg = <1>;
            bridge_out: endpoint { remote-endpoint = <&in>; }; }; }; };
    panel { compatible = "kyo,tcg057vglcs-h50";
        port@0 { in: endpoint@0 { remote-endpoint = <&bridge_out>; }; }; };
};"""


class TestBridge(OnHost):
    @pytest.fixture
    def root(self, make):
        root = make(Root)
        base, bus = "sys/firmware/devicetree/base", "sys/bus/platform"
        run("dtc", "-q", "-o", root.tree, stdin=SOURCE)
        for path, node in Tree(root.tree).nodes.items():
            for name, value in node.properties.items():
                root.write(f"{base}{path}/{name}", value)
        for name, driver in DRIVERS.items():
            root.write(f"{bus}/drivers/{driver}/bind", "")
            root.write(f"{bus}/devices/{name}/uevent", "")
            device = root.path / bus / "devices" / name
            (device / "of_node").symlink_to(root.path / base / name)
            (device / "driver").symlink_to(f"../../drivers/{driver}")
        root.write(f"{bus}/devices/lcdc/drm/card0/dev", "")
        for name, text in (
                ("state", "on"), ("clock_min_hz", "22660000"),
                ("clock_max_hz", "26666000"),
                ("modeline", "25180 640 696 760 800 480 491 493 525")):
            root.write(f"{bus}/devices/panel/{name}", text)
        return root

    def test_the_controller_is_found_behind_it(self, root):
        _, said = root.attempt("doctor")
        assert "ok     controller  mxsfb on lcdc, as card0" in said
        assert "FAULT" not in said and "no fault so far" in said

    def test_a_bridge_without_a_driver_is_named(self, root):
        (root.path / "sys/bus/platform/devices/bridge/driver").unlink()
        assert "FAULT  controller  /bridge " in root.refuses(1, "doctor")
