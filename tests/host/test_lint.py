# SPDX-License-Identifier: GPL-2.0
"""Every file in the project, through the checker for its kind."""

import re
import sys

import pytest

import project
from lab.host import ROOT, run

# The lab and the generators; the tests need no annotations.
TYPED = r"^(?!tests/(?!lab/|support/boards/)).*\.py$"


def files(pattern):
    found = [name for name in project.files() if re.search(pattern, name)]
    assert found
    return found


@pytest.mark.parametrize("place", [
    "drivers/", "kunit/", "scripts/", "(?!drivers|kunit|scripts)"])
def test_checkpatch(source, place):
    # The helper defines its own for_each macros, __printf and __noreturn.
    own = ["--ignore=MACRO_ARG_REUSE,PREFER_DEFINED_ATTRIBUTE_MACRO"]
    # In a repository it would run spdxcheck, which wants the kernel's own.
    assert run("env", "GIT_DIR=/nonexistent",
               "perl", source / "scripts/checkpatch.pl",
               f"--root={source}", "--strict", "--quiet",
               "--terse", "--no-summary", "--show-types", "--file",
               # It looks for compatibles in the kernel's bindings alone.
               "--ignore=UNDOCUMENTED_DT_STRING",
               # The newest asks for kzalloc_obj(), which the others lack.
               "--ignore=ALLOC_WITH_SIZEOF",
               *own * (place == "scripts/"),
               *files(rf"^{place}.*(\.([ch]|dts[io]?)|Kconfig)$"),
               cwd=ROOT) == ""


def test_shellcheck():
    scripts = [name for name in files("") if re.match(
        rb"#!.*sh\b|(#.*\n)?# shellcheck shell", (ROOT / name).read_bytes())]
    assert run("shellcheck", "--external-sources", *scripts, cwd=ROOT) == ""


def test_flake8():
    assert run(sys.executable, "-m", "flake8", *files(r"\.py$"),
               cwd=ROOT) == ""


def test_mypy():
    assert "Success" in run(sys.executable, "-m", "mypy",
                            *files(TYPED), cwd=ROOT)


def test_yamllint(source):
    bindings = source / "Documentation/devicetree/bindings"
    assert run(sys.executable, "-m", "yamllint", "--strict",
               "-c", bindings / ".yamllint",
               *files(r"\.yaml$"), cwd=ROOT) == ""


def test_licence_lines():
    exempt = (r"\.(png|md|tar\.gz)$"
              r"|^(COPYING|LICENSES/|debian/|Documentation/ABI/)")
    assert [name for name in files("") if not re.search(exempt, name)
            and b"SPDX-License-Identifier:" not in
            (ROOT / name).read_bytes()[:200]] == []
