# SPDX-License-Identifier: GPL-2.0
"""A running QEMU machine, with a shell on its serial port.

Guest time is counted in instructions, one nanosecond each, and skips ahead
while the guest is idle. So waits are exact and cost the host nothing. It would
skip ahead for ever between two commands, so it is stopped there. A guest with
two CPUs runs them in parallel, and so in the host's time.
"""

import contextlib
import json
import os
import re
import select
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Iterator, Sequence

from PIL import Image

from . import devicetree
from .host import LabError
from .image import uncompressed

# Each machine's console, and the start of its memory
MACHINES = {"vexpress-a9": ("ttyAMA0", 0x60000000),
            "mcimx6ul-evk": ("ttymxc0", 0x80000000),
            "sabrelite": ("ttymxc0", 0x10000000)}

# Host seconds without an answer, after which a guest counts as hung. The debug
# kernel's KASAN makes it many times slower.
TIMEOUT_S = 900 if os.environ.get("DEBUG") == "1" else 120

OPTIONS = ("loglevel=2 oops=panic panic=-1 log_buf_len=1M "
           "vt.global_cursor_default=0 no_console_suspend kunit.enable=1 "
           "kunit.autorun=1")


class Guest:
    """With plain, the kernel's command line is console= and append alone."""

    def __init__(self, image: Path, initramfs: Path, tree: Path, *,
                 machine: str = "vexpress-a9", cpus: int = 1, append: str = "",
                 plain: bool = False, qemu: Sequence[str] = (),
                 emulator: Sequence[str] = ("qemu-system-arm",)) -> None:
        self.cpus, self._unread = cpus, b""
        console, memory = MACHINES[machine]
        self._work = tempfile.TemporaryDirectory()
        tree = shutil.copyfile(tree, Path(self._work.name, "board.dtb"))
        devicetree.keep_cpus(tree, cpus)
        if machine == "vexpress-a9":
            devicetree.clock_local_timer(tree)
        image = uncompressed(image, memory, tree.with_name("uImage"))
        self._qmp, theirs = socket.socketpair()
        self._replies = self._qmp.makefile()
        command = [
            # A guest must not outlive a killed lab.
            "setpriv", "--pdeathsig", "KILL",
            *emulator, "-M", machine, "-m", "512", "-smp", str(cpus),
            "-nodefaults", "-nic", "none", "-display", "none", "-no-reboot",
            *["-icount", "shift=0,sleep=off"] * (cpus == 1),
            "-rtc", "clock=vm",
            "-chardev", "stdio,id=console,signal=off",
            "-serial", "chardev:console",
            "-chardev", f"socket,id=qmp,fd={theirs.fileno()}",
            "-qmp", "chardev:qmp",
            "-kernel", str(image), "-initrd", str(initramfs),
            "-dtb", str(tree), "-append",
            " ".join(filter(None, (f"console={console}",
                                   "" if plain else OPTIONS, append))),
            *qemu]
        with theirs:
            self._qemu = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT, pass_fds=[theirs.fileno()],
                # A detached job would get SIGHUP for having a stopped member.
                start_new_session=True,
                env={**os.environ, "QEMU_AUDIO_DRV": "none"})
        try:
            self._read_until(rb"lab guest ready\n")
            self._monitor("qmp_capabilities")
        except BaseException:
            self.kill()
            self.close()
            raise

    @property
    def running(self) -> bool:
        return self._qemu.poll() is None

    def kill(self) -> None:
        self._qemu.kill()
        self._qemu.wait()

    def close(self) -> None:
        self._qemu.kill()
        self._qemu.communicate()
        self._replies.close()
        self._qmp.close()
        self._work.cleanup()

    @contextlib.contextmanager
    def _awake(self) -> Iterator[None]:
        self._qemu.send_signal(signal.SIGCONT)
        yield
        if self.cpus == 1:
            self._qemu.send_signal(signal.SIGSTOP)

    def _read_until(self, pattern: bytes) -> str:
        """The console up to the end of pattern; if empty, up to its close."""
        with self._awake():
            return self._read(pattern)

    def _read(self, pattern: bytes) -> str:
        assert self._qemu.stdout
        console = self._qemu.stdout.fileno()
        deadline = time.monotonic() + TIMEOUT_S
        text = bytearray(self._unread)
        wanted, start = re.compile(pattern), 0
        while not (pattern and (match := wanted.search(text, start))):
            start = max(0, len(text) - 64)
            # The console writes each byte alone, so let some gather.
            time.sleep(0.001)
            left = max(0, deadline - time.monotonic())
            ready = left and select.select([console], [], [], left)[0]
            chunk = os.read(console, 1 << 16) if ready else b""
            if ready and not chunk and not pattern:
                return text.decode(errors="replace")
            if not chunk:
                # Or the next command would wait just as long.
                self.kill()
                raise LabError(f"the guest {'stopped' if ready else 'hangs'}; "
                               "its last words:\n"
                               + text[-8000:].decode(errors="replace"))
            text += chunk
        self._unread = bytes(text[match.end():])
        return text[:match.end()].decode(errors="replace")

    def _send(self, command: str) -> None:
        assert self._qemu.stdin and "\n" not in command
        self._qemu.stdin.write(command.encode() + b"\n")
        self._qemu.stdin.flush()

    def attempt(self, command: str) -> tuple[int, str]:
        """Run one line of shell; return its status and its output."""
        self._send(command)
        output, _, end = self._read_until(rb"\n@@ \d+ @@\n").rpartition("\n@@")
        return int(end.split()[0]), output.rstrip("\n")

    def run(self, command: str) -> str:
        """Run one line of shell that must succeed; return its output."""
        status, output = self.attempt(command)
        if status:
            raise LabError(f"in the guest, '{command}' failed with {status}:\n"
                           f"{output}\n{self.attempt('dmesg | tail -30')[1]}")
        return output

    def run_last(self, command: str) -> str:
        """Run a line that stops the machine; return the console's rest."""
        self._send(command)
        with self._awake():
            console = self._read(b"")
            self._qemu.wait()
        return console

    def read_words(self, address: int, count: int) -> list[int]:
        """32-bit words of physical memory or registers."""
        dump = self._monitor("human-monitor-command",
                             **{"command-line": f"xp/{count}wx {address}"})
        return [int(word, 16) for word in re.findall(r" 0x(\w{8})", dump)]

    def _monitor(self, command: str, **arguments: str) -> str:
        self._qmp.sendall(json.dumps({"execute": command,
                                      "arguments": arguments}).encode())
        with self._awake():
            for reply in map(json.loads, self._replies):
                if "error" in reply:
                    raise LabError(f"QEMU: {command}: "
                                   + reply["error"]["desc"])
                if "return" in reply:
                    return str(reply["return"])
        raise LabError(f"QEMU stopped during {command}")

    def screen(self) -> Image.Image:
        with tempfile.NamedTemporaryFile(suffix=".ppm") as dump:
            self._monitor("screendump", filename=dump.name)
            with Image.open(dump.name) as image:
                return image.convert("RGB")
