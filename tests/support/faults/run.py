# SPDX-License-Identifier: GPL-2.0
"""Plant faults in a copy of the drivers, one at a time: do the tests bite?

The table <directory>.toml, beside this file, is for drivers/<directory>:

    tests = ["tests/system/test_stn.py"]   # pytest's arguments; by default the
                                    # directory's KUnit module
    [name-of-the-fault]
    file = "file.c"
    old = "text that stands exactly once in it"
    new = "what takes its place"
    tests = [...]                   # for this fault alone
"""

import argparse
import fcntl
import filecmp
import fnmatch
import os
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

import project
from lab.host import ROOT


@dataclass(frozen=True)
class Fault:
    name: str
    path: str
    old: str
    new: str
    tests: tuple

    def planted(self, source):
        """The source with the fault in it, or None if it does not apply."""
        if source.count(self.old) != 1 or self.old == self.new:
            return None
        return source.replace(self.old, self.new)


def load():
    faults = []
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        table = tomllib.loads(path.read_text())
        tests = table.pop("tests", ["tests/system/test_kunit.py", "-k",
                                    f"chosen and {path.stem}"])
        faults += [Fault(f"{path.stem}/{name}",
                         f"drivers/{path.stem}/{row['file']}", row["old"],
                         row["new"], tuple(row.get("tests", tests)))
                   for name, row in table.items()]
    return faults


def copy_checkout(scratch):
    """Touch only what differs, so that the last run's objects still count."""
    names = set(map(Path, project.files()))
    for path in list(scratch.rglob("*")):
        name = path.relative_to(scratch)
        if name.parts[0] != "build" and path.is_file() and not (
                name in names and filecmp.cmp(ROOT / name, path, False)):
            path.unlink()
    for name in names:
        if not (scratch / name).exists():
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, scratch / name)


def python(scratch, *arguments):
    return subprocess.run(
        [sys.executable, *arguments], cwd=scratch, text=True,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        env={**os.environ, "PYTHONPATH": "tests",
             "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"})


def pytest(scratch, tests):
    return python(scratch, "-m", "pytest", "-x", "-q", *tests)


def verdict(scratch, fault):
    """A word for what became of a fault, and the output that shows it."""
    path = scratch / fault.path
    source = path.read_text() if path.exists() else ""
    planted = fault.planted(source)
    if planted is None:
        return "does not apply", ""
    path.write_text(planted)
    try:
        build = python(scratch, "-m", "lab.build")
        if build.returncode:
            return "does not compile", build.stdout
        tests = pytest(scratch, fault.tests)
        return ({0: "slipped", 1: "caught"}.get(tests.returncode, "not run"),
                tests.stdout)
    finally:
        path.write_text(source)


def choose(parser, faults, patterns):
    def matches(fault, pattern):
        return any(fnmatch.fnmatch(part, pattern)
                   for part in (fault.name, *fault.name.split("/")))

    for pattern in patterns:
        if not any(matches(fault, pattern) for fault in faults):
            parser.error(f"no fault is called '{pattern}'; see --list")
    return [fault for fault in faults
            if any(matches(fault, pattern) for pattern in patterns or ["*"])]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="name",
                        help="a fault, a table or a pattern; by default, all")
    parser.add_argument("--list", action="store_true", help="only name them")
    parser.add_argument("--verbose", action="store_true",
                        help="show how each one was caught")
    options = parser.parse_args()
    faults = choose(parser, load(), options.names)
    if options.list:
        print("\n".join(fault.name for fault in faults))
        return 0

    caught = 0
    scratch = ROOT / "build/faults"
    scratch.mkdir(parents=True, exist_ok=True)
    with open(f"{scratch}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        copy_checkout(scratch)
        for tests in sorted({fault.tests for fault in faults}):
            clean = pytest(scratch, tests)
            if clean.returncode:
                sys.exit(f"{clean.stdout}\nThese tests fail with no fault "
                         f"planted: {' '.join(tests)}")
        for fault in faults:
            word, output = verdict(scratch, fault)
            caught += word == "caught"
            print(f"{word:17}{fault.name}", flush=True)
            if options.verbose or word not in ("caught", "slipped"):
                print(output, flush=True)
    print(f"{caught} of {len(faults)} faults caught")
    return int(caught < len(faults))


if __name__ == "__main__":
    sys.exit(main())
