# SPDX-License-Identifier: GPL-2.0
"""Run kyocera-panel doctor in a guest, and read what it says."""

import re

STEPS = ["overlay", "module", "probe", "controller", "mode", "clock", "supply",
         "backlight", "pads"]


def healthy(board):
    """What doctor says of each step."""
    status, output = board.attempt("kyocera-panel doctor")
    *lines, verdict = output.splitlines()
    assert (status, verdict[:14]) == (0, "No fault found"), output
    found = [line.split(None, 2) for line in lines]
    assert list(dict.fromkeys(step for _, step, _ in found)) == STEPS
    return {step: f"{mark} {text}" for mark, step, text in found}


def fault(board, step, *words):
    """Expect one fault, at that step and with those words; return its cure."""
    status, output = board.attempt("kyocera-panel doctor")
    *before, line, cure = output.splitlines()
    assert status == 1 and line.split()[:2] == ["FAULT", step], output
    assert all(earlier.split()[0] in ("ok", "?") for earlier in before), output
    assert [word for word in words if word not in line] == [], output
    assert cure.split()[0] == "cure"
    return cure.split(None, 1)[1]


def cure(board, step, *words):
    command = fault(board, step, *words).partition(";")[0]
    board.run(f"{command} && settle")
    return command


def rates(text):
    """The asked, the real, the lowest and the highest clock, in Hz."""
    return [round(float(mhz) * 1e6) for mhz in re.findall(r"\d+\.\d+", text)]
