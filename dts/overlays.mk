# SPDX-License-Identifier: GPL-2.0
# <board>-<panel>.dtbo is boards/<board>.dtso, with panels/<panel>.dtsi read
# first.

DTC ?= dtc
DTS_CPP ?= $(CROSS_COMPILE)gcc -E
OVERLAY_DIR ?= build/overlays

# Debian keeps the headers apart from the build directory.
DTS_INCLUDE ?= $(KDIR)/include $(KDIR)/source/include $(dir $(KDIR))source/include

TFTS := tcg035qv tcg043wq tcg057vg tcg104vg

OVERLAYS := $(addprefix vexpress-,$(TFTS) kcg047qv)

overlay-panel = $(lastword $(subst -, ,$*))
overlay-board = $(patsubst %-$(overlay-panel),%,$*)

.PHONY: overlays
overlays: $(OVERLAYS:%=$(OVERLAY_DIR)/%.dtbo)

$(OVERLAY_DIR)/%.dtbo: $(wildcard dts/*.dtsi dts/*/*)
	@mkdir -p $(@D)
	@echo '  DTC     $@'
	@$(DTS_CPP) -nostdinc -undef -x assembler-with-cpp -Idts \
		$(addprefix -I,$(DTS_INCLUDE)) \
		-include panels/$(overlay-panel).dtsi \
		-o $@.dts dts/boards/$(overlay-board).dtso
	@$(DTC) -@ -I dts -O dtb -Wno-graph_endpoint -o $@ $@.dts
	@rm $@.dts
