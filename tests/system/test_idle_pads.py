# SPDX-License-Identifier: GPL-2.0
"""The monitor sees an idle pad that is not driven low."""

import pytest

from mxsfb import Evk
from tilcdc import BeagleBone


@pytest.mark.parametrize("kind, edit, breach, count", [
    (BeagleBone, "&gpio0 { /delete-node/ lcd-idle-hog; };",
     "P8_35 is not driven", 8),
    (Evk, "&gpio3 { lcd-idle-hog { gpios = <0 1>; }; };",
     "LCD_CLK is high", 28),
], ids=["input", "high"])
def test_a_wrong_idle_level_is_seen(boot, kind, edit, breach, count):
    found = boot("tcg043wq", edit, kind=kind, watched=False).breaches()
    assert f"{breach} while it is idle" in found and len(found) == count
