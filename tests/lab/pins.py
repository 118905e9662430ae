# SPDX-License-Identifier: GPL-2.0
"""What a logic analyser on the panel's connector would record."""

from typing import Iterable, NamedTuple


class Edge(NamedTuple):
    """A pin takes a new value. Every pin starts at 0.

    The names are the datasheets', with these besides: SIGNALS for the pixel
    clock, syncs and data as they reach the panel, LIGHT for the backlight's
    switch, and LED_UA and VCONT_UV for the levels that the sources are set to.
    """

    us: int
    pin: str
    value: int


def changes(writes: Iterable[Edge]) -> list[Edge]:
    """Only those writes that change a pin."""
    levels: dict[str, int] = {}
    edges = []
    for write in writes:
        if levels.get(write.pin, 0) != write.value:
            levels[write.pin] = write.value
            edges.append(write)
    return edges


def level(edges: Iterable[Edge], pin: str) -> int:
    """The value that a pin is left at."""
    return ([0] + [edge.value for edge in edges if edge.pin == pin])[-1]


def times(edges: Iterable[Edge], pin: str, value: int) -> list[int]:
    """When a pin went to a value."""
    return [edge.us for edge in edges
            if (edge.pin, edge.value) == (pin, value)]
