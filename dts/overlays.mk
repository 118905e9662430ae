# SPDX-License-Identifier: GPL-2.0
# <board>-<panel>.dtbo is boards/<board>.dtso, with panels/<panel>.dtsi read
# first.

DTC ?= dtc
DTS_CPP ?= $(CROSS_COMPILE)gcc -E
OVERLAY_DIR ?= build/overlays

# A build directory, or Debian's headers for one flavour, has a Makefile that
# only includes the real one. The dt-bindings are beside that.
dts-source = $(shell sed -n 's|^include \(/.*\)/Makefile$$|\1|p' \
		'$(KDIR)/Makefile' 2>/dev/null)
DTS_INCLUDE ?= $(addsuffix /include,$(KDIR) $(KDIR)/source $(dts-source) \
		$(addprefix $(KDIR)/../,$(notdir $(dts-source))))

TFTS := tcg035qv tcg043wq tcg057vg tcg104vg

OVERLAYS := beaglebone-no-hdmi imx25-pdk-kcg047qv \
	$(addprefix beaglebone-,$(TFTS) kcg047qv) \
	$(addprefix imx6q-sabrelite-,$(TFTS)) \
	$(addprefix imx6ul-evk-,$(TFTS)) \
	$(addprefix vexpress-,$(TFTS) kcg047qv)

overlay-panel = $(lastword $(subst -, ,$*))
overlay-board = $(patsubst %-$(overlay-panel),%,$*)
overlay-sources = $(or $(wildcard dts/boards/$*.dtso), \
	-include dts/panels/$(overlay-panel).dtsi dts/boards/$(overlay-board).dtso)

# These checks take a fragment for a port; they only hold in the merged tree.
dtc-quiet := -Wno-graph_port -Wno-graph_endpoint

.PHONY: overlays
overlays: $(OVERLAYS:%=$(OVERLAY_DIR)/%.dtbo)

$(OVERLAY_DIR)/%.dtbo: $(wildcard dts/*.dtsi dts/boards/* dts/panels/*)
	$(if $(wildcard $(DTS_INCLUDE:%=%/dt-bindings/gpio/gpio.h)),, \
		$(error No dt-bindings for $(KDIR): install the kernel's headers, or set KDIR))
	@mkdir -p $(@D)
	@echo '  DTC     $@'
	@$(DTS_CPP) -nostdinc -undef -x assembler-with-cpp -Idts \
		$(addprefix -I,$(DTS_INCLUDE)) -o $@.dts $(overlay-sources)
	@$(DTC) -@ -I dts -O dtb $(dtc-quiet) -o $@ $@.dts
	@rm $@.dts
