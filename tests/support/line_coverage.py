# SPDX-License-Identifier: GPL-2.0
"""Which lines of drivers/ ran in the debug kernel's guests."""

import base64
import gzip
import json
import tempfile
from collections import defaultdict
from pathlib import Path

from lab.host import BUILD, CROSS_COMPILE, ROOT, run

COUNTS = BUILD / "coverage"
GCOV = "/sys/kernel/debug/gcov"


def fetch(guest):
    """Keep a guest's counts, as gcov's JSON."""
    if not guest.running:
        return
    dump = guest.attempt(
        f"find {GCOV} -path '*/tree/drivers/*.gcda' ! -name '*.mod.gcda' | "
        "while read -r name; do echo $name $(gzip < $name | base64 -w0); done")
    with tempfile.TemporaryDirectory() as work:
        for line in dump[1].splitlines():
            name, _, data = line.partition(" ")
            if not data or not name.startswith(GCOV):
                continue
            built = Path(name.removeprefix(GCOV))
            copy = Path(work, built.name)
            copy.write_bytes(gzip.decompress(base64.b64decode(data)))
            copy.with_suffix(".gcno").symlink_to(built.with_suffix(".gcno"))
        if files := list(Path(work).glob("*.gcda")):
            COUNTS.mkdir(exist_ok=True)
            (COUNTS / Path(work).name).write_text(run(
                f"{CROSS_COMPILE}gcov", "--json-format", "--stdout",
                *files))


def report():
    """Print each file's share, and the lines that never ran."""
    runs = defaultdict(lambda: defaultdict(int))
    for path in COUNTS.glob("*"):
        for unit in path.read_text().splitlines():
            for source in json.loads(unit)["files"]:
                name = source["file"].rpartition("/")[2]
                for line in source["lines"]:
                    runs[name][line["line_number"]] += line["count"]
    ran = lines = 0
    for path in sorted(ROOT.glob("drivers/*/*.c")):
        counts = runs[path.name]
        missed = sorted(number for number in counts if not counts[number])
        ran, lines = ran + len(counts) - len(missed), lines + len(counts)
        print(f"{path.relative_to(ROOT)}: " + (
            f"{len(counts) - len(missed)} of {len(counts)}" if counts
            else "never loaded"), *["; not"] * bool(missed), *missed)
    if lines:
        print(f"Line coverage of drivers/: {ran} of {lines}, "
              f"{100 * ran / lines:.1f} %")
