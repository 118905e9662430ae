# SPDX-License-Identifier: GPL-2.0
# 'make help' lists the targets. What Kbuild builds is in the file Kbuild.

KERNEL_SRC ?= /lib/modules/$(shell uname -r)/build
KDIR ?= $(KERNEL_SRC)

.PHONY: all modules kdir clean help

all: modules overlays

kdir:
	$(if $(word 2,$(CURDIR)),$(error Kbuild cannot work in '$(CURDIR)', as the path has a space))
	@test -f '$(KDIR)/Makefile' || { \
		echo "No kernel at $(KDIR): install its headers, or set KDIR" >&2; \
		exit 1; }

modules: kdir
	$(MAKE) -C $(KDIR) M=$(CURDIR) $@

include dts/overlays.mk
include scripts/tools.mk
include packaging/install.mk
# Packages are built from a copy that has no tests.
-include tests/lab/lab.mk

clean:
	$(if $(wildcard $(KDIR)/Makefile),$(MAKE) -C $(KDIR) M=$(CURDIR) clean)
	rm -rf build

help:
	@echo 'make                  modules and overlays, for the running kernel or KDIR'
	@echo 'make modules          the modules; takes KDIR, ARCH and CROSS_COMPILE'
	@echo 'make overlays         the overlays, into build/overlays'
	@echo 'make tools            the device tree helper and the test card, into build/tools'
	@echo 'make install          install modules, overlays and tools; takes DESTDIR, PREFIX'
	@echo '                      VEXPRESS=y adds the board that exists only in QEMU'
	@echo 'make modules_install  the modules alone; also takes INSTALL_MOD_PATH'
	@echo 'make tools_install    the overlays, kyocera-panel and the test card alone'
	@echo 'make uninstall        disable the panel, and remove what was installed'
	@echo 'make deb              the DKMS package, into build'
	@echo 'make demo             boot each panel, or PANEL, in QEMU; pictures in build/demo'
	@echo '                      BOARD=imx6ul-evk goes through kyocera-panel and U-Boot'
	@echo 'make kunit            the KUnit suites'
	@echo 'make check            for every day: lint, host tests, KUnit, one boot per panel'
	@echo 'make test             all that CI runs; PYTEST="-k word" picks some tests'
	@echo 'make test-soak        the long forms of the blank, load and allocation loops'
	@echo 'make test-debug       the tests on a kernel with KASAN and lockdep, and line coverage'
	@echo 'make faults           plant faults in the drivers and see the tests catch them'
	@echo 'make bench            figures beside panel-simple, in QEMU'
	@echo 'make tables           rewrite the generated tables, drawings and label lists'
	@echo 'make clean            remove what was built, but not the cached kernels'
	@echo
	@echo 'The demo and the tests install the Debian packages that they lack. They take'
	@echo 'KERNEL=6.12, 6.1, newest or the path of a source tree. Without it, the tests'
	@echo 'build 6.12, and the demo uses the kernel that Debian has built.'
