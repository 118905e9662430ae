# SPDX-License-Identifier: GPL-2.0
"""A user's build, from clean, at W=1 and under sparse."""

import re
import shutil

from lab.host import CROSS_COMPILE, ROOT, run


def test_no_warning(each_system, tmp_path):
    shutil.copytree(ROOT, tmp_path, dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns(".*", "build", "*.o"))
    # A kernel that has this script may find the host's sparse too old.
    judge = each_system.kernel.source / "scripts/checker-valid.sh"
    sparse = not judge.exists() or run(judge, "sparse").strip() == "1"
    log = run("make", "-C", tmp_path, f"KDIR={each_system.kernel.build}",
              "ARCH=arm", f"CROSS_COMPILE={CROSS_COMPILE}", "W=1",
              f"C={int(sparse)}", "modules")
    checked = re.findall(rf"{'CHECK' if sparse else 'CC'} .*?"
                         r"(drivers/\w+/[\w-]+)\.[co]$", log, re.M)
    assert set(checked) == {str(path.relative_to(ROOT).with_suffix(""))
                            for path in ROOT.glob("drivers/*/*.c")
                            if not path.name.endswith(".mod.c")}
    # Sparse finds fault with some of the kernel's own headers.
    theirs = re.escape(str(each_system.kernel.source))
    assert [line for line in log.splitlines()
            if re.search("warning:|error:|Leaving out", line, re.I)
            and not re.match(theirs, line)] == []
