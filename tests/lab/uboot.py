# SPDX-License-Identifier: GPL-2.0
"""Ask Debian's U-Boot what it would boot from a card.

It is the build for the NanoPi NEO, which runs on QEMU's Orange Pi PC and can
apply overlays. A breakpoint stops it as it enters bootz for the first time,
and the kernel and the device tree are read from the addresses that bootz was
given. So the device tree has its overlays, but not yet the memory size and the
command line of this machine. FIT images, uImages and EFI programs do not go
through bootz, and are not supported.

One U-Boot serves many cards, and is stopped at its prompt between them.
"""

import os
import re
import select
import socket
import struct
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Optional

from . import debian
from .gdbstub import GdbStub
from .host import LabError, run

FIRMWARE = "usr/lib/u-boot/nanopi_neo/u-boot-sunxi-with-spl.bin"
PROMPT = b"\n=>"
# The last words before the countdown to autoboot
COUNTDOWN = b"Storage Device(s)"
TIMEOUT_S = 100

# The card: U-Boot where the boot ROM looks, and one bootable ext4 partition.
FIRMWARE_OFFSET = 8 << 10
PARTITION_OFFSET = 1 << 20
CARD_SIZE = 256 << 20

# No USB, no network and no EFI
CARD_ONLY = {"bootcmd": "run bootcmd_mmc0", "scan_dev_for_efi": "false"}

# RAM that U-Boot does not use, through which the environment passes.
SCRATCH = 0x50000000
# This much of a kernel tells which file it came from.
KERNEL_HEAD = 1024
FDT_MAGIC = 0xd00dfeed


@dataclass(frozen=True)
class Boot:
    kernel: Path  # The file on the card, with links followed
    console: str


def _partition_table() -> bytes:
    entry = struct.pack("<B3xB3xII", 0x80, 0x83, PARTITION_OFFSET // 512,
                        (CARD_SIZE - PARTITION_OFFSET) // 512)
    return (bytes(446) + entry).ljust(510, b"\0") + b"\x55\xaa"


def _files(card: Path) -> list[Path]:
    return [path for path in card.rglob("*")
            if path.is_file() and not path.is_symlink()]


def _source_of(head: bytes, card: Path) -> list[Path]:
    """The longest files that head may have been loaded from."""
    found: dict[int, list[Path]] = {}
    for path in _files(card):
        with open(path, "rb") as file:
            start = file.read(KERNEL_HEAD)
        if head.startswith(start):
            found.setdefault(len(start), []).append(path)
    return found[max(found)] if found else []


class UBoot:
    def __init__(self) -> None:
        firmware = debian.stable().unpack("u-boot-sunxi") / FIRMWARE
        self._text = b""
        self._image = tempfile.NamedTemporaryFile(suffix=".img", buffering=0)
        self._erase_card()
        os.pwrite(self._image.fileno(), firmware.read_bytes(), FIRMWARE_OFFSET)
        self._socket, theirs = socket.socketpair()
        self._socket.settimeout(TIMEOUT_S)
        self._gdb = GdbStub(self._socket)
        with theirs:
            self._qemu = subprocess.Popen([
                "setpriv", "--pdeathsig", "KILL",
                "qemu-system-arm", "-M", "orangepi-pc", "-S", "-nodefaults",
                "-nic", "none", "-display", "none", "-no-reboot",
                # U-Boot spins while it waits, so let its time pass quickly.
                # Any quicker, and QEMU's timers cost more than that saves.
                "-icount", "shift=6,sleep=off",
                "-drive", f"if=sd,format=raw,file={self._image.name}",
                "-chardev", "stdio,id=console,signal=off",
                "-serial", "chardev:console",
                "-chardev", f"socket,id=gdb,fd={theirs.fileno()}",
                "-gdb", "chardev:gdb"],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT, pass_fds=[theirs.fileno()])
        try:
            # Should the key come too late, the empty card leads to the prompt.
            self._resume(key_after=COUNTDOWN)
            self._bootz = self._find_command("bootz")
            self._defaults = self._export_environment()
        except BaseException:
            self.close()
            raise

    @property
    def running(self) -> bool:
        return self._qemu.poll() is None

    def close(self) -> None:
        self._qemu.kill()
        # This closes its pipes and waits for it.
        with self._qemu:
            self._socket.close()
            self._image.close()

    def boot(self, card: Path, fdtfile: str, target: Path,
             env: Optional[Mapping[str, str]] = None) -> Boot:
        """Boot from a partition that holds the directory card.

        The device tree for the first kernel that U-Boot would start is left in
        target. That kernel is never run, so any file will do that differs from
        the others on the card. env adds to U-Boot's default environment; its
        bootcmd replaces the search for extlinux.conf and boot.scr.
        """
        target.unlink(missing_ok=True)
        self._write_card(card)
        self._import_environment({
            **self._defaults, **CARD_ONLY, "fdtfile": fdtfile, **(env or {})})
        for name in ("kernel_addr_r", "fdt_addr_r"):
            self._gdb.write(int(self._defaults[name], 16), bytes(KERNEL_HEAD))

        self._gdb.set_breakpoint(self._bootz, True)
        # The rescan empties the block cache.
        at_bootz = self._enter("mmc rescan; run bootcmd")
        self._gdb.set_breakpoint(self._bootz, False)
        console = self._console()
        if not at_bootz:
            raise LabError(f"U-Boot found nothing to boot:\n{console}")
        try:
            head, tree = self._take_images()
        finally:
            # Without its card, U-Boot cannot start a later entry instead.
            self._erase_card()
            self._resume()

        if not tree:
            raise LabError("U-Boot would start the kernel with no device tree "
                           f"from the card:\n{console}")
        kernels = _source_of(head, card)
        if len(kernels) != 1:
            raise LabError(f"{len(kernels)} files in {card} match the kernel "
                           f"that U-Boot would start:\n{console}")
        target.write_bytes(tree)
        return Boot(kernels[0], console)

    def _erase_card(self) -> None:
        self._image.truncate(0)
        self._image.truncate(CARD_SIZE)

    def _write_card(self, card: Path) -> None:
        self._erase_card()
        os.pwrite(self._image.fileno(), _partition_table(), 0)
        size = sum(path.stat().st_size + 8192 for path in _files(card))
        size = size * 5 // 4 + (8 << 20)
        if size > CARD_SIZE - PARTITION_OFFSET:
            raise LabError(f"{card} does not fit on a card of "
                           f"{CARD_SIZE >> 20} MiB")
        run("mke2fs", "-qF", "-t", "ext4", "-b", "4096", "-O", "^has_journal",
            "-E", f"offset={PARTITION_OFFSET},nodiscard", "-d", card,
            self._image.name, f"{size >> 10}k")

    def _console(self) -> str:
        return self._text.decode(errors="replace").replace("\r\n", "\n")

    def _resume(self, key_after: bytes = b"") -> bool:
        """Run to the breakpoint (True) or the prompt (False); stop there."""
        assert self._qemu.stdout
        console = self._qemu.stdout.fileno()
        deadline = time.monotonic() + TIMEOUT_S
        self._text = b""
        try:
            self._gdb.resume()
            while not self._text.rstrip(b" ").endswith(PROMPT):
                left = deadline - time.monotonic()
                ready = left > 0 and select.select(
                    [console, self._socket.fileno()], [], [], left)[0]
                if not ready:
                    raise TimeoutError("it hangs")
                if console not in ready:
                    self._gdb.wait()
                    return True
                if not (chunk := os.read(console, 1 << 16)):
                    raise ConnectionError("QEMU has exited")
                self._text += chunk
                if key_after and key_after in self._text:
                    key_after = b""
                    self._type(" ")
            self._gdb.stop()
            return False
        except OSError as error:
            self.close()
            raise LabError(f"U-Boot failed: {error}\n"
                           + self._console()[-8000:]) from None

    def _type(self, text: str) -> None:
        assert self._qemu.stdin
        os.write(self._qemu.stdin.fileno(), text.encode())

    def _enter(self, command: str) -> bool:
        self._type(f"{command}\n")
        return self._resume()

    def _number(self, command: str, name: str) -> int:
        """The hexadecimal value that a command prints as name=value."""
        self._enter(command)
        match = re.search(rf"^{name} *= *(\w+)", self._console(), re.M)
        if not match:
            raise LabError(f"U-Boot printed no {name}:\n{self._console()}")
        return int(match[1], 16)

    def _find_command(self, name: str) -> int:
        """A command's function. Debian's build has no symbols to look in."""
        start = self._number("bdinfo", "relocaddr")
        image = self._gdb.read(start, PARTITION_OFFSET // 4 * 3)
        # struct cmd_tbl begins with name, maxargs, cmd_rep and cmd.
        for string in re.finditer(f"{name}\0".encode(), image):
            pointer = struct.pack("<I", start + string.start())
            for entry in re.finditer(re.escape(pointer), image):
                maxargs, _, function = struct.unpack_from("<3I", image,
                                                          entry.end())
                if 0 < maxargs <= 64 and 0 < function - start < len(image):
                    return int(function)
        raise LabError(f"U-Boot's table of commands has no {name}")

    def _export_environment(self) -> dict[str, str]:
        size = self._number(f"env export -t {SCRATCH:x}; printenv filesize",
                            "filesize")
        return dict(re.findall(r"(?m)^([^=\n]+)=(.*)",
                               self._gdb.read(SCRATCH, size).decode()))

    def _import_environment(self, env: Mapping[str, str]) -> None:
        """Replace the whole environment."""
        data = "".join(f"{name}={value}\0" for name, value in env.items()
                       ).encode() + b"\0"
        self._gdb.write(SCRATCH, data)
        self._enter(f"env import -d -b {SCRATCH:x} {len(data):x}")

    def _take_images(self) -> tuple[bytes, bytes]:
        """At bootz KERNEL INITRD FDT: the kernel's head, and the tree."""
        argc, argv = self._gdb.registers()[2:4]
        words = [self._gdb.read(pointer, 32).partition(b"\0")[0]
                 for pointer, in struct.iter_unpack(
                     "<I", self._gdb.read(argv, 4 * argc))]
        kernel = int(words[1] if argc > 1 else self._defaults["loadaddr"], 16)
        head = self._gdb.read(kernel, KERNEL_HEAD)
        # Without its magic number, a real kernel is not started either.
        self._gdb.write(kernel, bytes(KERNEL_HEAD))

        # When it has no other, U-Boot passes on the tree that it runs on.
        own = int(self._defaults["fdtcontroladdr"], 16)
        if argc < 4 or (fdt := int(words[3], 16)) == own:
            return head, b""
        magic, size, _, strings, strings_size = struct.unpack(
            ">4I16xI", self._gdb.read(fdt, 36))
        if magic != FDT_MAGIC:
            return head, b""
        # The free space after the strings holds what earlier boots left there.
        used = self._gdb.read(fdt, strings + strings_size)
        return head, used.ljust(size, b"\0")
