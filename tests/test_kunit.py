# SPDX-License-Identifier: GPL-2.0
"""Each kunit/*/*-test.c is a module; load it in QEMU and read its report."""

import contextlib
import re

import pytest

import rig
from lab import devicetree
from lab.guest import Guest
from lab.host import ROOT

MODULES = sorted(path.stem for path in ROOT.glob("kunit/*/*-test.c"))


@pytest.mark.parametrize("module", MODULES)
def test_kunit(each_system, module, tmp_path, record_property):
    kernel = each_system.kernel
    tree = devicetree.board(kernel.source, "vexpress-v2p-ca9",
                            tmp_path / "board.dtb")
    with contextlib.closing(Guest(kernel.image, each_system.initramfs,
                                  tree)) as guest:
        guest.run(f"dmesg -c > /dev/null; modprobe {module}")
        lines = guest.run("dmesg | grep -B12 -E 'not ok|# SKIP' | head -150; "
                          "dmesg | grep '# Totals:' || :")
        faults = rig.kernel_alarms(guest)
    totals = re.findall(r"Totals: pass:(\d+) fail:(\d+) skip:(\d+)", lines)
    assert not re.search("not ok|# SKIP", lines), lines
    assert not faults, faults[0]
    assert totals and all(counts[1:] == ("0", "0") for counts in totals)
    record_property("kunit_cases", sum(int(counts[0]) for counts in totals))
