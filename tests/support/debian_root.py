# SPDX-License-Identifier: GPL-2.0
"""A scratch root that stands for a Debian board, with Debian's own kernels.

Commands run in it as its root user and cannot write outside it. The host lends
its programs, but only those of the packages that a test names, and its cross
compiler takes the place of the board's gcc. The board's cc is the host's, so
that the programs which it compiles can run.
"""

import os
import re
import shutil
from pathlib import Path

from lab import build, debian, debian_kernel
from lab.host import run

TRIPLES = {"armhf": "arm-linux-gnueabihf", "arm64": "aarch64-linux-gnu"}
FLAVOURS = {"armhf": "armmp", "arm64": "arm64"}
SERIES = {"6.1": "", "6.12": "6.12-"}

# What every Debian system has, and make, dtc and the kernel's dependencies.
BASE = ("bash", "coreutils", "dash", "debianutils", "diffutils", "dpkg",
        "findutils", "grep", "gzip", "libc-bin", "mawk", "sed", "tar",
        "util-linux", "make", "device-tree-compiler", "kmod", "xz-utils")
NOT_LENT = re.compile("dkms|linux-kbuild|linux-image|local|kyocera")

# Of a kernel's thousands of modules, these and what they need keep depmod
# short.
STOCK_MODULES = ("tilcdc", "pwm-imx27", "pwm_bl")


def board_tree(name):
    """A board's tree as Debian ships it, without labels."""
    archive = debian.stable()
    image = archive.depends("linux-image-armmp", "linux-image-")
    return archive.unpack(image) / "usr/lib" / image / f"{name}.dtb"


class DebianRoot:
    def __init__(self, path, arch, *packages):
        self.path, self.arch = path, arch
        self.archive = debian.stable(arch)
        self._binds = []
        for name in ("boot", "etc", "root", "tmp", "usr/bin", "usr/sbin",
                     "usr/lib/modules", "usr/libexec", "usr/share", "usr/src",
                     "var/lib/dpkg/info", "var/lib/dpkg/updates"):
            (path / name).mkdir(parents=True)
        for name in ("bin", "sbin", "lib", "lib64"):
            (path / name).symlink_to(f"usr/{name}")
        for entry in (*Path("/usr").iterdir(), *Path("/usr/lib").iterdir(),
                      *Path("/usr/libexec").glob("*")):
            if not NOT_LENT.match(entry.name):
                self._lend(entry.relative_to("/"), entry)
        for name in ("etc/passwd", "etc/group", "etc/ld.so.cache",
                     "etc/os-release", "etc/debian_version", "etc/ssl",
                     "usr/share/dpkg", "usr/share/git-core", "usr/share/perl"):
            self._lend(name, f"/{name}")
        self._lend_programs((*BASE, *packages))

    def _lend(self, name, host_path):
        if not os.path.lexists(self.path / name):
            (self.path / name).symlink_to(f"/host{Path(host_path).resolve()}")

    def _lend_programs(self, packages):
        for name in run("dpkg-query", "-L", *packages).splitlines():
            if match := re.fullmatch(r"(?:/usr)?/(s?bin/.+)", name):
                self._lend(f"usr/{match[1]}", name)
        for name in ("usr/bin/awk", "usr/bin/which"):
            self._lend(name, f"/{name}")
        triple = TRIPLES[self.arch]
        for tool in Path("/usr/bin").glob(f"{triple}-*"):
            for name in (tool.name, tool.name[len(triple) + 1:]):
                self._lend(f"usr/bin/{name}", tool)
        # Optimising takes time, and other tests build the programs with it.
        self.write("usr/bin/cc",
                   '#!/bin/sh\nPATH=/host/usr/bin exec gcc "$@" -O0', 0o755)

    def write(self, name, text, mode=0o644):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.unlink(missing_ok=True)
        path.write_text(text)
        path.chmod(mode)

    def run(self, command):
        return run("bwrap", "--unshare-user", "--uid", "0", "--gid", "0",
                   "--die-with-parent", "--bind", self.path, "/",
                   "--ro-bind", "/", "/host", "--ro-bind", "/proc", "/proc",
                   "--dev", "/dev", *self._binds, "--chdir", "/root",
                   "--clearenv", "--setenv", "HOME", "/root", "--setenv",
                   "PATH", "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin",
                   # Debug information takes time, and no test reads it.
                   "--setenv", "KCFLAGS", "-g0", "/bin/sh", "-ec", command)

    def _copy(self, source, name):
        (self.path / name).mkdir(parents=True, exist_ok=True)
        run("cp", "-a", f"{source}/.", self.path / name)

    def add_package(self, package):
        """The files of a package that needs no configuring."""
        self._copy(self.archive.unpack(package), ".")

    def add_headers(self, series):
        """Install the headers of a Debian kernel; return its release."""
        own = self.archive.depends(
            f"linux-headers-{SERIES[series]}{FLAVOURS[self.arch]}",
            "linux-headers-")
        for package in (own, self.archive.depends(own, "linux-headers-")):
            source = f"usr/src/{package}"
            self._binds += ["--ro-bind", self.archive.unpack(package) / source,
                            f"/{source}"]
        self._copy(self.archive.unpack(own) / "lib", "usr/lib")
        kbuild = self.archive.depends(own, "linux-kbuild-")
        debian_kernel.copy_kbuild(kbuild, self.arch,
                                  self.path / "usr/lib" / kbuild, host="/host")
        return own.removeprefix("linux-headers-")

    def add_image(self, release):
        """Install a kernel and run its hooks, as its package does."""
        files = self.archive.unpack(f"linux-image-{release}")
        self._copy(files / "boot", "boot")
        trees = f"usr/lib/linux-image-{release}"
        self._binds += ["--ro-bind", files / trees, f"/{trees}"]
        source = files / "lib/modules" / release
        for path in (*source.glob("modules.*"),
                     *debian_kernel.needed(source, list(STOCK_MODULES))):
            target = self.path / path.relative_to(files)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, target)
        return self.run(f"depmod {release}; mkdir -p /etc/kernel/postinst.d; "
                        f"run-parts --exit-on-error --arg={release} --arg="
                        f"/boot/vmlinuz-{release} /etc/kernel/postinst.d")

    def start(self, release):
        """Make release the kernel that runs."""
        self.write("usr/bin/uname", '#!/bin/sh\n[ "$1" != -r ] || exec echo '
                   f'{release}\nexec /host/bin/uname "$@"\n', 0o755)

    def initramfs(self, system, release, target):
        """The lab's user space, with this root's modules for a kernel."""
        root = target.with_suffix(".root")
        shutil.copytree(system.root, root, symlinks=True,
                        ignore=shutil.ignore_patterns("modules"))
        shutil.copytree(self.path / "lib/modules" / release,
                        root / "lib/modules" / release, symlinks=True)
        build.pack(root, target)
        return target

    def files(self):
        """Each file that an install could touch, with what it holds."""
        return {str(path.relative_to(self.path)): path.read_bytes()
                for top in ("boot", "etc", "usr", "var")
                for path in (self.path / top).rglob("*")
                if not path.is_symlink() and path.is_file()}
