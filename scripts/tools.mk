# SPDX-License-Identifier: GPL-2.0
# The two programs: kyocera-panel's device tree helper, and the test card.

TOOLS_DIR ?= build/tools
HOSTCC ?= cc

# A build system that names its own compiler knows the board's C library. A bare
# cross compiler does not, so it links statically.
ifeq ($(origin CC),default)
ifneq ($(CROSS_COMPILE),)
CC = $(CROSS_COMPILE)gcc
bare-cross := y
endif
endif
tools-ldflags = $(LDFLAGS) $(if $(bare-cross),-static -s)

helper-sources := $(wildcard scripts/kyocera-dt/*)
# $(call build-helper,output): its status is 3 if there is no libc or libfdt.
build-helper = sh scripts/kyocera-dt/build $(1) '$(KDIR)' '$(KDIR)/source' $(dts-source)
quoted = '$(subst ','\'',$(1))'

.PHONY: tools
tools: $(TOOLS_DIR)/kyocera-dt $(TOOLS_DIR)/kyocera-test-card

$(TOOLS_DIR)/.compiler: compiler = $(call quoted,$(CC) $(CPPFLAGS) $(CFLAGS) $(tools-ldflags))
$(TOOLS_DIR)/.compiler: FORCE
	@mkdir -p $(@D)
	@grep -qsxF -e $(compiler) $@ || printf '%s\n' $(compiler) > $@

$(TOOLS_DIR)/kyocera-dt: $(helper-sources) $(TOOLS_DIR)/.compiler
	@echo '  CC      $@'
	@rm -f $@
	@CC=$(call quoted,$(CC)) CPPFLAGS=$(call quoted,$(CPPFLAGS)) \
		CFLAGS=$(call quoted,$(CFLAGS)) LDFLAGS=$(call quoted,$(tools-ldflags)) \
		$(call build-helper,$@)

# For running the copy on a cross-installed card from this machine
$(TOOLS_DIR)/kyocera-dt-host: $(helper-sources)
	@mkdir -p $(@D)
	@echo '  HOSTCC  $@'
	@CC=$(call quoted,$(HOSTCC)) CPPFLAGS= CFLAGS= LDFLAGS=-s $(call build-helper,$@)

$(TOOLS_DIR)/kyocera-test-card: scripts/test-card.c $(TOOLS_DIR)/.compiler
	@echo '  CC      $@'
	@$(CC) -O2 $(CPPFLAGS) $(CFLAGS) $(tools-ldflags) -o $@ $<
