# SPDX-License-Identifier: GPL-2.0
"""Load each module that kunit/*/Kbuild names in QEMU, and read its report."""

import contextlib
import re

import pytest

import rig
from lab import devicetree
from lab.guest import Guest
from lab.host import ROOT

MODULES = sorted({module for path in ROOT.glob("kunit/*/Kbuild") for module in
                  re.findall(r"([\w-]+-test)\.o\b", path.read_text())})


def report(guest, module, stop_early):
    """The kernel's log of a run, or of its part up to the first failure."""
    stop = "-e 'not ok'" * stop_early
    guest.run(f"(modprobe {module}; echo end of run > /dev/kmsg) & "
              f"(grep -F -m1 {stop} -e 'end of run' /proc/kmsg > /tmp/seen) &")
    # In slices, as KASAN makes the whole too long for one command. A guest
    # that hangs is idle, and gets through its hour at once.
    for _ in range(1200):
        if guest.run("sleep 3; cat /tmp/seen"):
            return guest.run("dmesg -c")
    return guest.run("dmesg -c") + "\nnot ok 0 the run does not end"


@pytest.mark.parametrize("module", MODULES)
def test_kunit(each_system, module, tmp_path, record_property, pytestconfig):
    kernel = each_system.kernel
    tree = devicetree.board(kernel.source, "vexpress-v2p-ca9",
                            tmp_path / "board.dtb")
    kept = each_system.directory / f"{module}.log"
    with contextlib.closing(Guest(kernel.image, each_system.initramfs,
                                  tree)) as guest:
        log = report(guest, module, pytestconfig.option.maxfail == 1)
        kept.write_text(log)
        failures = re.findall(r".* FAILED at .*(?:\n.*){,4}|.*not ok .*"
                              r"|.*# SKIP.*", log)
        if failures:
            pytest.fail("\n".join([*failures[:20], f"The rest is in {kept}"]))
        faults = rig.alarms(log) + rig.kernel_alarms(guest)
    assert not faults, faults[0]
    passed = re.findall(r"Totals: pass:(\d+) fail:0 skip:0", log)
    assert passed, log[-2000:]
    record_property("kunit_cases", sum(map(int, passed)))
