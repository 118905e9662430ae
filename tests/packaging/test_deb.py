# SPDX-License-Identifier: GPL-2.0
"""The DKMS package, through its life on a BeagleBone that runs Debian."""

import contextlib
import re
import shutil

import pytest

import project
from debian_root import DebianRoot
from lab.demo import QUICK_BOOT
from lab.host import ROOT, LabError, run
from tilcdc import BeagleBone

PACKAGE = "kyocera-panels-dkms"
TREE = "am335x-boneblack.dtb"
OVERLAY = "usr/share/kyocera-panel/overlays/beaglebone-tcg043wq.dtbo"


def make_deb(system, work):
    project.checkout(work)
    run("make", "-C", work, "deb", f"KDIR={system.kernel.build}")
    deb = work / f"build/{PACKAGE}_{project.VERSION}_all.deb"
    assert run("lintian", "--pedantic", "--display-info", "--allow-root",
               deb) == ""
    assert {"dkms", "gcc", "libc6-dev", "libfdt-dev"} <= set(
        re.split("[ ,\n]", run("dpkg-deb", "-f", deb, "Depends")))
    return deb


def beaglebone(path):
    board = DebianRoot(path, "armhf", "openssl", "perl-base", "u-boot-tools")
    for package in ("dkms", "flash-kernel", "linux-base"):
        board.add_package(package)
    board.write("etc/flash-kernel/machine", "TI AM335x BeagleBone Black\n")
    board.run("mkdir /etc/default; "
              "cp /usr/share/flash-kernel/default/* /etc/default")
    return board


def add_kernel(board, series):
    release = board.add_headers(series)
    board.add_image(release)
    return release


def install(board, deb):
    """What the package depends on is there, but dpkg does not know it."""
    board.run(f"dpkg --force-depends --install /host{deb}")


def boots_panel(board, release):
    tree = board.path / "boot/dtbs" / release / TREE
    return b"kyo,tcg043wq" in tree.read_bytes()


def check_kernel(system, board, release, work):
    """It has the panel in its tree, and its modules load and light it."""
    assert boots_panel(board, release)
    assert project.modules_in(board.path / "lib/modules" / release
                              / "updates") == project.MODULES
    assert project.warnings(board.run(
        f"cat /var/lib/dkms/*/*/{release}/*/log/make.log")) == []

    with contextlib.closing(BeagleBone(
            system, "tcg043wq", overlay=board.path / OVERLAY, model=False,
            append=QUICK_BOOT,
            image=board.path / f"boot/vmlinuz-{release}",
            initramfs=board.initramfs(system, release, work / "initrd"))
            ) as guest:
        assert guest.run("uname -r") == release
        assert not guest.lit()
        guest.run("coldplug && test-card")
        assert guest.lit()
        assert guest.panel_log() == []
        assert guest.breaches() == []
        assert guest.pixel(0) & 0xffff == 0xffff, "the card's white border"
        guest.run(f"modprobe -a {' '.join(project.MODULES)}")
        assert {name.replace("-", "_") for name in project.MODULES} <= set(
            guest.run("ls /sys/module").split())


def check_purge(board, old, new):
    board.run(f"dpkg --purge {PACKAGE}")
    for release in (old, new):
        board.run(f"cmp /boot/dtbs/{release}/{TREE} "
                  f"/usr/lib/linux-image-{release}/{TREE}")
    board.run(f"cmp /boot/dtb /usr/lib/linux-image-{new}/{TREE}")
    assert [name for name, content in board.files().items()
            if "kyocera" in name or (name.endswith((".dtb", "modules.dep"))
                                     and b"kyocera" in content)] == []


def check_upgrade(board, deb, release):
    """The panel stays, and a package that cannot disable it stays too."""
    board.write("etc/dkms/no-autoinstall", "")
    install(board, deb)
    board.run("kyocera-panel enable tcg043wq; "
              f"cp /usr/lib/linux-image-{release}/{TREE} /boot/dtbs/{release}")
    assert not boots_panel(board, release)
    install(board, deb)
    assert boots_panel(board, release)

    board.write("var/lib/kyocera-panel/state", "format=99\n")
    with pytest.raises(LabError, match="format '99'"):
        board.run(f"dpkg --remove {PACKAGE}")
    assert project.missing_tools(board.path / "usr") == []


def test_life_of_the_package(system, tmp_path, tmp_path_factory):
    deb = make_deb(system, tmp_path / "checkout")
    board = beaglebone(tmp_path / "board")
    old = add_kernel(board, "6.1")
    board.start(old)

    install(board, deb)
    assert project.missing_tools(board.path / "usr") == []
    assert (board.path / "usr/share/man/man8/kyocera-panel.8.gz").exists()
    with pytest.raises(LabError, match="test-card: /dev/null: "):
        board.run("CC=false kyocera-test-card /dev/null")
    board.run("HOSTCC=false kyocera-panel enable tcg043wq")

    new = add_kernel(board, "6.12")
    for release in (old, new):
        check_kernel(system, board, release, tmp_path_factory.mktemp("boot"))

    check_purge(board, old, new)
    check_upgrade(board, deb, new)


def dkms_plan(system, work, release, without=""):
    """The modules that DKMS would expect of a kernel, and what it says."""
    shutil.copytree(ROOT / "packaging/dkms", work, dirs_exist_ok=True)
    for name in ("Kbuild", "drivers"):
        (work / name).symlink_to(ROOT / name)
    config = (system.kernel.build / ".config").read_text()
    (work / ".config").write_text(config.replace(f"CONFIG_{without}=y", ""))
    said = run("bash", "-ec", f"""kernelver={release} kernel_source_dir=$PWD
        . "$PWD/dkms.conf"
        ./$PRE_BUILD > /dev/null
        [[ $kernelver =~ $BUILD_EXCLUSIVE_KERNEL ]] || BUILT_MODULE_NAME=()
        echo "${{BUILT_MODULE_NAME[@]}}" """, cwd=work).splitlines()
    return set(said[-1].split()), said[:-1]


@pytest.mark.parametrize("option, built", [
    ("SPI_MASTER", project.MODULES - {"panel-kyocera-tcg035qv"}),
    ("REGULATOR", project.STN_MODULES),
    ("OF", set())], ids=["spi", "regulator", "of"])
def test_dkms_expects_what_a_kernel_can_load(system, tmp_path, option, built):
    modules, said = dkms_plan(system, tmp_path, "6.12.0", without=option)
    assert modules == built
    assert re.fullmatch(f"Leaving out .*: the kernel lacks CONFIG_{option}",
                        said[0])


@pytest.mark.parametrize("release, built", [
    ("5.10.168-ti-r72", False), ("6.0.0-6-armmp", False), ("6.1.83-ti", True),
    ("7.0.1", True), ("10.0.0", True)])
def test_dkms_skips_older_kernels(system, tmp_path, release, built):
    assert dkms_plan(system, tmp_path, release) == (
        project.MODULES if built else set(), [])
