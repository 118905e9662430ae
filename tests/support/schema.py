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
def directory(source, borrowed=()):
    """Our bindings as they would lie in that source, and some of its own."""
    target = Path(tempfile.mkdtemp(dir=_work.name), "bindings")
    for name in (*(path.relative_to(ROOT / PLACE) for path in BINDINGS),
                 *map(Path, borrowed)):
        _copy(name, (ROOT / PLACE, source / PLACE), target)
    return target


@functools.cache
def _processed(bindings):
    target = bindings.with_suffix(".json")
    assert run("dt-mk-schema", "-j", "-o", target, bindings) == ""
    return target


def reports(bindings, *trees):
    """All that dt-validate has against compiled trees."""
    return re.split(r"\n(?=\S)",
                    run("dt-validate", "-s", _processed(bindings), *trees))


def complaints(source, *trees):
    """Those that come from our bindings."""
    names = "|".join(re.escape(binding.name) for binding in BINDINGS)
    return [report for report in reports(directory(source), *trees)
            if re.search(rf"From schema: .*({names})", report)]
