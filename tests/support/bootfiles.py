# SPDX-License-Identifier: GPL-2.0
"""Root file systems as distributions lay them out, and what U-Boot boots.

Root.panel() asks the real U-Boot of lab.uboot.
"""

import atexit
import functools
import re
import subprocess
import tempfile
from pathlib import Path

import uenv_boot
from lab import debian, devicetree
from lab.host import run
from lab.uboot import UBoot

OLD, NEW = "6.1.0-9-armmp", "6.1.0-28-armmp"
BLACK = "am335x-boneblack"

UENV = f"""\
#Docs: see the wiki
uname_r={OLD}
#dtb=
enable_uboot_overlays=1
#uboot_overlay_addr4=<file4>.dtbo
#disable_uboot_overlay_video=1
enable_uboot_cape_universal=1
cmdline=coherent_pool=1M quiet
"""

EXTLINUX = f"""\
default main
timeout 20

label rescue
\tlinux /boot/vmlinuz-{OLD}
\tfdtdir /usr/lib/linux-image-{OLD}/
\tappend single

label main
\tlinux /boot/vmlinuz-{OLD}
\tfdtdir /usr/lib/linux-image-{OLD}/
\tappend ro quiet
"""

# As a Buildroot board's boot.cmd
PLAIN_SCRIPT = """\
load ${devtype} ${devnum} ${kernel_addr_r} ${prefix}zImage
load ${devtype} ${devnum} ${fdt_addr_r} ${prefix}${fdtfile}
bootz ${kernel_addr_r} - ${fdt_addr_r}
"""


@functools.cache
def package(name):
    return debian.stable().unpack(name)


@functools.cache
def _started():
    loader = UBoot()
    atexit.register(loader.close)
    return loader


def u_boot():
    """This process's U-Boot; a new one if the last one hung."""
    if not _started().running:
        _started.cache_clear()
    return _started()


@functools.cache
def boot_script(text):
    """The contents of a boot.scr."""
    with tempfile.TemporaryDirectory() as work:
        Path(work, "boot.cmd").write_text(text)
        run("mkimage", "-A", "arm", "-T", "script", "-C", "none",
            "-d", "boot.cmd", "boot.scr", cwd=Path(work))
        return Path(work, "boot.scr").read_bytes()


def holder(name, pad, status="okay"):
    """Source for a node that holds the AM335x pad at that offset."""
    return f"""
    &am33xx_pinmux {{ {name}_pins: {name}-pins {{
        pinctrl-single,pins = <{pad} 0 7>; }}; }};
    &{{/}} {{ {name} {{ compatible = "bone-pinmux-helper"; status = "{status}";
        pinctrl-names = "default"; pinctrl-0 = <&{name}_pins>; }}; }};"""


class ShippedTrees:
    """A kernel's trees as a distribution ships them, each compiled once."""

    def __init__(self, source, directory):
        self.source, self.directory = source, directory

    def get(self, name, symbols=False, edit=""):
        path = self.directory / f"{name}-{symbols}-{hash(edit)}.dtb"
        if path.exists():
            return path.read_bytes()
        if edit:
            path.write_bytes(self.get(name, symbols=True))
            devicetree.apply(path, self.overlay(edit))
            if not symbols:
                run("fdtput", "-r", path, "/__symbols__")
        else:
            devicetree.board(self.source, name, path, symbols)
        return path.read_bytes()

    def overlay(self, source):
        path = self.directory / f"{hash(source)}.dtbo"
        if not path.exists():
            run("dtc", "-q", "-@", "-o", path,
                stdin="/dts-v1/;/plugin/;" + source)
        return path


class Root:
    """A running board with no boot files yet. command starts the tool."""

    # The directory that is the top of the partition that U-Boot reads
    partition = ""

    def __init__(self, directory, trees, command, env, board=BLACK):
        self.path = directory / "sd card"
        self.trees, self.board = trees, board
        self.command, self.env = command, env
        self.tree = directory / "booted.dtb"
        self.tree.write_bytes(trees.get(board))
        compatibles = run("fdtget", self.tree, "/", "compatible").split()
        self.write("proc/device-tree/compatible",
                   "\0".join(compatibles) + "\0")
        self.populate()

    def populate(self):
        pass

    def write(self, name, content):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str)
                         else content)

    def read(self, name):
        return (self.path / name).read_bytes()

    def files(self):
        return {str(path.relative_to(self.path)):
                (path.lstat().st_mode, path.readlink() if path.is_symlink()
                 else path.read_bytes())
                for path in self.path.rglob("*") if not path.is_dir()}

    def attempt(self, *words, **env):
        done = subprocess.run(
            [*self.command, "--root", self.path, *words], text=True,
            errors="replace", cwd=self.path.parent, env={**self.env, **env},
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=200)
        return done.returncode, done.stdout

    def run(self, *words):
        status, output = self.attempt(*words)
        assert status == 0, output
        return output

    def refuses(self, expected, *words, **env):
        """The message of a run that must fail and change nothing."""
        before = self.files()
        status, output = self.attempt(*words, **env)
        assert (status, self.files() == before) == (expected, True), output
        return output

    def add_kernel(self, version, edit="", symbols=False):
        """As Debian's package does, before its hooks."""
        self.write(f"boot/vmlinuz-{version}", f"Linux {version}")
        self.write(f"usr/lib/linux-image-{version}/{self.board}.dtb",
                   self.trees.get(self.board, symbols, edit))

    def u_boot_env(self):
        """What the board's U-Boot has in its environment, beyond the usual."""
        return {}

    def panel(self):
        """Boot, and return the short name of the panel.

        It leaves the device tree in self.tree and the kernel's file name in
        self.kernel. If nothing boots, it raises LabError.
        """
        self.kernel = u_boot().boot(
            self.path / self.partition, f"{self.board}.dtb", self.tree,
            self.u_boot_env()).kernel.name
        found = re.findall(rb"kyo,([tk]cg\d{3}\w\w)", self.tree.read_bytes())
        assert len(found) <= 1
        return found[0].decode() if found else None

    def has(self, node):
        return subprocess.run(["fdtget", "-p", self.tree, node],
                              capture_output=True).returncode == 0


class Beagle(Root):
    """BeagleBoard's image. The Green's tree stands in for the -uboot one."""

    conf = "boot/uEnv.txt"

    def populate(self):
        self.write(self.conf, UENV)
        self.add_kernel(OLD)

    def add_kernel(self, version, edit="", symbols=True):
        self.write(f"boot/vmlinuz-{version}", f"Linux {version}")
        for suffix, name, extra in (
                ("", self.board, ""), ("-uboot", "am335x-bonegreen", ""),
                ("-uboot-univ", "am335x-bonegreen", holder("univ", 0xa0))):
            self.write(f"boot/dtbs/{version}/{self.board}{suffix}.dtb",
                       self.trees.get(name, symbols, edit + extra))
        if symbols:
            self.write(
                f"boot/dtbs/{version}/overlays/{uenv_boot.HDMI_OVERLAY}",
                self.trees.overlay(holder("hdmi", 0xa4)).read_bytes())
        self.write(self.conf, re.sub("uname_r=.*", f"uname_r={version}",
                                     self.read(self.conf).decode()))

    def u_boot_env(self):
        return uenv_boot.environment(self.board)


class Extlinux(Root):
    conf = "boot/extlinux/extlinux.conf"

    def populate(self):
        self.write(self.conf, EXTLINUX)
        self.add_kernel(OLD)


class FlashKernel(Root):
    """Debian's own boot script. Set version to boot an older kernel."""

    def populate(self):
        self.write("etc/flash-kernel/db", "")
        (self.path / "etc/flash-kernel/dtbs").mkdir()
        self.add_kernel(OLD)
        self.write(f"boot/dtbs/{OLD}/{self.board}.dtb",
                   self.trees.get(self.board))
        self.write_script(OLD)

    def add_kernel(self, version, edit="", symbols=False):
        super().add_kernel(version, edit, symbols)
        self.write(f"boot/initrd.img-{version}", "initramfs")

    def write_script(self, version):
        name = "beaglebone" if "bone" in self.board else "uboot-generic"
        template = (package("flash-kernel")
                    / f"etc/flash-kernel/bootscript/bootscr.{name}")
        values = {"KERNEL_VERSION": version, "BOOT_CMD": "bootz"}
        self.write("boot/boot.scr", boot_script(re.sub(
            r"@@(\w+)@@", lambda match: values.get(match[1], ""),
            template.read_text())))
        self.version = ""

    def u_boot_env(self):
        # The BeagleBone's script has TI's names for the load addresses.
        return {"fk_kvers": self.version, "fdtaddr": "0x43000000",
                "rdaddr": "0x43400000"}


class PlainTree(Root):
    """Buildroot and Yocto: a kernel and a tree on the boot partition."""

    def populate(self):
        self.write("boot/zImage", "Linux")
        self.write("boot/boot.scr", boot_script(PLAIN_SCRIPT))
        self.write(f"boot/{self.board}.dtb", self.trees.get(self.board))


KINDS = (Beagle, Extlinux, FlashKernel, PlainTree)
