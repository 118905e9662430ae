# SPDX-License-Identifier: GPL-2.0
"""kyocera-panel in its installed layout, for the host and for a guest."""

import atexit
import functools
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

import bootfiles
import project
from lab import build, kernel
from lab.host import BUILD, CROSS_COMPILE, ROOT, locked, run

KERNEL = project.KERNELS[0]


def _scratch():
    """A directory that lasts as long as this process."""
    directory = tempfile.mkdtemp(prefix="kyocera-tool-")
    atexit.register(shutil.rmtree, directory)
    return Path(directory)


@functools.cache
def built(name, *variables):
    """The directory that 'make tools' has filled, with those variables."""
    directory = BUILD / "lab/tools" / name
    with locked(directory):
        run("make", "-C", ROOT, "tools", f"TOOLS_DIR={directory}",
            "CROSS_COMPILE=", *variables)
    return directory


def for_host():
    """Make's variables for an install whose programs run here."""
    strict = "CFLAGS=-Werror"
    return "CROSS_COMPILE=", strict, f"TOOLS_DIR={built('host', strict)}"


@functools.cache
def install(source):
    """Install with overlays from a kernel's source tree; return the prefix."""
    directory = _scratch()
    run("make", "-C", ROOT, "tools_install", f"DESTDIR={directory}",
        "PREFIX=/usr", f"KDIR={source}", f"OVERLAY_DIR={directory}/overlays",
        "VEXPRESS=y", *for_host())
    return directory / "usr"


@functools.cache
def sanitized(source):
    """The same, with a helper that ASan and UBSan watch."""
    # As a PIE, ASan may not start where the kernel randomises 32 bits.
    programs = built("sanitized", "CFLAGS=-O1 -g -fno-pie -no-pie -Werror "
                     "-fsanitize=address,undefined -fno-sanitize-recover=all")
    prefix = shutil.copytree(install(source), _scratch() / "usr")
    shutil.copy(programs / "kyocera-dt", prefix / "libexec/kyocera-panel")
    return prefix


class Refused(Exception):
    def __init__(self, status, text):
        super().__init__(f"status {status}: {text}")
        self.status, self.text = status, text


def apply(source, *words):
    """All that 'kyocera-panel apply' says, under the sanitizers."""
    # The helper lives for milliseconds, and leaves freeing to its exit.
    options = "detect_leaks=0:exitcode=99"
    done = subprocess.run(
        [sanitized(source) / "sbin/kyocera-panel", "apply", *words],
        env={"PATH": "/usr/bin:/bin", "ASAN_OPTIONS": options,
             "UBSAN_OPTIONS": options}, text=True, errors="replace",
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120)
    assert done.returncode in (0, 2, 3, 4, 5), done.stdout
    if done.returncode:
        raise Refused(done.returncode, done.stdout)
    return done.stdout


def initramfs(system, directory):
    """The lab's root file system, plus the tool and directory/root."""
    shutil.copytree(install(system.kernel.source), directory / "root/usr",
                    dirs_exist_ok=True)
    programs = built("arm", f"CROSS_COMPILE={CROSS_COMPILE}",
                     f"KDIR={system.kernel.source}")
    shutil.copy(programs / "kyocera-dt",
                directory / "root/usr/libexec/kyocera-panel")
    archive = directory / "initramfs.cpio"
    build.pack(directory / "root", archive)
    archive.write_bytes(system.initramfs.read_bytes() + archive.read_bytes())
    return archive


@functools.cache
def shipped_trees(name):
    """The device trees of a value of KERNEL. No kernel is built for them."""
    return bootfiles.ShippedTrees(kernel.source(name), _scratch())


@functools.cache
def _shells(source):
    program = install(source) / "sbin/kyocera-panel"
    applets, busybox = _scratch(), shutil.which("busybox")
    for name in run("busybox", "--list").split():
        (applets / name).symlink_to(busybox)
    return {
        "busybox": ([applets / "sh", program], {"PATH": str(applets)}),
        "dash": ([shutil.which("dash"), program], {"PATH": "/usr/bin:/bin"}),
    }


class OnHost:
    """A base for test classes. BusyBox gets no other program."""

    @pytest.fixture
    def make(self, tmp_path_factory):
        trees = shipped_trees(KERNEL)
        shells = _shells(trees.source)

        def root(kind, shell="busybox", **options):
            return kind(tmp_path_factory.mktemp("board"), trees,
                        *shells[shell], **options)

        return root
