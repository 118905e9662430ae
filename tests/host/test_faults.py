# SPDX-License-Identifier: GPL-2.0
"""'make faults' is slow, so see here that its tables keep up with the code."""

from faults import run


def test_each_fault_still_applies():
    faults = run.load()
    assert len(faults) >= 30
    assert [fault.name for fault in faults
            if not fault.planted((run.ROOT / fault.path).read_text())] == []
