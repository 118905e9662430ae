# SPDX-License-Identifier: GPL-2.0
"""Cards on which the first release has enabled a panel, in state format 1.

support/released/record.py made the archive with that release's own tool.
"""

import shutil
import tarfile

import pytest

from bootfiles import KINDS
from lab.host import ROOT
from tool import OnHost

pytestmark = pytest.mark.slow

ARCHIVE = ROOT / "tests/support/released/format-1.tar.gz"


def recorded(kind, when):
    top = f"{kind.__name__}/{when}/"
    with tarfile.open(ARCHIVE) as archive:
        return {entry.name.removeprefix(top): archive.extractfile(entry).read()
                for entry in archive if entry.name.startswith(top)}


class TestFormat1(OnHost):
    @pytest.mark.parametrize("kind", KINDS)
    @pytest.mark.parametrize("words, panel", [
        (["status"], "tcg043wq"), (["refresh"], "tcg043wq"),
        (["enable", "tcg057vg", "rotation=180"], "tcg057vg")],
        ids=["as it is", "refreshed", "changed"])
    def test_it_boots_and_is_put_back(self, make, kind, words, panel):
        root = make(kind)
        shutil.rmtree(root.path)
        for name, content in recorded(kind, "after").items():
            root.write(name, content)

        assert "kyocera-panel: " not in root.run(*words)
        assert f"panel     {panel}\n" in root.run("status")
        assert root.panel() == panel
        root.run("disable")
        assert {name: content for name, (_, content) in root.files().items()
                } == recorded(kind, "before")
