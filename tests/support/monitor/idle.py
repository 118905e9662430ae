# SPDX-License-Identifier: GPL-2.0
"""The level of the LCD pads while they are idle."""


def check(drives):
    """drives has, for each pad, "low", "high" or None if it is an input.

    A pull-down is not enough: the pads are boot straps, which pull up too.
    """
    return [f"{pad} is {level or 'not driven'} while it is idle"
            for pad, level in drives.items() if level != "low"]
