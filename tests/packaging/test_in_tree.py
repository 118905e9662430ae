# SPDX-License-Identifier: GPL-2.0
"""scripts/add-to-kernel, and a kernel with the drivers built in."""

import dataclasses
import re

import pytest

import card
import project
from lab.host import ROOT, LabError, run

SCRIPT = ROOT / "scripts/add-to-kernel"
PANELS = "drivers/gpu/drm/panel"


def scratch_tree(kernel, work):
    """A command prefix: copies stand in for the kernel's own directories.

    The paths stay the same, so make builds nothing but what is new.
    """
    prefix = ["bwrap", "--unshare-user", "--ro-bind", "/", "/", "--dev",
              "/dev", "--bind", work, work, "--setenv", "TMPDIR", work]
    for original in (kernel.build, kernel.source / PANELS,
                     kernel.source / "Documentation/ABI",
                     kernel.source / "Documentation/devicetree"):
        run("cp", "-a", original, work)
        prefix += ["--bind", work / original.name, original]
    return prefix


def test_built_in(system, boot, tmp_path):
    kernel = system.kernel
    inside = scratch_tree(kernel, tmp_path)
    build = tmp_path / kernel.build.name

    run(*inside, SCRIPT, kernel.source)
    once = [(tmp_path / "panel" / name).read_text()
            for name in ("Kconfig", "Makefile")]
    (stale := tmp_path / "panel/kyocera/drivers/stale.c").touch()
    run(*inside, SCRIPT, kernel.source)
    assert not stale.exists()
    assert once == [(tmp_path / "panel" / name).read_text()
                    for name in ("Kconfig", "Makefile")]
    pages = [path for name in ("ABI", "devicetree")
             for path in (ROOT / "Documentation" / name).rglob("*")]
    assert pages and [path for path in pages if not (
        tmp_path / path.relative_to(ROOT / "Documentation")).exists()] == []

    options = re.findall(r"^config (\w+)", (ROOT / "Kconfig").read_text(),
                         re.MULTILINE)
    with open(build / ".config", "a") as config:
        config.writelines(f"CONFIG_{option}=y\n" for option in options)
    run(*inside, *kernel.make_command("olddefconfig"))
    # Kconfig offers these two only for SoCs that the lab's kernel lacks.
    log = run(*inside, *kernel.make_command(
        "zImage", "CONFIG_FB_SIMPLE_STN_AM335X=y",
        "CONFIG_FB_SIMPLE_STN_IMX=y"))
    assert project.warnings(log) == []
    suites = {"panel-kyocera-test", "simple-stn-test"}
    assert project.MODULES | suites <= set(re.findall(
        r"/kyocera/.*/(.*)\.ko", (build / "modules.builtin").read_text()))

    board = boot("tcg043wq", append="kunit.enable=0",
                 system=dataclasses.replace(
                     system, kernel=dataclasses.replace(kernel, build=build)))
    # Our core builds DRM's helpers in too, where they were a module.
    board.run("rm /lib/modules/*/*kyocera* && sed -i 's/ drm_kms_helper.ko//' "
              "/lib/modules/*/modules.dep && coldplug && test-card")
    assert card.faults(board.screen(), board.sheet.pixels) == []
    assert board.lit()


def test_other_directories_are_refused(tmp_path):
    with pytest.raises(LabError, match="is not a kernel's source"):
        run(SCRIPT, tmp_path)
    assert list(tmp_path.iterdir()) == []
