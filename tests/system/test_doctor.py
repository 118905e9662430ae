# SPDX-License-Identifier: GPL-2.0
"""kyocera-panel doctor under BusyBox, on healthy and on broken systems.

Where the cure is a command, the test runs it as printed.
"""

import re

import pytest

import card
import pl111
import tool
from doctor import cure, fault, healthy, rates
from rig import BLANK, STANDARD_LIGHT, panel_dpi

STATE = "/var/lib/kyocera-panel/state"

PAD_HOLDER = """/ { squatter { compatible = "regulator-fixed";
    regulator-name = "squatter"; pinctrl-names = "default";
    pinctrl-0 = <&lcd_pads_live>; }; };"""


@pytest.fixture(scope="module")
def initramfs(system, tmp_path_factory):
    return tool.initramfs(system, tmp_path_factory.mktemp("doctor"))


@pytest.fixture
def start(boot, initramfs):
    return lambda *arguments, **options: boot(*arguments, initramfs=initramfs,
                                              **options)


def test_its_cures_lead_from_a_bare_kernel_to_a_picture(start):
    board = start("tcg043wq")
    cure(board, "module", "panel-kyocera-tcg043wq", "not loaded")
    # Kernels differ in which of the two they wait for first.
    assert {cure(board, "probe", "/panel is deferred", "-supply -> ")
            for _ in range(2)} == {"modprobe gpio-74xx-mmio",
                                   "modprobe gpio-regulator"}
    cure(board, "controller", "/clcd@10020000", "pl111-drm is not loaded")
    said = healthy(board)
    assert all(text.startswith("ok ") for text in said.values())
    assert "480x272 in a frame of 525x288" in said["mode"]
    # Th of 55 to 65 us, at 525 clocks a line
    assert rates(said["clock"]) == [9000000, 9000000, 8076000, 9545000]
    assert "3300000 uV" in said["supply"]
    board.run("test-card")
    assert card.faults(board.screen(), board.sheet.pixels) == []


def check_the_report(board):
    """Of a healthy board, which is left blanked."""
    report = board.run("kyocera-panel doctor --report")
    for text in ("V2P-CA9", board.run("uname -r"), "No fault found",
                 'compatible = "kyo,tcg057vglcs-h50";', "regulator-name",
                 "modeline: 25180 640", "measured value"):
        assert text in report
    board.run(BLANK)
    status, report = board.attempt("kyocera-panel doctor --report")
    assert status == 1 and "FAULT" in report and "measured value" in report


def test_faults_of_a_running_system(start):
    board = start("tcg057vg", STANDARD_LIGHT)
    board.run("coldplug")
    check_the_report(board)
    cure(board, "mode", "blanked")
    board.run("echo 0 > /sys/class/backlight/backlight/brightness")
    cure(board, "backlight", "brightness is 0")
    board.run("echo 4 > /sys/class/backlight/backlight/bl_power")
    cure(board, "backlight", "switched off")
    assert board.lit()

    board.run("umount /sys/kernel/debug")
    status, output = board.attempt("kyocera-panel doctor")
    assert status == 3 and "real unknown" in output
    board.run(output.rpartition("mounted: ")[2])
    healthy(board)

    board.run("echo panel > /sys/bus/platform/devices/panel/driver/unbind")
    board.run(fault(board, "probe", "not bound").split(": ")[1].split(";")[0])
    board.run("settle")
    assert board.lit()


def test_a_mode_that_is_not_the_panels(start):
    board = start("tcg043wq", append="video=400x240M", watched=False)
    board.run("coldplug")
    assert pl111.video(board).width == 400
    assert "video=" in fault(board, "mode", " 400 ", " 480 485 489 525 272 ")


def test_overlay_and_module_missing(start):
    board = start("tcg043wq", '&lcd_panel { compatible = "other,panel"; };')
    assert "kyocera-panel enable" in fault(board, "overlay", "no Kyocera")
    board.run(f"mkdir -p /boot $(dirname {STATE}); printf 'format=1\\n"
              f"panel=tcg057vg\\nfile=/boot/kyocera-panel.dtb\\n' > {STATE}")
    assert "refresh" in fault(board, "overlay", "tcg057vg", "have lost it")
    board.run("touch /boot/kyocera-panel.dtb")
    assert "reboot" in fault(board, "overlay", "tcg057vg is enabled, but")


def test_spi_panel(start):
    board = start("tcg035qv")
    board.run("cp /lib/modules/*/modules.dep /tmp; "
              "sed -i /tcg035qv/d /lib/modules/*/modules.dep")
    assert "dkms" in fault(board, "module", "not installed for Linux "
                           + board.run("uname -r"))
    board.run("cp /tmp/modules.dep /lib/modules/*/; mkdir /etc/modprobe.d; "
              "echo blacklist panel_kyocera_tcg035qv > /etc/modprobe.d/x.conf")
    fault(board, "module", "blacklisted in /etc/modprobe.d/x.conf")
    board.run("rm /etc/modprobe.d/x.conf")
    cure(board, "module", "/spi-lcd is deferred", "gpio-74xx-mmio")
    board.run("coldplug")
    assert "spi0.0" in healthy(board)["probe"]


@pytest.mark.parametrize("edit, step, words", [
    pytest.param('&lcd_panel { status = "disabled"; };',
                 "overlay", ["/panel is disabled"], id="panel disabled"),
    pytest.param("&lcd_vdd { regulator-min-microvolt = <5000000>;"
                 "regulator-max-microvolt = <5000000>; };"
                 "&lcd_panel { led-max-microamp = <100001>; };",
                 "probe", ["power-supply is 5000000 uV",
                           "led-max-microamp is 100001; allowed: 15000 to"],
                 id="5 V supply and too much current"),
    pytest.param('&lcd_vdd { compatible = "acme,switch"; };',
                 "probe", ["power-supply", "has none for acme,switch"],
                 id="supply without a driver"),
    pytest.param('&lcd_light { status = "disabled"; };',
                 "probe", ["/regulator-lcd-light is disabled"],
                 id="supply disabled"),
    pytest.param(PAD_HOLDER,
                 "pads", ["pad PIN0", "held by squatter", "panel needs it"],
                 id="pad held"),
    pytest.param(STANDARD_LIGHT + PAD_HOLDER + """
                 &lcd_panel { /delete-property/ pinctrl-names; };
                 &lcd_backlight { pinctrl-names = "default";
                                  pinctrl-0 = <&lcd_pads_live>; };""",
                 "pads", ["pad PIN0", "held by squatter",
                          "backlight needs it"],
                 id="pad of the backlight held"),
])
def test_a_wrong_tree(start, edit, step, words):
    board = start("tcg043wq", edit)
    board.run("coldplug")
    fault(board, step, *words)
    assert not board.lit()


def test_warnings_on_a_node_of_another_shape(start):
    board = start("tcg057vg", """&lcd_vdd { regulator-always-on; };
        &lcd_panel { compatible = "acme,lcd", "kyo,tcg057vglcs-h50";
            /delete-property/ power-supply; vcc-supply = <&lcd_vdd>;
            /delete-node/ port; ports { port@0 { other_in: endpoint@0 {
                remote-endpoint = <&clcd_pads_ct>; }; }; }; };
        &clcd_pads_ct { remote-endpoint = <&other_in>; };""", watched=False)
    output = board.run("coldplug && dmesg -c > /dev/null && "
                       "kyocera-panel doctor")
    warnings = re.findall(r"^warn +probe +(.*)", output, re.M)
    assert len(warnings) == 2, output
    assert "vcc-supply is taken as VDD" in warnings[0]
    assert "dim the backlight and do not blank" in warnings[1]
    assert "vcc-supply, lcd-vdd, is on" in output
    assert output.splitlines()[-1].startswith("No fault found")


def test_a_backlight_that_the_panel_does_not_name(start):
    board = start("tcg043wq", STANDARD_LIGHT + "&lcd_panel { "
                  "/delete-property/ backlight; };", watched=False)
    board.run("coldplug")
    assert not board.lit()
    assert "'backlight' property" in fault(
        board, "backlight", "/sys/class/backlight/backlight is off")


def test_a_chip_select_that_is_taken(start):
    board = start("tcg035qv", """/delete-node/ &lcd_panel;
        &{/spi-lcd} { adc@0 { compatible = "acme,adc"; reg = <0>; };
            lcd@0 { compatible = "kyo,tcg035qvlpdann-gn50"; reg = <0>; }; };
        &clcd_pads_ct { /delete-property/ remote-endpoint; };""",
                  watched=False)
    board.run("coldplug")
    assert "spi=BUS.CS" in fault(board, "probe", "/spi-lcd/adc@0 has the")


def test_a_fallback_driver_has_the_panel(start):
    board = start("tcg043wq", panel_dpi(9_000_000, (480, 5, 4, 36),
                                        (272, 8, 2, 6))
                  + '&lcd_panel { compatible = "kyo,tcg043wqlbaann-gn50",'
                  '"panel-dpi"; };', watched=False)
    board.coldplug_without(board.module)
    board.run(f"modprobe panel-simple && modprobe {board.module}")
    fault(board, "probe", "bound to panel-simple")


def test_a_clock_rounded_out_of_range(start):
    board = start("tcg043wq", watched=False,
                  edit="&oscclk1 { freq-range = <10000000 80000000>; };")
    board.run("coldplug")
    assert pl111.video(board).clock_hz == 10000000
    assert "panel-timing" in fault(
        board, "clock",
        "asked 9.000 MHz, real 10.000 MHz, allowed 8.076 to 9.545 MHz")


def test_a_passive_panel(start):
    board = start("kcg047qv", watched=False)
    board.run("coldplug")
    said = healthy(board)
    assert re.fullmatch(r"ok 320x240 at 7[45] Hz", said["mode"])
    assert "lcd-vcont, is on at 1800000 uV" in said["supply"]
    board.run(BLANK)
    cure(board, "mode", "blanked")
    assert board.lit()


def test_a_passive_panel_on_a_tft_controller(start):
    board = start("kcg047qv", '&{/clcd@10020000} {'
                  'compatible = "arm,pl111", "arm,primecell"; };')
    board.run("coldplug")
    assert "simple-stn" in fault(board, "controller", "sends TFT signals")
