# SPDX-License-Identifier: GPL-2.0
"""The manual's links, and the commands that it shows."""

import re
import shlex

import pytest

from lab.host import ROOT

PAGES = [ROOT / "README.md", *ROOT.glob("Documentation/**/*.md")]


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)", page.read_text())}


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)",
                                       page.read_text()):
            target = page.parent / name if name else page
            if not target.exists() or anchor and anchor not in anchors(target):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []


@pytest.mark.parametrize("page, board, outcome", [
    ("enable.md", "imx6dl-colibri-eval-v3", "Taken from"),
    ("boards/adopted.md", "imx6dl-colibri-eval-v3", "Taken from"),
    ("boards/imx25-pdk.md", "imx25-pdk", "write "),
    ("boards/imx6ul-evk.md", "imx6ul-14x14-evk", "write ")])
def test_the_examples_with_settings_work(bench, page, board, outcome):
    examples = re.findall(r"(?m)^ +sudo kyocera-panel enable (.*=.*)",
                          (ROOT / "Documentation" / page).read_text())
    assert examples
    for example in examples:
        bench.apply(bench.base(board), *shlex.split(example))
        assert outcome in bench.said and "kyocera-panel: " not in bench.said
        assert "is disabled, as" not in bench.said
