# SPDX-License-Identifier: GPL-2.0
"""An i.MX machine that loses no input; lab/programs/imx-init.c says how."""

import socket
import tempfile

from lab.guest import Guest


class ImxGuest(Guest):
    def __init__(self, *files, append="", qemu=(), **options):
        with tempfile.TemporaryDirectory() as work, socket.socket(
                socket.AF_UNIX) as listener:
            listener.bind(f"{work}/uart2")
            listener.listen()
            self._keyboard = None
            super().__init__(*files, append=f"rdinit=/bin/imx-init {append}",
                             qemu=(*qemu, "-serial", f"unix:{work}/uart2"),
                             **options)
            self._keyboard = listener.accept()[0]

    def _send(self, command):
        self._keyboard.sendall(f"{command}\n".encode())

    def close(self):
        super().close()
        if self._keyboard:
            self._keyboard.close()
