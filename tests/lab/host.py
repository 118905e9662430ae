# SPDX-License-Identifier: GPL-2.0
"""Paths, locks and commands on the machine that runs the lab."""

import contextlib
import fcntl
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Iterator, Optional, Union

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
CACHE = Path(os.environ.get("XDG_CACHE_HOME")
             or Path.home() / ".cache") / "kyocera-panels"
CROSS_COMPILE = os.environ.get("CROSS_COMPILE") or "arm-linux-gnueabihf-"

Word = Union[str, Path]


class LabError(Exception):
    """A failure whose message is all that the user needs."""


def say(text: str) -> None:
    print(f"lab: {text}", file=sys.stderr, flush=True)


def environment() -> dict[str, str]:
    """Our environment, less what would steer our Makefile or Kbuild."""
    drop = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES", "KDIR",
            "KERNEL_SRC", "KERNEL", "DEBUG", "ARCH", "BOARD", "PANEL", "O",
            "PREFIX", "DESTDIR"}
    env = {k: v for k, v in os.environ.items() if k not in drop}
    # Scripts that ask for python3 get the one that runs the lab.
    env["PATH"] = (f"{Path(sys.executable).parent}:{env['PATH']}"
                   ":/usr/sbin:/sbin")
    env["LC_ALL"] = "C.UTF-8"
    return env


def run(*command: Word, cwd: Optional[Path] = None,
        stdin: Optional[str] = None) -> str:
    """Run a command and return all that it printed."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, cwd=cwd, input=stdin or "", text=True,
                              errors="replace", env=environment(),
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    except FileNotFoundError as error:
        raise LabError(f"{error.filename} was not found") from None
    if done.returncode:
        tail = "\n".join(done.stdout.splitlines()[-60:])
        raise LabError(f"{shlex.join(words)} failed:\n{tail}")
    return done.stdout


def files(*places: Path) -> list[Path]:
    """The files at or below those places."""
    return sorted(path for place in places
                  for path in (place, *place.rglob("*")) if path.is_file())


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other lab processes away from path."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
