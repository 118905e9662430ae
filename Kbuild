# SPDX-License-Identifier: GPL-2.0

# Out of tree there is no Kconfig: build every module that this kernel can
# load. CONFIG_<name>=n on the command line leaves one out.
ifneq ($(KBUILD_EXTMOD),)

# m, or a message that names the options which the kernel lacks.
# $(call kyo-needs,what,options)
kyo-lacks = $(strip $(foreach o,$(1),$(if $(CONFIG_$(o)),,CONFIG_$(o))))
kyo-needs = $(if $(call kyo-lacks,$(2)),$(info Leaving out $(1): the kernel lacks $(call kyo-lacks,$(2))),m)

kyo-core := $(call kyo-needs,the panels,OF DRM DRM_PANEL BACKLIGHT_CLASS_DEVICE GPIOLIB REGULATOR)

# Each option that drivers/panel/Kbuild names needs those, and one needs more.
kyo-panels := $(shell grep -o 'CONFIG_DRM_PANEL_KYOCERA_[A-Z0-9_]*' \
	$(dir $(lastword $(MAKEFILE_LIST)))drivers/panel/Kbuild)
$(foreach option,$(kyo-panels),$(eval export $(option) := $(kyo-core)))
export CONFIG_DRM_PANEL_KYOCERA_TCG035QV := $(and $(kyo-core),$(call kyo-needs,panel-kyocera-tcg035qv,SPI_MASTER))

# FB_SYS_FOPS is the older name of FB_SYSMEM_FOPS.
kyo-stn := $(call kyo-needs,simple-stn,OF DRM DRM_PANEL COMMON_CLK FB_SYS_FILLRECT \
	FB_SYS_COPYAREA FB_SYS_IMAGEBLIT $(if $(CONFIG_FB_SYS_FOPS),,FB_SYSMEM_FOPS))

export CONFIG_FB_SIMPLE_STN := $(kyo-stn)
export CONFIG_FB_SIMPLE_STN_AM335X := $(kyo-stn)
export CONFIG_FB_SIMPLE_STN_IMX := $(kyo-stn)
export CONFIG_FB_SIMPLE_STN_PL111 := $(kyo-stn)

endif

# For compat.h
# $(call kyo-has,header,words,flag)
kyo-has = $(shell grep -qw '$(2)' $(srctree)/include/$(1) && echo -DHAVE_$(3))
subdir-ccflags-y += $(call kyo-has,drm/drm_panel.h,bool enabled,DRM_PANEL_STATE)
subdir-ccflags-y += $(call kyo-has,drm/drm_of.h,drm_of_get_panel_orientation,COUNTED_PANEL_LOOKUP)
subdir-ccflags-y += $(if $(wildcard $(srctree)/include/kunit/visibility.h),-DHAVE_KUNIT_VISIBILITY)

obj-$(CONFIG_DRM_PANEL_KYOCERA_CORE) += drivers/panel/
obj-$(CONFIG_FB_SIMPLE_STN) += drivers/stn/
obj-$(CONFIG_DRM_PANEL_KYOCERA_KUNIT_TEST) += kunit/
obj-$(KYO_LAB) += tests/lab/modules/
