# SPDX-License-Identifier: GPL-2.0
"""The raster on a TFT's pins."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Video:
    """Decoded from a controller's registers. Starts include the sync."""

    clock_hz: float
    width: int
    h_sync: int
    h_start: int
    h_front: int
    height: int
    v_sync: int
    v_start: int
    v_front: int
    h_sync_low: bool
    v_sync_low: bool
    de_high: bool
    data_changes_on: str

    @property
    def line_clocks(self):
        return self.h_start + self.width + self.h_front

    @property
    def frame_lines(self):
        return self.v_start + self.height + self.v_front

    @property
    def line_ns(self):
        return self.line_clocks * 1e9 / self.clock_hz

    @property
    def frame_us(self):
        return self.line_ns * self.frame_lines / 1000


def check(sheet, video, latches_on=None, warned=False):
    """latches_on is the edge that the panel was told, if it can be told.

    warned says that the user has been warned of the V start.
    """
    if warned and sheet.v_start_warned:
        sheet = replace(sheet, v_start=sheet.v_start_warned)
    breaches = []
    if (video.width, video.height) != sheet.pixels:
        breaches.append(f"the picture is {video.width}x{video.height}")
    for name in ("clock_hz", "line_clocks", "line_ns", "h_sync", "h_start",
                 "h_front", "frame_lines", "v_sync", "v_start", "v_front"):
        value, (low, high) = getattr(video, name), getattr(sheet, name)
        if not low <= value <= high:
            breaches.append(f"{name} is {value:.0f}, outside {low} to {high}")
    breaches += [f"{name} is false" for name in
                 ("h_sync_low", "v_sync_low", "de_high")
                 if not getattr(video, name)]
    if video.data_changes_on == (latches_on or sheet.latches_on):
        breaches.append(f"data changes on the {video.data_changes_on} edge, "
                        "on which the panel latches it")
    return breaches
