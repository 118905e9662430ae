# SPDX-License-Identifier: GPL-2.0
"""Read the test card on a screen, as its description tells a person to."""

import functools
import tempfile
from pathlib import Path

from PIL import Image

from lab.host import ROOT, run

WHITE, BLACK = (255, 255, 255), (0, 0, 0)
RAMPS = {"red": (1, 0, 0), "green": (0, 1, 0), "blue": (0, 0, 1),
         "grey": (1, 1, 1)}

# The card's own drawing code, with a file for a frame buffer
INTO_A_FILE = """
#define main on_a_frame_buffer
#include "test-card.c"
#undef main

int main(int argc, char **argv)
{
    var = (struct fb_var_screeninfo){
        .xres = atoi(argv[1]), .yres = atoi(argv[2]), .bits_per_pixel = 24,
        .red = { 0, 8 }, .green = { 8, 8 }, .blue = { 16, 8 } };
    fix.line_length = 3 * var.xres;
    canvas = calloc(var.yres, fix.line_length);
    draw();
    return !fwrite(canvas, fix.line_length * var.yres, 1, fopen(argv[3], "w"));
}
"""


def _near(pixel, colour, tolerance):
    return all(abs(a - b) <= tolerance for a, b in zip(pixel, colour))


def _ring(width, height, inset):
    xs, ys = range(inset, width - inset), range(inset, height - inset)
    return ([(x, y) for x in xs for y in (ys[0], ys[-1])]
            + [(x, y) for x in (xs[0], xs[-1]) for y in ys])


def faults(screen, size, bits=5):
    """What is wrong with a card that has at least that many bits a colour."""
    if screen.size != size:
        return [f"the screen is {screen.size}"]
    width, height = size
    pixel, tolerance = screen.getpixel, 256 >> bits
    found = [f"the {name} border is broken"
             for name, inset, colour in (("white", 0, WHITE),
                                         ("black", 1, BLACK))
             if not all(_near(pixel(place), colour, tolerance)
                        for place in _ring(width, height, inset))]
    band = height // 5
    if not (_near(pixel((width // 2, band // 2)), WHITE, tolerance)
            and pixel((width // 2 - band // 4, band // 5)) == BLACK):
        found.append("no arrow points up")
    left, right = width // 4, width - 1 - 4 * (height // 120)
    for row, (name, unit) in enumerate(RAMPS.items(), 1):
        if not all(_near(pixel((x, row * band + band // 2)),
                         [255 * (x - left) / (right - left) * u for u in unit],
                         tolerance) for x in range(left, right + 1)):
            found.append(f"the {name} ramp is wrong")
    return found


@functools.cache
def drawn(size):
    """The card with eight bits a colour, drawn on the host."""
    with tempfile.TemporaryDirectory() as work:
        program, pixels = Path(work, "card"), Path(work, "pixels")
        run("gcc", f"-I{ROOT}/scripts", "-xc", "-o", program, "-",
            stdin=INTO_A_FILE)
        run(program, *map(str, size), pixels)
        return Image.frombytes("RGB", size, pixels.read_bytes())


def wrong_pixels(screen, size):
    """The first places where a screen is not exactly the card."""
    if screen.size != size:
        return [f"the screen is {screen.size}"]
    pairs = enumerate(zip(screen.getdata(), drawn(size).getdata()))
    return [f"{at % size[0]},{at // size[0]} is {seen}, not {wanted}"
            for at, (seen, wanted) in pairs if seen != wanted][:10]
