# SPDX-License-Identifier: GPL-2.0
"""The Yocto recipe and the Buildroot package, without bitbake or Buildroot.

Each is read from its own file, and run with the make calls that module.bbclass
and pkg-kernel-module.mk issue. To save time, each leaves half of the drivers
out, in the way that the manual gives.
"""

import hashlib
import re

import project
from lab.host import CROSS_COMPILE, ROOT, run

RECIPE = (ROOT / "packaging/yocto/recipes-kernel/kyocera-panels"
          / f"kyocera-panels_{project.VERSION}.bb")

# The kernel's compiler has no C library to link with; the recipe's has.
MODULE_CLASS = """
export ARCH=arm CROSS_COMPILE=${TARGET_PREFIX} prefix=${prefix}
export CC="${TARGET_PREFIX}gcc -march=armv7-a+fp" CFLAGS="-O0 -g"
export LDFLAGS=-Wl,--build-id=0x10c70000
oe_runmake() {
    make -j2 KERNEL_SRC=${STAGING_KERNEL_DIR} CONFIG_FB_SIMPLE_STN=n "$@"
}
kernel_make() {
    unset CFLAGS CPPFLAGS CXXFLAGS LDFLAGS
    oe_runmake CC="${TARGET_PREFIX}gcc -fuse-ld=bfd -nostdinc" \
        LD=${TARGET_PREFIX}ld.bfd OBJCOPY=${TARGET_PREFIX}objcopy \
        STRIP=${TARGET_PREFIX}strip O=${STAGING_KERNEL_BUILDDIR} \
        KBUILD_EXTRA_SYMBOLS= "$@"
}
(kernel_make KERNEL_PATH=${STAGING_KERNEL_DIR} \
    KERNEL_VERSION=${KERNEL_VERSION} AR=${TARGET_PREFIX}ar)
${do_install:prepend}
kernel_make DEPMOD=echo MODLIB=${D}/usr/lib/modules/${KERNEL_VERSION} \
    INSTALL_FW_PATH=${D}/usr/lib/firmware modules_install
"""

BUILDROOT = """
TARGET_CONFIGURE_OPTS = CC=$(TARGET_CROSS)gcc CFLAGS=-Os \
    LDFLAGS=-Wl,--build-id=0xb0000007
LINUX_MAKE_FLAGS = HOSTCC=gcc ARCH=arm INSTALL_MOD_PATH=$(TARGET_DIR) \
    CROSS_COMPILE=$(TARGET_CROSS) WERROR=0 REGENERATE_PARSERS=1 DEPMOD=true
kernel-module = kbuild = $$(MAKE) -C $$(LINUX_DIR) $$(LINUX_MAKE_FLAGS) \
    $$(KYOCERA_PANELS_MODULE_MAKE_OPTS) PWD=$$(@D)/. M=$$(@D)/.
generic-package = install = $$(KYOCERA_PANELS_INSTALL_TARGET_CMDS)
include $(BR2_EXTERNAL_KYOCERA_PANELS_PATH)/external.mk
KYOCERA_PANELS_MODULE_MAKE_OPTS = CONFIG_DRM_PANEL_KYOCERA_CORE=n
%/.stamp:
\tcp -a $(KYOCERA_PANELS_SITE)/. $(@D)
\t+$(kbuild) modules
\t+$(install)
\t+$(kbuild) modules_install
"""


def check_image(log, image, build_id):
    assert project.warnings(log) == []
    assert project.missing_tools(image / "usr") == []
    for name in ("bin/kyocera-test-card", "libexec/kyocera-panel/kyocera-dt"):
        assert re.search(rf"(?s)Machine: +ARM.*Build ID: {build_id}",
                         run("readelf", "-hn", image / "usr" / name))
    assert not list(image.rglob("*-host"))
    assert "tcg043wq" in run(image / "usr/sbin/kyocera-panel", "--root", image,
                             "--board", "am335x-boneblack", "list")


def test_yocto_recipe(system, tmp_path):
    recipe, kernel = RECIPE.read_text(), system.kernel
    source, image = tmp_path / "source", tmp_path / "image"
    top = RECIPE.parent / re.search(r'"\${THISDIR}/(.*):"', recipe)[1]
    assert top.resolve() == ROOT
    source.mkdir()
    for name in re.findall(r"file://(\w+);subdir=\${BP}", recipe):
        run("cp", "-a", top / name, source)
    licence = hashlib.md5((source / "COPYING").read_bytes()).hexdigest()
    assert f"file://COPYING;md5={licence}" in recipe

    values = {
        "do_install:prepend": re.search(r"do_install:prepend\(\) {(.*?)\n}",
                                        recipe, re.DOTALL)[1],
        "D": image, "prefix": "/usr", "TARGET_PREFIX": CROSS_COMPILE,
        "STAGING_KERNEL_DIR": kernel.source, "KERNEL_VERSION": kernel.release,
        "STAGING_KERNEL_BUILDDIR": kernel.build}
    script = MODULE_CLASS
    for name, value in values.items():
        script = script.replace(f"${{{name}}}", str(value))
    log = run("sh", "-ec", script, cwd=source)

    check_image(log, image, "10c70000")
    assert project.modules_in(
        image / "usr/lib/modules" / kernel.release) == project.PANEL_MODULES
    assert (source / "Module.symvers").exists()
    # A file that no package takes fails the recipe.
    places = {"bindir": "usr/bin", "sbindir": "usr/sbin",
              "datadir": "usr/share", "prefix": "usr"}
    listed = re.search(r'FILES:\${PN} \+= "(.*)"', recipe)[1]
    packaged = ["usr/lib/modules", "usr/share/man",  # by the classes
                *listed.replace("$", "").format(**places).split()]
    assert [path for path in image.rglob("*") if path.is_file() and not any(
        path.is_relative_to(image / place) for place in packaged)] == []


def test_buildroot_package(system, tmp_path):
    external = project.checkout(tmp_path / "checkout") / "packaging/buildroot"
    name = re.search(r"^name: (\w+)$",
                     (external / "external.desc").read_text(), re.MULTILINE)[1]
    image = tmp_path / "target"
    log = run("make", "-j2", "-f", "-", f"{tmp_path}/build/.stamp",
              f"BR2_EXTERNAL_{name}_PATH={external}", f"TARGET_DIR={image}",
              f"LINUX_DIR={system.kernel.build}",
              f"TARGET_CROSS={CROSS_COMPILE}", stdin=BUILDROOT)
    check_image(log, image, "b0000007")
    assert project.modules_in(
        image / "lib/modules" / system.kernel.release) == project.STN_MODULES
