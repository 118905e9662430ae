# SPDX-License-Identifier: GPL-2.0

SUMMARY = "Drivers, overlays and set-up tool for Kyocera LCD panels"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# The source is the checkout that holds this layer.
FILESEXTRAPATHS:prepend := "${THISDIR}/../../../..:"
SRC_URI = "\
    file://COPYING;subdir=${BP} \
    file://Documentation;subdir=${BP} \
    file://Kbuild;subdir=${BP} \
    file://Makefile;subdir=${BP} \
    file://drivers;subdir=${BP} \
    file://dts;subdir=${BP} \
    file://packaging;subdir=${BP} \
    file://scripts;subdir=${BP} \
"

inherit module

# dtc has libfdt.
DEPENDS += "dtc dtc-native"

# There is nothing to configure, and 'make clean' would lack the kernel's O=.
CLEANBROKEN = "1"

# First, because the module class then drops the flags for user space.
do_install:prepend() {
    oe_runmake tools_install DESTDIR=${D} PREFIX=${prefix} TEST_CARD=program
}

FILES:${PN} += "${bindir} ${sbindir} ${datadir}/kyocera-panel ${prefix}/libexec/kyocera-panel"
