# SPDX-License-Identifier: GPL-2.0
"""What every SoC's display driver must do with a shipped overlay."""

import re

from boards import wiring
from lab import pins
from rig import BLANK, SUSPEND, UNBLANK

# Where modetest's colour bars have them, in sevenths of the width
BARS = {"red": 5, "green": 3, "blue": 6}


def starts_cleanly(board):
    board.run("coldplug")
    assert board.lit()
    assert board.panel_log() == []
    assert not re.findall(r".*(?:time[d ]*out|Sync lost).*", board.run(
        "dmesg | grep -E 'drm|lcdc|lcdif|mxsfb'"))
    seen = board.video()
    assert (seen.line_clocks, seen.frame_lines) == board.sheet.typical[1:]
    assert abs(seen.clock_hz / board.sheet.typical[0] - 1) < 0.001


def each_bit_reaches_its_pin(board, soc):
    """Walk a one through the 24 bits of XRGB8888 in /dev/fb0."""
    row = b"".join((1 << bit).to_bytes(4, "little") for bit in range(24))
    board.run("printf '{}' > /dev/fb0; sleep 1".format(
        "".join(f"\\{byte:o}" for byte in row)))
    kept = 0xfc if board.sheet.data_pins == 18 else 0xff
    assert list(board.colours(range(24), soc)) == [
        tuple(1 << bit >> shift & kept for shift in (16, 8, 0))
        for bit in range(24)]


def colours_by_format(board, soc):
    """For each format on offer, where modetest's three pure bars end up."""
    listing = board.run(f"modetest -M {board.drm} -cp")
    connector = re.search(r"^(\d+)\t\d+\tconnected", listing, re.M)[1]
    width, height = board.sheet.pixels
    seen = {}
    for fourcc in re.search(r"formats: (.*)", listing)[1].split():
        # mxsfb takes a new depth only when it starts.
        board.run(BLANK)
        board.start_client(f"modetest -M {board.drm} "
                           f"-s {connector}:{width}x{height}@{fourcc}")
        seen[fourcc] = [
            [name for name, level in zip(BARS, colour) if level >= 128]
            for colour in board.colours(
                [width * (2 * bar + 1) // 14 for bar in BARS.values()], soc)]
        board.stop_client()
    board.run(f"{BLANK}; {UNBLANK}")
    assert seen == dict.fromkeys(seen, [[name] for name in BARS])
    return set(seen)


def pads_follow_the_power(board, soc):
    places = wiring.places(board.tree, soc)
    live = board.pads(soc)
    assert [live[places[signal]][0] for signal in ("CLK", "HSYNC", "VSYNC")
            ] == ["CLK", "HSYNC", "VSYNC"]
    driven = "DE" in [function for function, _ in live.values()]
    assert driven == (not board.sheet.registers)
    board.run(BLANK)
    assert board.powered() | board.high("LIGHT_ENABLE") == set()
    assert parked(board, soc)
    board.run(UNBLANK)
    assert board.lit() and board.pads(soc) == live


def parked(board, soc):
    return set(board.idle_drives().values()) == {"low"} and all(
        function[:4] == "gpio" and pulled_down
        for function, pulled_down in board.pads(soc).values())


def dims(board):
    """Half the brightness is CIE's 18.4 % of the 5 ms period."""
    board.run("echo 50 | tee /sys/class/backlight/*/brightness")
    assert pins.level(board.edges(), "DUTY_NS") == 921_000


def survives_sleep(board):
    cycles = len(pins.times(board.edges(), "VDD", 0))
    board.run(f"{SUSPEND} && sleep 1")
    assert len(pins.times(board.edges(), "VDD", 0)) == cycles + 1
    assert board.lit()


def survives_rebinding(board, soc):
    """The controller goes with the panel, and comes back with it."""
    bind = board.unbind()
    board.run("settle")
    assert board.attempt("ls /sys/class/drm/card?")[0]
    assert board.powered() == set() and parked(board, soc)
    board.run(f"{bind} && settle")
    assert board.lit()
