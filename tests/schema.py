# SPDX-License-Identifier: GPL-2.0
"""The kernel's schema checks, on our bindings and those that they refer to."""

import functools
import re
import shutil
import tempfile
from pathlib import Path

from lab.host import ROOT, run

PLACE = "Documentation/devicetree/bindings"
BINDINGS = sorted((ROOT / PLACE).rglob("*.yaml"))
_work = tempfile.TemporaryDirectory()


def _copy(name, places, target):
    """A binding and all that it refers to, but for dt-schema's own."""
    found = [place / name for place in places if (place / name).exists()]
    if not found or (target / name).exists():
        return
    (target / name).parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(found[0], target / name)
    for ref in re.findall(r"\$ref: \"?([^#\s\"]+\.yaml)",
                          found[0].read_text()):
        _copy(Path(ref).relative_to("/schemas") if ref.startswith("/")
              else name.parent / ref, places, target)


@functools.cache
def directory(source):
    """Our bindings as they would lie in that kernel source."""
    target = Path(tempfile.mkdtemp(dir=_work.name), "bindings")
    for binding in BINDINGS:
        _copy(binding.relative_to(ROOT / PLACE),
              (ROOT / PLACE, source / PLACE), target)
    return target


@functools.cache
def _processed(source):
    target = directory(source).with_suffix(".json")
    assert run("dt-mk-schema", "-j", "-o", target, directory(source)) == ""
    return target


def complaints(source, *trees):
    """What dt-validate has against our nodes in compiled trees."""
    names = "|".join(re.escape(binding.name) for binding in BINDINGS)
    output = run("dt-validate", "-s", _processed(source), *trees)
    return [report for report in re.split(r"\n(?=\S)", output)
            if re.search(rf"From schema: .*({names})", report)]
