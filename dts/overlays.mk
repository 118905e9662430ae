# SPDX-License-Identifier: GPL-2.0
# <board>-<panel>.dtbo is boards/<board>.dtso, with panels/<panel>.dtsi read
# first. boards/<board>.board says which panels the board takes.
#
# An AM335x's overlays are built twice more, into pinctrl-cells-1 and -2, for the
# two kinds of device tree: see pinctrl-cells/pads.dtsi.

DTC ?= dtc
DTS_CPP ?= $(CROSS_COMPILE)gcc -E
OVERLAY_DIR ?= build/overlays

# A build directory, or Debian's headers for one flavour, has a Makefile that
# only includes the real one. The dt-bindings are beside that.
dts-source = $(shell sed -n 's|^include \(/.*\)/Makefile$$|\1|p' \
		'$(KDIR)/Makefile' 2>/dev/null)
DTS_INCLUDE ?= $(addsuffix /include,$(KDIR) $(KDIR)/source $(dts-source) \
		$(addprefix $(KDIR)/../,$(notdir $(dts-source))))

# The lab's board is not there when a package is built.
BOARD_DIRS := dts/boards tests/lab/board
BOARD_FILES := $(wildcard $(BOARD_DIRS:%=%/*.board))

names = $(basename $(notdir $(1)))
STNS := $(call names,$(shell grep -l '^.define[[:space:]]*PANEL_IS_STN' dts/panels/*.dtsi))
TFTS := $(filter-out $(STNS),$(call names,$(wildcard dts/panels/*.dtsi)))

# $(call described,file,key): the values of a key in a board's description
described = $(shell awk '{ sub(/[\043\r].*/, "") } $$1 == "$(2)" { $$1 = ""; print }' $(1))
board-panels = $(foreach word,$(call described,$(1),panels), \
	$(if $(filter tft,$(word)),$(TFTS),$(if $(filter stn,$(word)),$(STNS),$(word))))
board-overlays = $(filter $(call names,$(wildcard dts/boards/*.dtso)), \
		$(call described,$(1),first)) \
	$(addprefix $(call names,$(1))-,$(call board-panels,$(1)))

OVERLAYS := $(foreach file,$(BOARD_FILES),$(call board-overlays,$(file)))
AM335X_OVERLAYS := $(foreach file,$(BOARD_FILES), \
	$(if $(filter am335x,$(call described,$(file),soc)),$(call board-overlays,$(file))))
PAD_FORMATS := pinctrl-cells-1 pinctrl-cells-2

overlay-panel = $(lastword $(subst -, ,$(*F)))
overlay-board = $(patsubst %-$(overlay-panel),%,$(*F))
overlay-pads = $(if $(filter $(PAD_FORMATS),$(*D)), \
	-DPINCTRL_CELLS=$(subst pinctrl-cells-,,$(*D)) -Idts/pinctrl-cells)
overlay-sources = $(or $(wildcard dts/boards/$(*F).dtso), \
	-include dts/panels/$(overlay-panel).dtsi \
	$(firstword $(wildcard $(BOARD_DIRS:%=%/$(overlay-board).dtso)) \
		dts/boards/$(overlay-board).dtso))

# These checks take a fragment for a port; they only hold in the merged tree.
dtc-quiet := -Wno-graph_port -Wno-graph_endpoint

dt-bindings = $(patsubst %/gpio/gpio.h,%, \
	$(firstword $(wildcard $(DTS_INCLUDE:%=%/dt-bindings/gpio/gpio.h))))

.PHONY: overlays FORCE
overlays: $(OVERLAYS:%=$(OVERLAY_DIR)/%.dtbo)

$(foreach name,$(AM335X_OVERLAYS),$(eval \
	$(OVERLAY_DIR)/$(name).dtbo: $(PAD_FORMATS:%=$(OVERLAY_DIR)/%/$(name).dtbo)))

# By their checksum, as another kernel's headers may well be older files.
$(OVERLAY_DIR)/.headers: FORCE
	@mkdir -p $(@D)
	@$(if $(dt-bindings), \
		sum=$$(find -L $(dt-bindings) -type f -exec cat {} + | cksum); \
		grep -qsx "$$sum" $@ || echo "$$sum" > $@, \
		test -f $@ || touch $@)

$(OVERLAY_DIR)/%.dtbo: $(wildcard dts/*.dtsi dts/*/*.dtsi $(BOARD_DIRS:%=%/*)) \
		$(OVERLAY_DIR)/.headers
	$(if $(dt-bindings),, \
		$(error No dt-bindings for $(KDIR): install the kernel's headers, or set KDIR))
	@mkdir -p $(@D)
	@echo '  DTC     $@'
	@$(DTS_CPP) -nostdinc -undef -x assembler-with-cpp -Idts $(overlay-pads) \
		$(addprefix -I,$(DTS_INCLUDE)) -o $@.dts $(overlay-sources)
	@$(DTC) -@ -I dts -O dtb $(dtc-quiet) -o $@ $@.dts
	@rm $@.dts
