# SPDX-License-Identifier: GPL-2.0
"""Load each module that kunit/*/Kbuild names in QEMU, and read its report."""

import contextlib
import re

import pytest

import project
import rig
from lab import devicetree
from lab.guest import Guest
from lab.host import CROSS_COMPILE, ROOT, run

MODULES = sorted({module for path in ROOT.glob("kunit/*/Kbuild") for module in
                  re.findall(r"([\w-]+-test)\.o\b", path.read_text())})


def report(guest, module, stop_early):
    """The kernel's log of a run, or of its part up to the first failure."""
    guest.run("mkfifo /tmp/end && exec 3<> /tmp/end")
    if stop_early:
        guest.run("grep -F -m1 'not ok' /proc/kmsg >&3 &")
    guest.run(f"(modprobe {module} 2> /dev/kmsg; echo >&3) &")
    # A second of guest time is at most 10^9 instructions, so each slice ends
    # long before the lab's timeout. A guest that hangs is idle, and gets
    # through its hour at once. 'read' is built in; a fork would cost more
    # than the slice.
    for _ in range(1800):
        if guest.attempt("read -t 2 line <&3")[0] == 0:
            return guest.run("dmesg -c")
    return guest.run("dmesg -c") + "\nnot ok 0 the run does not end"


@pytest.mark.parametrize("module", MODULES)
def test_kunit(each_system, module, tmp_path, record_property, pytestconfig):
    kernel = each_system.kernel
    tree = devicetree.board(kernel.source, "vexpress-v2p-ca9",
                            tmp_path / "board.dtb")
    kept = each_system.directory / f"{module}.log"
    with contextlib.closing(Guest(kernel.image, each_system.initramfs, tree,
                                  append="log_buf_len=4M")) as guest:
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


def linked_copy(source, target, path):
    """A tree of links to source, in which only the way to path is real."""
    for part in (*path.split("/"), None):
        target.mkdir()
        for entry in source.iterdir():
            if entry.name != part:
                (target / entry.name).symlink_to(entry)
        if part:
            source, target = source / part, target / part


def test_kunitconfig_gives_the_suites(each_system, tmp_path):
    """As kunit.py does: olddefconfig must keep every line of the file."""
    kernel, tree = each_system.kernel, tmp_path / "linux"
    linked_copy(kernel.source, tree, "drivers/gpu/drm/panel")
    (tree / "Documentation").unlink()
    (tree / "Documentation").mkdir()
    (tree / "Documentation/Kconfig").touch()
    run(ROOT / "scripts/add-to-kernel", tree)

    wanted = (tree / "drivers/gpu/drm/panel/kyocera/kunit/.kunitconfig"
              ).read_text()
    (tmp_path / ".config").write_text(wanted)
    said = run("env", f"srctree={tree}", "ARCH=arm", "SRCARCH=arm",
               f"CC={CROSS_COMPILE}gcc", f"LD={CROSS_COMPILE}ld",
               "RUSTC=false", "BINDGEN=false", "PAHOLE=false",
               "PAHOLE_VERSION=0",
               kernel.build / "scripts/kconfig/conf", "--olddefconfig",
               "Kconfig", cwd=tmp_path)
    assert project.warnings(said) == []

    ours = re.findall(r"^config (\w+)", (ROOT / "Kconfig").read_text(), re.M)
    assert "DRM_PANEL_KYOCERA_KUNIT_TEST" in ours
    expected = {*re.findall(r"^CONFIG_.*", wanted, re.M), "CONFIG_PM_SLEEP=y",
                *(f"CONFIG_{option}=y" for option in ours)}
    assert expected - set((tmp_path / ".config").read_text().split()) == set()
