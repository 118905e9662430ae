# SPDX-License-Identifier: GPL-2.0
"""An interruption leaves a board that boots."""

import shutil

import pytest

import tool
from bootfiles import Beagle, Extlinux, FlashKernel

pytestmark = pytest.mark.slow


def with_sync(root, script):
    """A PATH whose sync is that script. One follows each write and rename."""
    path = root.path.parent / "bin/sync"
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return f"{path.parent}:{root.env['PATH']}"


def whole_files(root):
    return {name: entry for name, entry in root.files().items()
            if ".kyocera-new" not in name}


class TestFaults(tool.OnHost):
    @pytest.mark.parametrize("kind, old, new", [
        (Beagle, "tcg057vg", "tcg043wq"), (Beagle, "tcg057vg", None),
        (Extlinux, None, "tcg043wq"), (FlashKernel, None, "tcg043wq")])
    def test_power_cut_at_every_step(self, make, tmp_path, kind, old, new):
        root = make(kind, "dash")
        before = root.files()
        if old:
            root.run("enable", old)
        path = with_sync(root, f'cp -a "{root.path}" {tmp_path}/$$')
        words = ["enable", new] if new else ["disable"]
        assert root.attempt(*words, PATH=path)[0] == 0
        seen, done = set(), whole_files(root)
        for cut in list(tmp_path.iterdir()):
            # The same command finishes the job, and 'disable' undoes it.
            root.path = shutil.copytree(cut, cut.with_suffix(".again"))
            root.run(*words)
            assert whole_files(root) == done
            root.path = cut
            seen.add(root.panel())
            if (root.path / "var/lib/kyocera-panel/state").exists():
                root.run("disable")
            assert whole_files(root) == before
        assert new in seen and seen <= {old, new}

    def test_terminated(self, make):
        root = make(Extlinux, "dash")
        root.command = ["/bin/sh", "-c", 'export TOOL=$$; exec "$@"', "sh",
                        *root.command]
        # While files are staged it gives up; once they are renamed it goes on.
        root.refuses(143, "enable", "tcg043wq", PATH=with_sync(
            root, 'case $1 in *.dtb.*) kill "$TOOL" ;; esac'))
        assert root.attempt("enable", "tcg043wq", PATH=with_sync(
            root, '[ ! -d "$1" ] || kill "$TOOL"'))[0] == 0
        assert root.panel() == "tcg043wq"
