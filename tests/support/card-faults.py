# SPDX-License-Identifier: GPL-2.0
"""Draw the troubleshooting page's pictures: the test card, and its faults.

'make tables' runs this. An argument replaces Documentation/images.
"""

import sys
from pathlib import Path
from typing import Callable

from PIL import Image, ImageChops, ImageOps

import card
from lab.host import ROOT

WIDTH, HEIGHT = 240, 136
BEZEL = (120, 120, 120)


def open_line(image: Image.Image) -> Image.Image:
    """G6 stays low."""
    red, green, blue = image.split()
    return Image.merge("RGB", (red, green.point(lambda v: v & ~0x40), blue))


def wrong_edge(image: Image.Image) -> Image.Image:
    """Latched as they change, some bits are still the last pixel's."""
    now, last = image.tobytes(), ImageChops.offset(image, 1, 0).tobytes()
    late = (place * place * 2654435761 >> 16 for place in range(len(now)))
    return Image.frombytes("RGB", image.size, bytes(
        new ^ (new ^ old) & bits for new, old, bits in zip(now, last, late)))


FAULTS: dict[str, Callable[[Image.Image], Image.Image]] = {
    "good": lambda image: image,
    "swapped": lambda image: Image.merge("RGB", image.split()[::-1]),
    "repeated": lambda image: image.point(lambda v: v << 2 & 0xff),
    "banded": open_line,
    "speckled": wrong_edge,
    "shifted": lambda image: image.crop((-14, -8, WIDTH - 14, HEIGHT - 8)),
    "mirrored": ImageOps.mirror,
    "turned": lambda image: image.rotate(180),
}


def main() -> None:
    directory = (Path(sys.argv[1]) if sys.argv[1:]
                 else ROOT / "Documentation/images")
    good = card.drawn((WIDTH, HEIGHT))
    for name, spoil in FAULTS.items():
        ImageOps.expand(spoil(good), 6, BEZEL).save(
            directory / f"card-{name}.png", optimize=True)


if __name__ == "__main__":
    main()
