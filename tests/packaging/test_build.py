# SPDX-License-Identifier: GPL-2.0
"""The drivers at W=1, as the lab has built them, and under sparse."""

import re

import pytest

from lab.host import ROOT, run

SOURCES = {str(path.relative_to(ROOT).with_suffix(""))
           for path in ROOT.glob("drivers/*/*.c")
           if not path.name.endswith(".mod.c")}


def complaints(system, log):
    """Sparse finds fault with some of the kernel's own headers."""
    return [line for line in log.splitlines()
            if re.search("warning:|error:|Leaving out", line, re.I)
            and not line.startswith(str(system.kernel.source))]


def test_no_warning(each_system):
    for name in SOURCES:
        path = each_system.tree / name
        command = path.with_name(f".{path.name}.o.cmd").read_text()
        assert "-DKBUILD_EXTRA_WARN1" in command
    assert complaints(each_system, each_system.log.read_text()) == []


def test_sparse(each_system):
    kernel = each_system.kernel
    judge = kernel.source / "scripts/checker-valid.sh"
    if judge.exists() and run(judge, "sparse").strip() != "1":
        pytest.skip(f"Linux {kernel.release} needs a newer sparse")
    # The objects are up to date, so this only checks their sources.
    log = run(*kernel.make_command(f"M={each_system.tree}", "C=2",
                                   *each_system.options,
                                   *(f"{name}.o" for name in SOURCES)))
    checked = re.findall(r"CHECK .*?(drivers/\w+/[\w-]+)\.c$", log, re.M)
    assert set(checked) == SOURCES
    assert complaints(each_system, log) == []
