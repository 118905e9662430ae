# SPDX-License-Identifier: GPL-2.0
"""A client for QEMU's GDB stub, for a 32-bit ARM machine."""

import socket
import struct

from .host import LabError

# Bytes of memory per request. The stub's packets hold 4096 hex digits.
CHUNK = 1024


class GdbStub:
    """Registers, memory and breakpoints need a machine that is stopped."""

    def __init__(self, connection: socket.socket) -> None:
        self._socket = connection
        self._unread = b""

    def _send(self, text: str) -> None:
        checksum = sum(text.encode()) % 256
        self._socket.sendall(f"${text}#{checksum:02x}".encode())

    def _receive(self) -> str:
        while b"#" not in self._unread[:-2]:
            chunk = self._socket.recv(1 << 16)
            if not chunk:
                raise ConnectionError("QEMU closed the connection")
            self._unread += chunk
        packet, _, rest = self._unread.partition(b"#")
        self._unread = rest[2:]
        self._socket.sendall(b"+")
        return packet.partition(b"$")[2].decode()

    def _ask(self, text: str) -> str:
        self._send(text)
        reply = self._receive()
        if not reply or reply.startswith("E"):
            raise LabError(f"QEMU's GDB stub refused '{text[:24]}': {reply}")
        return reply

    def resume(self) -> None:
        """After this, the socket becomes readable when the machine stops."""
        self._send("c")
        if self._socket.recv(1) != b"+":
            raise ConnectionError("QEMU did not resume")

    def wait(self) -> None:
        self._receive()

    def stop(self) -> None:
        self._socket.sendall(b"\x03")
        self.wait()

    def set_breakpoint(self, address: int, on: bool) -> None:
        # The lowest bit of a function's address only marks Thumb code.
        self._ask(f"{'Z' if on else 'z'}0,{address & ~1:x},2")

    def registers(self) -> tuple[int, ...]:
        """r0 to r15."""
        return struct.unpack_from("<16I", bytes.fromhex(self._ask("g")))

    def read(self, address: int, size: int) -> bytes:
        return bytes.fromhex("".join(
            self._ask(f"m{address + at:x},{min(CHUNK, size - at):x}")
            for at in range(0, size, CHUNK)))

    def write(self, address: int, data: bytes) -> None:
        for at in range(0, len(data), CHUNK):
            part = data[at:at + CHUNK]
            self._ask(f"M{address + at:x},{len(part):x}:{part.hex()}")
