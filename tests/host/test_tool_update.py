# SPDX-License-Identifier: GPL-2.0
"""The panel survives a kernel update.

Debian's own u-boot-update and flash-kernel rewrite the boot files, with their
paths moved into the test's root.
"""

import re
import shutil
import subprocess

import pytest

from bootfiles import (BLACK, NEW, OLD, Beagle, Extlinux, FlashKernel, holder,
                       package)
from lab.host import ROOT
from tool import OnHost

pytestmark = pytest.mark.slow

NEWER = "&{/} { newer {}; };"
STUBS = """
id() { echo 0; }
stat() { echo same-file-system; }
"""


def shell(root, script):
    """Run a script with a kyocera-panel that is bound to the root."""
    directory = root.path.parent / "bin"
    directory.mkdir(exist_ok=True)
    for name, text in (
            ("kyocera-panel",
             f'exec {root.command[1]} --root "$SYSROOT" "$@"'),
            ("linux-version",
             '[ "$1" = list ] && exec ls "$SYSROOT"/boot/vmlinuz-*\n'
             'exec sort -V $2')):
        (directory / name).write_text(f"#!/bin/sh\n{text}\n")
        (directory / name).chmod(0o755)
    link = root.path.parent / "root"
    if not link.exists():
        link.symlink_to(root.path)
    done = subprocess.run(
        ["dash", "-c", script], text=True, capture_output=True, timeout=200,
        env={"PATH": f"{directory}:/usr/bin:/bin", "SYSROOT": str(link)})
    assert done.returncode == 0, done.stderr
    return done


def hook(root, when, version):
    path = root.path.parent / f"{when}.d/zzz-kyocera-panel"
    path.parent.mkdir(exist_ok=True)
    shutil.copy(ROOT / "scripts/kyocera-panel.hook", path)
    done = shell(root, f"{path} {version} /boot/vmlinuz-{version}")
    assert done.stdout == ""
    return done.stderr


def u_boot_update(root):
    script = (package("u-boot-menu") / "usr/sbin/u-boot-update").read_text()
    script = re.sub(r'(?<=[ "])(/etc/|/usr/share/|/boot/(?=extlinux|\$))',
                    r"${SYSROOT}\1", script)
    script = script.replace('_BOOT_PATH=""', "_BOOT_PATH=${SYSROOT}")
    root.write("usr/sbin/u-boot-update", "")
    root.write("etc/default/u-boot", "U_BOOT_ROOT=root=/dev/mmcblk0p1\n")
    shell(root, STUBS + script)


def flash_kernel(root, version, when="postinst"):
    """The part of it that handles the tree, with its own table of boards."""
    share = package("flash-kernel") / "usr/share/flash-kernel"
    script = re.sub(r'(?<=[ "])(/etc/flash-kernel/dtbs|/usr/lib/|/boot/)',
                    r"${SYSROOT}\1", (share / "functions").read_text())
    shell(root, f"FK_DIR={share} FK_KERNEL_HOOK_SCRIPT={when}.d\n{script}\n"
          f"machine='TI AM335x BeagleBone Black' kvers={version}\n"
          "get_dtb_name; handle_dtb")
    if when == "postinst":
        root.write_script(version)


class TestKernelUpdate(OnHost):
    def test_the_hook_runs_last(self):
        name = re.search(r"/etc/kernel/\S+\.d/([\w-]+)", (
            ROOT / "packaging/install.mk").read_text())[1]
        others = [path.name for other in ("flash-kernel", "u-boot-menu")
                  for path in package(other).glob("etc/kernel/post*.d/*")]
        assert len(others) == 4 and name > max(*others, "zz-uenv_txt")

    @pytest.mark.parametrize("symbols", [True, False])
    def test_beagleboard(self, make, symbols):
        root = make(Beagle)
        root.run("enable", "tcg043wq")
        root.add_kernel(NEW, NEWER, symbols)
        shutil.rmtree(root.path / "boot/dtbs" / OLD)
        root.write(f"lib/modules/{NEW}/modules.dep", "")
        assert f"not installed for Linux {NEW}" in hook(root, "postinst", NEW)
        assert root.panel() == "tcg043wq" and root.has("/newer")
        root.write(f"lib/modules/{NEW}/modules.dep",
                   "updates/dkms/panel-kyocera-tcg043wq.ko.xz:\n")
        assert hook(root, "postinst", NEW) == ""
        root.run("disable")
        assert NEW.encode() in root.read(root.conf)
        assert not list(root.path.rglob("*kyocera*"))

    def test_u_boot_menu(self, make):
        root = make(Extlinux)
        u_boot_update(root)
        root.run("enable", "tcg043wq")
        root.add_kernel(NEW, NEWER)
        u_boot_update(root)
        assert root.panel() == "tcg043wq" and root.has("/newer")
        assert root.kernel == f"vmlinuz-{NEW}"
        assert hook(root, "postinst", NEW) == ""
        root.run("disable")
        left = root.files()
        u_boot_update(root)
        assert root.files() == left and root.panel() is None

    def test_flash_kernel(self, make):
        root = make(FlashKernel)
        root.run("enable", "tcg043wq")
        root.add_kernel(NEW, NEWER)
        flash_kernel(root, NEW)
        hook(root, "postinst", NEW)
        assert root.panel() == "tcg043wq" and root.has("/newer")
        # It runs again from its trigger, and for each new initramfs.
        flash_kernel(root, NEW)
        assert root.panel() == "tcg043wq" and root.has("/newer")
        root.version = OLD
        assert root.panel() == "tcg043wq" and not root.has("/newer")
        assert root.kernel == f"vmlinuz-{OLD}"

        (root.path / f"boot/vmlinuz-{OLD}").unlink()
        shutil.rmtree(root.path / f"usr/lib/linux-image-{OLD}")
        flash_kernel(root, OLD, "postrm")
        hook(root, "postrm", OLD)
        assert not list(root.path.glob(f"boot/dtbs/{OLD}/*"))

        root.run("disable")
        assert root.read(f"boot/dtbs/{NEW}/{BLACK}.dtb") == root.read(
            f"usr/lib/linux-image-{NEW}/{BLACK}.dtb")
        flash_kernel(root, NEW)
        assert root.panel() is None

    def test_flash_kernel_and_a_new_package_of_the_same_name(self, make):
        root = make(FlashKernel)
        root.run("enable", "tcg043wq")
        root.add_kernel(OLD, NEWER)
        flash_kernel(root, OLD)
        hook(root, "postinst", OLD)
        root.run("disable")
        assert root.panel() is None and root.has("/newer")

    @pytest.mark.parametrize("kind", [Beagle, FlashKernel])
    def test_a_kernel_that_the_overlay_does_not_fit(self, make, kind):
        root = make(kind)
        root.run("enable", "tcg043wq")
        for edit, panel in ((holder("clash", 0xa8), None),
                            (NEWER, "tcg043wq")):
            root.add_kernel(NEW, edit)
            if kind is FlashKernel:
                flash_kernel(root, NEW)
            said = hook(root, "postinst", NEW)
            assert ("will boot without" in said) == (panel is None)
            assert root.panel() == panel
            assert root.kernel == f"vmlinuz-{NEW}"
