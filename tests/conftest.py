# SPDX-License-Identifier: GPL-2.0
"""Fixtures that every test may use."""

import os

import pytest

import applied
import line_coverage
import project
import rig
from boards.trees import Trees
from lab import build, kernel
from lab.guest import Guest

DEBUG = os.environ.get("DEBUG") == "1"


@pytest.fixture(scope="session")
def system():
    """The kernel of KERNEL and DEBUG, with our modules built for it."""
    return build.build()


@pytest.fixture(scope="session", params=["chosen", *project.KERNELS[1:]])
def each_system(request, system):
    """That system, and then the oldest kernel that we support."""
    return system if request.param == "chosen" else build.build(request.param)


@pytest.fixture(scope="session")
def source():
    """That kernel's source, for tests that need no build of it."""
    return kernel.source(project.KERNELS[0])


@pytest.fixture(scope="session")
def trees(source, tmp_path_factory):
    """The boards' trees from that source, with our overlays."""
    return Trees(source, tmp_path_factory.mktemp("dt"))


@pytest.fixture
def bench(source, tmp_path):
    """For 'kyocera-panel apply' on that source's trees."""
    return applied.Bench(source, tmp_path)


@pytest.fixture(scope="session", autouse=DEBUG)
def keep_line_counts():
    """The debug kernel counts lines; fetch them before each guest goes."""
    close = Guest.close

    def fetch_and_close(guest):
        try:
            line_coverage.fetch(guest)
        finally:
            close(guest)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Guest, "close", fetch_and_close)
        yield


@pytest.fixture
def boot(system):
    """boot(panel, edit) gives a Rig with no module loaded yet.

    When the test ends, the kernel's log is searched for faults, and the
    monitor reads the pins. A test that asks the monitor itself, or whose
    board breaks the rules on purpose, passes watched=False.
    """
    boards, watching = [], []

    def start(panel, edit="", watched=True, system=system, kind=rig.Rig,
              **options):
        boards.append(kind(system, panel, edit, **options))
        watching.extend(boards[-1:] * watched)
        return boards[-1]

    yield start
    try:
        for board in boards:
            faults = rig.kernel_alarms(board) if board.running else []
            faults += board.breaches() if board in watching else []
            assert not faults, "\n".join(faults[:20])
    finally:
        for board in boards:
            board.close()
