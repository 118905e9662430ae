# SPDX-License-Identifier: GPL-2.0
"""Record what a released kyocera-panel writes: record.py TOOL ARCHIVE

TOOL is scripts/kyocera-panel in a checkout of that release, after 'make
overlays'. The archive gets a card of each kind, before and after 'enable'. Its
device tree is a small stand-in for a BeagleBone's.
"""

import io
import sys
import tarfile
import tempfile
from pathlib import Path

import bootfiles
from lab.host import run

PANEL = "tcg043wq"
SOURCE = """/dts-v1/;
/ {
    compatible = "ti,am335x-bone-black", "ti,am33xx";
    chosen { };
    am33xx_pinmux: pinmux@800 { compatible = "pinctrl-single";
        #pinctrl-cells = <2>; pinctrl-single,register-width = <32>; };
    epwmss1: epwmss { ehrpwm1: pwm { compatible = "ti,am3352-ehrpwm";
        #pwm-cells = <3>; }; };
    lcdc: lcdc { compatible = "ti,am33xx-tilcdc"; };
""" + "".join(f"""gpio{n}: gpio@{n} {{ compatible = "ti,omap4-gpio";
    gpio-controller; #gpio-cells = <2>; }};""" for n in range(4)) + "};"


class SmallTrees(bootfiles.ShippedTrees):
    def get(self, name, symbols=False, edit=""):
        run("dtc", "-q", "-@", "-o", self.directory / "tree", stdin=SOURCE)
        return (self.directory / "tree").read_bytes()


def record(program, archive, work):
    for kind in bootfiles.KINDS:
        (work / kind.__name__).mkdir()
        root = kind(work / kind.__name__, SmallTrees(None, work), [program],
                    {"PATH": "/usr/bin:/bin"})
        before = root.files()
        root.run("enable", PANEL)
        for when, files in ("before", before), ("after", root.files()):
            for name, (_, content) in sorted(files.items()):
                entry = tarfile.TarInfo(f"{kind.__name__}/{when}/{name}")
                entry.size = len(content)
                archive.addfile(entry, io.BytesIO(content))


if __name__ == "__main__":
    with tarfile.open(sys.argv[2], "w:gz") as archive, \
            tempfile.TemporaryDirectory() as work:
        record(Path(sys.argv[1]).resolve(), archive, Path(work))
