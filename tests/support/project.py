# SPDX-License-Identifier: GPL-2.0
"""The project as a user gets it, and what an install of it must hold."""

import os
import re

from datasheets import PANELS
from lab import kernel
from lab.host import ROOT, run

VERSION = re.search(r"^VERSION=(.*)", (ROOT / "scripts/kyocera-panel")
                    .read_text(), re.MULTILINE)[1]

# The kernel under test, and the oldest one if the run takes that in too
KERNELS = list(dict.fromkeys([os.environ.get("KERNEL") or kernel.DEFAULT,
                              *os.environ.get("OLDEST", "").split()]))

PANEL_MODULES = {f"panel-kyocera-{name}" for name in ("core", *PANELS)}
STN_MODULES = {"simple-stn", "simple-stn-am335x", "simple-stn-imx",
               "simple-stn-pl111"}
MODULES = PANEL_MODULES | STN_MODULES

TOOLS = ("sbin/kyocera-panel", "bin/kyocera-test-card",
         "share/kyocera-panel/overlays/beaglebone-tcg043wq.dtbo",
         "libexec/kyocera-panel/kyocera-dt",
         "share/kyocera-panel/boards/beaglebone.board",
         "share/kyocera-panel/boards/beaglebone.labels",
         "share/kyocera-panel/panels/tcg043wq.dtsi")


def files():
    """The names of the project's files as they are now, less what is built."""
    names = run("git", "ls-files", "--cached", "--others",
                "--exclude-standard", cwd=ROOT).splitlines()
    return [name for name in names if (ROOT / name).is_file()]


def checkout(target):
    target.mkdir(parents=True)
    run("cp", "--parents", *files(), target, cwd=ROOT)
    return target


def modules_in(directory):
    """The names of the modules below a directory."""
    return {path.name.partition(".")[0] for path in directory.rglob("*.ko*")
            if not path.name.startswith(".")}


def warnings(log):
    return re.findall(r"(?i).*(?:warning[: ]|error[: ]|Leaving out).*", log)


def missing_tools(prefix):
    return [name for name in TOOLS if not (prefix / name).is_file()]
