# SPDX-License-Identifier: GPL-2.0
"""'make test': run pytest on every core, and close with one plain line."""

import os
import shutil
import sys
from pathlib import Path

import pytest

import line_coverage


class Tally:
    """A test passes only if its set-up, body and teardown all do."""

    def __init__(self):
        self.seen, self.failed, self.skipped = set(), set(), set()
        self.kunit_cases = 0

    def pytest_runtest_logreport(self, report):
        self.seen.add(report.nodeid)
        if report.when == "call":
            self.kunit_cases += dict(report.user_properties).get(
                "kunit_cases", 0)
        if report.failed:
            self.failed.add(report.nodeid)
        elif report.skipped:
            self.skipped.add(report.nodeid)

    def pytest_collectreport(self, report):
        if not report.passed:
            self.failed.add(report.nodeid)


def main():
    tally = Tally()
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    os.chdir(Path(__file__).resolve().parents[1])
    shutil.rmtree(line_coverage.COUNTS, ignore_errors=True)
    status = pytest.main(["-p", "xdist.plugin", "-n",
                          str(len(os.sched_getaffinity(0))), *sys.argv[1:]],
                         plugins=[tally])
    if line_coverage.COUNTS.exists():
        line_coverage.report()
    if tally.kunit_cases:
        print("The KUnit modules, each one test below, ran "
              f"{tally.kunit_cases} cases")
    skipped = tally.skipped - tally.failed
    if skipped:
        print(f"{len(skipped)} skipped, for the reasons above")
    print(f"{len(tally.seen - tally.failed - skipped)} passed, "
          f"{len(tally.failed)} failed")
    return int(status) or int(bool(tally.failed))


if __name__ == "__main__":
    sys.exit(main())
