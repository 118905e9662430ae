# SPDX-License-Identifier: GPL-2.0
"""From a clone to an installed system and back, with make alone."""

import pytest

import project
from debian_root import DebianRoot, board_tree
from lab.host import ROOT, LabError, run

CLONE = """git -C origin init -q
git -C origin add .
git -C origin -c user.name=test -c user.email=test commit -qm Test
git clone -q file:///root/origin clone"""


def test_install_from_a_clone_on_arm64(tmp_path):
    board = DebianRoot(tmp_path, "arm64", "git")
    release = board.add_headers("6.1")
    board.start(release)
    project.checkout(tmp_path / "root/origin")
    board.run(f"{CLONE}; depmod {release}")
    aliases = tmp_path / "lib/modules" / release / "modules.alias"
    before = board.files()

    # Into a staging directory, which leaves the system alone
    log = board.run("umask 077; make -j2 -C clone install DESTDIR=../stage")
    stage = tmp_path / "root/stage"
    assert project.warnings(log) == []
    assert project.modules_in(stage / "lib/modules" / release) \
        == project.MODULES
    assert project.missing_tools(stage / "usr/local") == []
    assert [path for path in (stage / "usr").rglob("*")
            if not path.stat().st_mode & 0o004] == []
    assert board.files() == before
    assert board.run("git -C clone status --short") == ""
    board.run("make -C clone uninstall DESTDIR=../stage")
    assert [path for path in stage.rglob("*") if not path.is_dir()] == []

    # Into the system, although Debian's headers make Kbuild skip depmod
    board.run("make -j2 -C clone install")
    assert "aarch64" in board.run(
        f"modinfo -k {release} -F vermagic panel-kyocera-tcg043wq")
    assert "panel_kyocera_tcg043wq" in aliases.read_text()
    assert board.run("kyocera-panel --version").split()[1] == project.VERSION
    assert "tcg043wq" in board.run("kyocera-panel --board am335x-bonegreen "
                                   "list")

    # Uninstalling needs no headers, and gives back the boot files too.
    tree = board_tree("am335x-bonegreen")
    (tmp_path / "boot" / tree.name).write_bytes(tree.read_bytes())
    board.run("kyocera-panel --board am335x-bonegreen enable tcg043wq")
    assert board.files()[f"boot/{tree.name}"] != tree.read_bytes()
    board.run("make -C clone uninstall KDIR=/nowhere")
    assert board.files() == {**before, f"boot/{tree.name}": tree.read_bytes()}


@pytest.mark.parametrize("target", ["modules", "modules_install", "deb"])
def test_missing_headers_are_named(target, tmp_path):
    with pytest.raises(LabError, match="install its headers, or set KDIR"):
        run("make", "-C", ROOT, target, f"KDIR={tmp_path}")


def test_a_space_in_destdir_is_refused(system, tmp_path):
    with pytest.raises(LabError, match="a stage', as the path has a space"):
        system.make("modules_install", f"DESTDIR={tmp_path}/a stage")
    assert list(tmp_path.iterdir()) == []


def test_a_space_in_the_checkout_is_refused(system, tmp_path):
    with pytest.raises(LabError, match="a clone', as the path has a space"):
        run("make", "-C", project.checkout(tmp_path / "a clone"), "modules",
            f"KDIR={system.kernel.build}")
