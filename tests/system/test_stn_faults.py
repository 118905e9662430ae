# SPDX-License-Identifier: GPL-2.0
"""The STN on wrong boards, out of memory, and taken away while in use."""

import pytest

import pl111
from lab import pins
from rig import NO_CONSOLE, STANDARD_LIGHT
from stn_controllers import NODE, STN, controller_log

DRIVERS = "/sys/bus/platform/drivers"
TFT_CONTROLLER = NODE + '{ compatible = "arm,pl111", "arm,primecell"; };'
ADDRESS = "fbset -i | grep Address"
BLACK = "test -z \"$(tr -d '\\0' < /dev/fb0 | head -c 1)\""


def never_driven(board):
    edges = board.edges()
    return not any(pins.times(edges, pin, 1) for pin in ("DISP", "LIGHT"))


def assert_refused(board, words):
    board.run("coldplug")
    assert any(words in line for line in board.panel_log())
    assert never_driven(board) and not pins.times(board.edges(), "VDD", 1)


@pytest.mark.parametrize("edit, words", [
    ("&lcd_panel { /delete-property/ vcont-supply; };",
     "vcont-supply is missing"),
    ("&lcd_vcont { regulator-always-on; };", "vcont-supply is always on")],
    ids=["none", "always-on"])
def test_a_board_that_would_harm_the_panel(boot, edit, words):
    # What the board does to VCONT by itself is not for the monitor to judge.
    board = boot(STN, edit, watched=False)
    assert_refused(board, words)
    assert bool(pins.times(board.edges(), "VCONT", 1)) == ("always" in edit)


def test_a_tft_controller_is_refused_and_holds_the_module(boot):
    board = boot(STN, TFT_CONTROLLER)
    assert_refused(board, "the controller sends TFT signals")
    assert not pins.times(board.edges(), "VCONT", 1)
    users = f"cat /sys/module/{board.module.replace('-', '_')}/refcnt"
    held = board.run(users)
    assert board.attempt(f"rmmod {board.module}")[0]
    assert board.run(f"modetest -M pl111 -c > /dev/null && {users}") == held
    board.run(f"rmmod pl111_drm {board.module}")


def test_a_tft_behind_a_passive_controller(boot):
    board = boot("tcg043wq", NODE + '{ compatible = "arm,pl111-stn"; };')
    board.run("coldplug && test ! -e /dev/fb0")
    [line] = controller_log(board)
    assert "passive mode cannot give the vertical porches of panel" in line
    assert never_driven(board)


def test_all_that_a_node_lacks_is_named_at_once(boot):
    board = boot(STN, NODE + """{ /delete-property/ interrupts;
        clock-names = "a", "b"; };
        &clcd_pads_ct { /delete-property/ remote-endpoint; };""")
    board.run("coldplug && test ! -e /dev/fb0")
    assert [line.partition(": ")[2] for line in controller_log(board)] == [
        "port: no endpoint leads to an enabled panel", "IRQ index 0 not found",
        "clocks: cannot get clcdclk", "clocks: cannot get apb_pclk"]


def test_removal_under_a_client(boot, each_system):
    board = boot(STN, STANDARD_LIGHT, system=each_system)
    board.run("coldplug")
    controller, panel = f"{DRIVERS}/simple-stn-pl111", board.module
    off = "test ! -e /dev/fb0 && test $(($(devmem 0x48000000 16) & 0xc5)) = 0"
    addresses = {board.run(ADDRESS)}
    for away, back in (
            (f"echo 10020000.clcd > {controller}/unbind",
             f"echo 10020000.clcd > {controller}/bind"),
            (f"echo panel > {DRIVERS}/{panel}/unbind",
             f"echo panel > {DRIVERS}/{panel}/bind"),
            ("rmmod simple-stn-pl111 && ! rmmod simple-stn 2> /dev/null",
             "modprobe simple-stn-pl111"),
            (f"rmmod {panel}", f"modprobe {panel}"),
            (f"rmmod {panel} panel-kyocera-core", f"modprobe {panel}"),
            (f"echo backlight > {DRIVERS}/gpio-backlight/unbind",
             f"echo backlight > {DRIVERS}/gpio-backlight/bind"),
            ("rmmod gpio_backlight", "modprobe gpio_backlight")):
        assert board.run(f"stn-client hold '{away} && {off} && {back} && "
                         f"settle' && {BLACK}") == ""
        assert board.lit()
        addresses.add(board.run(ADDRESS))
    # Each frame buffer is freed with its last mapping, so two take turns.
    assert len(addresses) == 2

    # A client that is asleep in the driver
    assert "No such device" in board.run(
        "stn-client vsync 1000 & sleep 0.1; rmmod simple-stn-pl111; wait; "
        "rmmod simple-stn")
    assert board.powered() == set()


def test_removal_behind_a_bus_with_an_offset(boot, each_system):
    """RAM is at 0x60000000, and the controller sees it at 0x20000000."""
    board = boot(STN, NODE + """{ status = "disabled"; };
        / { soc { compatible = "simple-bus";
            #address-cells = <1>; #size-cells = <1>;
            ranges; dma-ranges = <0x20000000 0x60000000 0x20000000>;
            lcdc@10020000 { compatible = "arm,pl111-stn";
                reg = <0x10020000 0x1000>; interrupts = <0 44 4>;
                clocks = <&oscclk1>, <&oscclk2>;
                clock-names = "clcdclk", "apb_pclk";
                ports { #address-cells = <1>; #size-cells = <0>;
                    port@0 { reg = <0>;
                        #address-cells = <1>; #size-cells = <0>;
                        lcdc_out: endpoint@0 { reg = <0>;
                            remote-endpoint = <&lcd_panel_in>; }; }; }; }; };
        };
        &lcd_panel_in { remote-endpoint = <&lcdc_out>; };""",
                 system=each_system)
    board.run("coldplug")
    assert board.lit()
    [base] = board.read_words(pl111.BASE + 0x10, 1)
    board.run(f"{NO_CONSOLE} && stn-client flip")
    assert board.read_words(base + 0x40000000, 1) == [0xf800f800]

    driver = f"{DRIVERS}/simple-stn-pl111"
    unbind, bind = (f"echo 10020000.lcdc > {driver}/{verb}"
                    for verb in ("unbind", "bind"))
    for command in (f"stn-client hold '{unbind}' && {bind}",
                    f"stn-client hold '{unbind} && {bind}'",
                    f"({unbind}) < /dev/fb0 && {bind}"):
        assert board.run(command) == ""
        # The same memory comes up again only if all of it was freed.
        board.run(f"{unbind} && {bind}")
        assert board.read_words(pl111.BASE + 0x10, 1) == [base] and board.lit()


def test_a_new_frame_buffer_is_black(boot):
    board = boot(STN, append="fbcon=map:9")
    used = board.run(f"coldplug && stn-client flip && ! {BLACK} && {ADDRESS}")
    assert used == board.run("rmmod simple-stn-pl111 && modprobe "
                             f"simple-stn-pl111 && {BLACK} && {ADDRESS}")
