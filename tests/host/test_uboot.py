# SPDX-License-Identifier: GPL-2.0
"""The lab's U-Boot judges each card afresh, and reports the first attempt."""

import pytest

from bootfiles import PLAIN_SCRIPT, boot_script, u_boot
from lab import uboot
from lab.host import LabError, run

# The head of a zImage, which U-Boot would start if we let it
ZIMAGE = bytes(0x24) + (0x016f2818).to_bytes(4, "little")


@pytest.fixture
def card(tmp_path):
    card = tmp_path / "card"
    (card / "extlinux").mkdir(parents=True)
    for name in ("one", "two"):
        (card / name).write_bytes(ZIMAGE + name.encode())
        run("dtc", "-o", card / f"{name}.dtb",
            stdin=f'/dts-v1/; / {{ model = "{name}"; }};')
    return card


def boot(card, **env):
    tree = card.parent / "booted.dtb"
    kernel = u_boot().boot(card, "one.dtb", tree, env).kernel
    return kernel.name, run("fdtget", tree, "/", "model").strip()


def test_the_first_entry_and_no_leftovers(card):
    (card / "extlinux/extlinux.conf").write_text("".join(
        f"label {name}\nlinux /{name}\nfdt /{name}.dtb\n"
        for name in ("one", "two")))
    assert boot(card, pxe_label_override="two") == ("two", "two")
    assert boot(card) == ("one", "one")

    # This script goes on to bootz when the device tree did not load.
    (card / "extlinux/extlinux.conf").unlink()
    (card / "boot.scr").write_bytes(boot_script(PLAIN_SCRIPT))
    (card / "two").rename(card / "zImage")
    assert boot(card) == ("zImage", "one")
    (card / "one.dtb").unlink()
    with pytest.raises(LabError, match="(?s)no device tree.*'/one.dtb'"):
        boot(card)


@pytest.mark.slow
def test_a_hang(card, monkeypatch):
    hung = u_boot()
    with monkeypatch.context() as patch:
        patch.setattr(uboot, "TIMEOUT_S", 2)
        with pytest.raises(LabError, match="hangs"):
            boot(card, bootcmd="while true; do true; done")
    assert not hung.running
    with pytest.raises(LabError, match="nothing to boot"):
        boot(card)
