# SPDX-License-Identifier: GPL-2.0
"""Fetch Debian packages of any suite and architecture into the cache.

apt runs with state of its own, so the host's set-up is left alone and no
privilege is needed. The mirrors are the ones that the host already uses.
"""

import re
import shutil
import tempfile
import time
from pathlib import Path

from .host import CACHE, LabError, locked, run, say

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
INDEX_LIFETIME_S = 24 * 3600


def _mirror(label: str) -> str:
    found = run("apt-get", "indextargets", "--format", "$(REPO_URI)",
                f"Label: {label}").split()
    if not found:
        raise LabError(f"apt has no index from a '{label}' mirror: add one "
                       "and run 'apt-get update'")
    return found[0]


class Archive:
    """Some suites of the Debian archive, seen from one architecture."""

    def __init__(self, *suites: str, arch: str = "armhf") -> None:
        self.suites = suites
        self.state = CACHE / "apt" / "+".join((*suites, arch))
        self.options = [f"-o{option}" for option in (
            f"APT::Architecture={arch}",
            f"APT::Architectures={arch}",
            f"Dir::State::Lists={self.state}/lists",
            "Dir::State::Status=/dev/null",
            f"Dir::Cache={self.state}",
            # Containers turn this off, and each query then takes seconds.
            "Dir::Cache::pkgcache=pkgcache.bin",
            f"Dir::Etc::SourceList={self.state}/sources.list",
            "Dir::Etc::SourceParts=/dev/null",
            "Dir::Etc::PreferencesParts=/dev/null",
            "Acquire::GzipIndexes=false",
            "Acquire::Languages=none",
            "Acquire::Retries=3",
        )]
        with locked(self.state):
            self._update()

    def _update(self) -> None:
        stamp = self.state / "updated"
        if (stamp.exists()
                and time.time() - stamp.stat().st_mtime < INDEX_LIFETIME_S):
            return
        say(f"reading the package index of {', '.join(self.suites)}")
        (self.state / "lists/partial").mkdir(parents=True, exist_ok=True)
        with open(self.state / "sources.list", "w") as sources:
            for suite in self.suites:
                mirror = _mirror("Debian-Security" if "security" in suite
                                 else "Debian")
                print(f"deb [signed-by={KEYRING}] {mirror} {suite} main",
                      file=sources)
        try:
            run("apt-get", *self.options, "update", "--error-on=any")
        except LabError:
            if not stamp.exists():
                raise
            say("the mirror cannot be reached; using the index from before")
        shutil.rmtree(self.state / "control", ignore_errors=True)
        stamp.touch()

    def names(self, prefix: str) -> list[str]:
        return run("apt-cache", *self.options, "pkgnames", prefix).split()

    def _control(self, package: str) -> str:
        """apt's answer, which is kept until the index is read again."""
        kept = self.state / "control" / package.replace("/", "@")
        with locked(self.state):
            if not kept.exists():
                kept.parent.mkdir(exist_ok=True)
                kept.write_text(run("apt-cache", *self.options, "show",
                                    "--no-all-versions", package))
            return kept.read_text()

    def field(self, package: str, name: str) -> str:
        """A control field of the version that would be fetched."""
        match = re.search(rf"^{name}: (.*)", self._control(package), re.M)
        if not match:
            raise LabError(f"package {package} has no {name} field")
        return match[1]

    def depends(self, package: str, prefix: str) -> str:
        """The first of a package's dependencies that starts with prefix."""
        for name in re.split(r"[ ,]+", self.field(package, "Depends")):
            if name.startswith(prefix):
                return name
        raise LabError(f"package {package} depends on no {prefix}*")

    def _target(self, package: str, suffix: str = "") -> Path:
        name, version, arch = (self.field(package, field) for field in (
            "Package", "Version", "Architecture"))
        version = re.sub(r"[^\w.]", "-", version)
        return CACHE / "packages" / f"{name}_{version}_{arch}{suffix}"

    def _fetch(self, target: Path, *command: str) -> Path:
        """Unpack into target every package that apt-get's command fetches."""
        with locked(target):
            if not target.exists():
                say(f"fetching {target.name}")
                with tempfile.TemporaryDirectory(dir=target.parent) as name:
                    work = Path(name)
                    run("apt-get", *self.options,
                        f"-oDir::Cache::Archives={work}", *command, cwd=work)
                    for deb in sorted(work.glob("*.deb")):
                        run("dpkg-deb", "-x", deb, work / "files")
                    (work / "files").rename(target)
        return target

    def unpack(self, package: str) -> Path:
        """The directory that holds a package's files."""
        return self._fetch(self._target(package), "download", package)

    def unpack_whole(self, package: str, suite: str) -> Path:
        """The same for a package of one suite, with all that it depends on."""
        return self._fetch(
            self._target(f"{package}/{suite}", "+depends"), "install",
            "--download-only", "--yes", "--no-install-recommends",
            "-oDebug::NoLocking=1", "--target-release", suite, package)


def host_arch() -> str:
    return run("dpkg", "--print-architecture").strip()


def available() -> bool:
    return bool(shutil.which("apt-get")) and Path(KEYRING).exists()


def stable(arch: str = "armhf") -> Archive:
    """Debian 12, the one release that has both 6.1 and 6.12."""
    return Archive("bookworm", "bookworm-security", arch=arch)


def backports() -> Archive:
    """Where Debian's newest kernel is."""
    return Archive("trixie-backports")
