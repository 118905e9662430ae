# SPDX-License-Identifier: GPL-2.0
"""The troubleshooting page shows today's test card."""

import re
import sys

from PIL import Image

import card
from lab.host import ROOT, run


def test_the_pictures_are_the_generators(tmp_path):
    run("env", f"PYTHONPATH={ROOT}/tests", sys.executable,
        ROOT / "tests/support/card-faults.py", tmp_path)
    page = (ROOT / "Documentation/troubleshooting.md").read_text()
    names = re.findall(r"\(images/(card-\w+\.png)\)", page)
    assert sorted(names) == sorted(path.name for path in tmp_path.iterdir())
    for name in names:
        shown = Image.open(ROOT / "Documentation/images" / name)
        assert shown.tobytes() == Image.open(tmp_path / name).tobytes()
        screen = shown.crop((6, 6, shown.width - 6, shown.height - 6))
        assert (card.faults(screen, screen.size) == []) == ("good" in name)
