# SPDX-License-Identifier: GPL-2.0
"""'make demo', as a newcomer runs it."""

import re

import pytest
from PIL import Image

import card
from datasheets import PANELS
from lab import catalogue
from lab.host import ROOT, LabError, run


def first_with(feature):
    return next(name for name, panel in catalogue.PANELS.items()
                if feature in panel.features)


def demo(*settings):
    return run("make", "-C", ROOT, "demo", *settings)


def test_it_runs_on_debians_kernel():
    panel = first_with("HAS_SPI")
    files = [ROOT / f"build/demo/{panel}{end}"
             for end in (".png", "-sequence.png", ".vcd")]
    for file in files:
        file.unlink(missing_ok=True)
    assert re.search(rf"booting {panel} on Linux \S+-armmp ",
                     demo(f"PANEL={panel}"))

    picture, sequence, vcd = files
    with Image.open(picture) as screen:
        assert card.faults(screen, PANELS[panel].pixels) == []
    with Image.open(sequence) as diagram:
        assert diagram.width > diagram.height > 200
    # Twice on and off, each time in the datasheet's order
    assert re.findall(r"(?m)^[01](?:VDD|SIGNALS|LIGHT)$",
                      vcd.read_text())[3:] == 2 * [
        "1VDD", "1SIGNALS", "1LIGHT", "0LIGHT", "0SIGNALS", "0VDD"]


@pytest.mark.parametrize("settings, complaint", [
    (["BOARD=evk"], "BOARD is 'evk'; allowed: vexpress, imx6ul-evk"),
    (["BOARD=beaglebone"], "'beaglebone', whose display QEMU cannot draw"),
    (["PANEL=tcg999"], "PANEL is 'tcg999'; allowed: "),
    (["BOARD=imx6ul-evk", f"PANEL={first_with('IS_STN')}"],
     "which imx6ul-evk cannot drive"),
    (["KERNEL=5.4"], "KERNEL is '5.4'; allowed: "),
])
def test_a_wrong_choice_is_named(settings, complaint):
    with pytest.raises(LabError, match=complaint):
        demo(*settings)
