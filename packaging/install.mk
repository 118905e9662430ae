# SPDX-License-Identifier: GPL-2.0
# The targets that install, and the Debian package.

PREFIX ?= /usr/local
DEPMOD ?= depmod
INSTALL_MOD_PATH ?= $(DESTDIR)

dest = $(DESTDIR)$(PREFIX)
data = $(dest)/share/kyocera-panel
programs = $(dest)/libexec/kyocera-panel
hooks = $(foreach when,postinst postrm,'$(DESTDIR)/etc/kernel/$(when).d/zzz-kyocera-panel')

# The lab's board exists only in QEMU, so it is installed only if asked for.
with-lab = $(filter y 1,$(VEXPRESS))

# A directory of their own, so that uninstall needs no list and no headers.
module-dir = $(or $(INSTALL_MOD_DIR),updates)/kyocera-panels

kernel-build = $(or $(O),$(KDIR))
kernel-release = $(shell cut -d'"' -f2 '$(kernel-build)/include/generated/utsrelease.h')

# A distribution's headers ask for signed modules, but come without the key.
unsigned = $(if $(wildcard $(kernel-build)/certs/signing_key.x509),,CONFIG_MODULE_SIG_ALL=)

# Kbuild skips depmod with such headers, and in a staging directory it would
# leave an index of nothing but our modules. So we run it, where an index exists.
# $(call reindex,release)
reindex = if [ -f '$(INSTALL_MOD_PATH)'/lib/modules/$(1)/modules.dep ]; then \
	PATH=$$PATH:/usr/sbin:/sbin $(DEPMOD) -a -b '$(INSTALL_MOD_PATH)/' $(1); fi

# A compiler for kernels may have no C library; then the board compiles the card.
TEST_CARD ?= $(shell $(CC) $(CFLAGS) -E scripts/test-card.c >/dev/null 2>&1 && \
	echo program || echo source)

# program, source, or the program if a cross compiler can build it
TREE_HELPER ?= $(if $(bare-cross),either,program)

define install-helper-program
install -D -m 755 -t '$(programs)' $(TOOLS_DIR)/kyocera-dt
endef

define install-helper-either
+$(MAKE) -s $(TOOLS_DIR)/kyocera-dt 2>/dev/null || true
if [ -f $(TOOLS_DIR)/kyocera-dt ]; then \
	install -D -m 755 -t '$(programs)' $(TOOLS_DIR)/kyocera-dt; \
else \
	echo "$(CC) cannot link with libc and libfdt. On the board, install gcc, libc6-dev" \
		"and libfdt-dev, and run $(PREFIX)/share/kyocera-panel/build-programs"; \
fi
+$(MAKE) $(TOOLS_DIR)/kyocera-dt-host
install -D -m 755 -t '$(programs)' $(TOOLS_DIR)/kyocera-dt-host
endef

define install-card-program
+$(MAKE) $(TOOLS_DIR)/kyocera-test-card
install -m 755 $(TOOLS_DIR)/kyocera-test-card '$(dest)/bin'
endef

define install-card-source
install -m 644 scripts/test-card.c '$(data)'
install -m 755 packaging/kyocera-test-card '$(dest)/bin'
endef

.PHONY: install modules_install tools_install hook_install uninstall deb

install: all
	$(MAKE) modules_install
	$(MAKE) tools_install hook_install

hook_install:
	for hook in $(hooks); do \
		install -D -m 755 scripts/kyocera-panel.hook "$$hook" || exit; done

modules_install: kdir
	$(if $(word 2,$(INSTALL_MOD_PATH)),$(error Kbuild cannot install into \
		'$(INSTALL_MOD_PATH)', as the path has a space))
	$(MAKE) -C $(KDIR) M=$(CURDIR) $@ cmd_depmod=: $(unsigned) \
		INSTALL_MOD_PATH=$(abspath $(INSTALL_MOD_PATH)) INSTALL_MOD_DIR='$(module-dir)'
	@$(call reindex,$(kernel-release))

installed-boards = $(filter $(if $(with-lab),%,dts/%),$(BOARD_FILES))

# A missing libfdt stops this before the last install has been touched.
tools_install: overlays $(if $(filter program,$(TREE_HELPER)),$(TOOLS_DIR)/kyocera-dt)
	rm -rf '$(data)/lib' '$(data)/kyocera-dt' '$(programs)' '$(data)/overlays'/*.labels \
		'$(data)/boards'/vexpress.* '$(data)/overlays'/vexpress-*.dtbo
	install -d '$(data)/lib' '$(data)/panels' '$(data)/boards' '$(data)/overlays' \
		'$(data)/kyocera-dt' \
		'$(dest)/bin' '$(dest)/sbin' '$(dest)/share/man/man1' '$(dest)/share/man/man8'
	install -m 644 dts/panels/*.dtsi '$(data)/panels'
	install -m 644 $(installed-boards) $(wildcard $(installed-boards:.board=.labels)) \
		'$(data)/boards'
	install -m 644 $$(ls $(OVERLAY_DIR)/*.dtbo $(if $(with-lab),,| grep -v '/vexpress-[^/]*$$')) \
		'$(data)/overlays'
	for format in $(PAD_FORMATS); do \
		install -D -m 644 -t '$(data)/overlays'/$$format $(OVERLAY_DIR)/$$format/*.dtbo || exit; done
	install -m 644 scripts/kyocera-panel.d/* '$(data)/lib'
	install -m 644 $(helper-sources) '$(data)/kyocera-dt'
	chmod 755 '$(data)/kyocera-dt/build'
	install -m 755 packaging/build-programs '$(data)'
	install -m 755 scripts/kyocera-panel '$(dest)/sbin'
	install -m 644 Documentation/kyocera-panel.8 '$(dest)/share/man/man8'
	install -m 644 Documentation/kyocera-test-card.1 '$(dest)/share/man/man1'
	$(install-card-$(TEST_CARD))
	$(install-helper-$(TREE_HELPER))

# If the boot set-up cannot be restored, nothing is removed.
uninstall:
	if [ -x '$(dest)/sbin/kyocera-panel' ]; then \
		'$(dest)/sbin/kyocera-panel' disable --root '$(DESTDIR)/'; fi
	rm -rf '$(data)' '$(programs)'
	rm -f $(hooks) '$(dest)/sbin/kyocera-panel' '$(dest)/bin/kyocera-test-card' \
		'$(dest)/share/man/man8/kyocera-panel.8' \
		'$(dest)/share/man/man1/kyocera-test-card.1'
	@set -e; for kernel in '$(INSTALL_MOD_PATH)'/lib/modules/*; do \
		[ -d "$$kernel/$(module-dir)" ] || continue; \
		echo "rm -r $$kernel/$(module-dir)"; \
		rm -r "$$kernel/$(module-dir)"; \
		$(call reindex,"$${kernel##*/}"); \
	done

# dpkg-buildpackage writes beside the source and into it, so it gets a copy.
deb: kdir
	rm -rf build/deb
	mkdir -p build/deb/source
	cp -RL Makefile Kbuild Documentation debian drivers dts packaging scripts build/deb/source
	$(if $(with-lab),cp -L tests/lab/board/* build/deb/source/dts/boards)
	cd build/deb/source && MAKEFLAGS= KDIR='$(abspath $(KDIR))' dpkg-buildpackage -b --no-sign
	mv build/deb/*.deb build
	rm -r build/deb
