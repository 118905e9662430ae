# SPDX-License-Identifier: GPL-2.0
"""A guest whose kernel trace stands in for a logic analyser."""

import re
from typing import Iterator, Sequence

from .guest import Guest
from .host import LabError
from .pins import Edge, changes

TRACING = "/sys/kernel/tracing"
EVENT = re.compile(r"(\d+)\.(\d{6})[]:] +(\w+): (.*)")


class Traced(Guest):
    """A board turns events into writes to pins, and names its gates' pins."""

    gates: Sequence[str] = ()
    _trace, _decoded = "", 0
    _edges: Sequence[Edge] = ()

    def _writes(self) -> Iterator[Edge]:
        raise NotImplementedError

    def _events(self) -> Iterator[tuple[int, str, str]]:
        """The time in us, the name and the text of each event so far."""
        for seconds, micro, event, text in EVENT.findall(self._trace):
            yield int(seconds + micro), event, text

    def _gpio_bases(self) -> dict[str, int]:
        """Each GPIO chip's heading in debugfs, and its first line's number."""
        bases, base = {}, 512  # where kernels that do not tell start counting
        for line in self.run("grep ^gpiochip /sys/kernel/debug/gpio || :"
                             ).splitlines():
            if told := re.search(r"GPIOs (\d+)-", line):
                base = int(told[1])
            bases[line] = base
            if count := re.search(r"(\d+) GPIOs", line):
                base += int(count[1])
        return bases

    def _with_signals(self) -> Iterator[Edge]:
        now = dict.fromkeys(("CLOCK", *self.gates), 0)
        for write in self._writes():
            yield write
            if write.pin in now:
                now[write.pin] = write.value
                yield Edge(write.us, "SIGNALS", int(all(now.values())))

    def edges(self) -> list[Edge]:
        """All that has happened on the pins since boot."""
        if self.running:
            new = self.run(f"cat {TRACING}/trace; echo > {TRACING}/trace")
            if not (count := re.search(r"entries-written: (\d+)/\1 ", new)):
                raise LabError("the trace buffer has overflowed")
            if int(count[1]):
                self._trace += new + "\n"
        if self._decoded != len(self._trace):
            self._edges = changes(self._with_signals())
            self._decoded = len(self._trace)
        return list(self._edges)
