# SPDX-License-Identifier: GPL-2.0
"""Root file systems as distributions lay them out, and what U-Boot boots.

The boot loaders here are models, written from U-Boot's sources and
BeagleBoard's boot script. They share no code with kyocera-panel.
"""

import re
import shutil
import subprocess

from lab import devicetree
from lab.host import run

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
        if not path.exists():
            devicetree.board(self.source, name, path, symbols or bool(edit))
            if edit:
                run("fdtoverlay", "-i", path, "-o", path, self.overlay(edit))
                if not symbols:
                    run("fdtput", "-r", path, "/__symbols__")
        return path.read_bytes()

    def overlay(self, source):
        path = self.directory / f"{hash(source)}.dtbo"
        run("dtc", "-q", "-@", "-o", path, stdin="/dts-v1/;/plugin/;" + source)
        return path


class Root:
    """A running board with no boot files yet. command starts the tool."""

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
        self.write(f"boot/vmlinuz-{version}", "")
        self.write(f"usr/lib/linux-image-{version}/{self.board}.dtb",
                   self.trees.get(self.board, symbols, edit))

    def panel(self):
        """Boot, leaving self.tree; return the short name of the panel."""
        base, *overlays = self.load()
        shutil.copy(base, self.tree)
        if overlays:
            devicetree.apply(self.tree, *overlays)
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
        self.write(f"boot/vmlinuz-{version}", "")
        for suffix, name, extra in (
                ("", self.board, ""), ("-uboot", "am335x-bonegreen", ""),
                ("-uboot-univ", "am335x-bonegreen", holder("univ", 0xa0))):
            self.write(f"boot/dtbs/{version}/{self.board}{suffix}.dtb",
                       self.trees.get(name, symbols, edit + extra))
        self.write(self.conf, re.sub("uname_r=.*", f"uname_r={version}",
                                     self.read(self.conf).decode()))

    def load(self):
        text = self.read(self.conf).decode("utf-8-sig", "replace")
        env = {key: value.strip() for key, value in
               re.findall(r"(?m)^[ \t]*(\w+)=(.*)", text)}
        dtbs = self.path / "boot/dtbs" / env["uname_r"]
        names = [env.get("dtb") or f"{self.board}.dtb"]
        overlays = []
        if env.get("enable_uboot_overlays"):
            names[:0] = [env.get("uboot_base_dtb")
                         or f"{self.board}-uboot.dtb"]
            if env.get("enable_uboot_cape_universal"):
                names[:0] = [f"{self.board}-uboot-univ.dtb"]
            for slot in range(8):
                if name := env.get(f"uboot_overlay_addr{slot}"):
                    overlays += [path for path in (
                        dtbs / f"overlays/{name}",
                        self.path / f"lib/firmware/{name}",
                        self.path / f"./{name}") if path.exists()][:1]
            if (not env.get("disable_uboot_overlay_video")
                    and (dtbs / names[0]).exists()):
                overlays.append(self.trees.overlay(holder("hdmi", 0xa4)))
        return [path for path in (*(dtbs / name for name in names),
                                  self.path / "boot" / names[-1])
                if path.exists()][0], *overlays


class Extlinux(Root):
    conf = "boot/extlinux/extlinux.conf"
    partition = ""

    def populate(self):
        self.write(self.conf, EXTLINUX)
        self.add_kernel(OLD)

    def load(self):
        entries, entry, default = {}, {}, None
        for line in self.read(self.conf).decode("utf-8-sig").splitlines():
            key, value = (*line.strip().split(None, 1), "", "")[:2]
            key = key.lower().replace("devicetree", "fdt")
            if key == "label":
                name, entry = value, entries.setdefault(value, {})
            elif key == "default":
                default = value
            elif (key, value.lower()) == ("menu", "default"):
                default = name
            else:
                entry.setdefault(key, value)
        entry = entries.get(default, next(iter(entries.values())))
        return [self.path / self.partition / name[1:] if name[0] == "/"
                else (self.path / self.conf).parent / name
                for name in (entry.get("fdt")
                             or f"{entry['fdtdir']}/{self.board}.dtb",
                             *entry.get("fdtoverlays", "").split())]


class FlashKernel(Root):
    def populate(self):
        self.write("etc/flash-kernel/db", "")
        (self.path / "etc/flash-kernel/dtbs").mkdir()
        self.add_kernel(OLD)
        self.write(f"boot/dtbs/{OLD}/{self.board}.dtb",
                   self.trees.get(self.board))
        self.version = OLD

    def load(self):
        return [self.path / f"boot/dtbs/{self.version}/{self.board}.dtb"]


class PlainTree(Root):
    """Buildroot and Yocto: a kernel and a tree on the boot partition."""

    def populate(self):
        self.write(f"boot/{self.board}.dtb", self.trees.get(self.board))

    def load(self):
        return [self.path / f"boot/{self.board}.dtb"]


KINDS = (Beagle, Extlinux, FlashKernel, PlainTree)
