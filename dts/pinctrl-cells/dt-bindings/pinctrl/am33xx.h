/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Found before the kernel's header of this name, so that our macros win. */

#include_next <dt-bindings/pinctrl/am33xx.h>
#include <pads.dtsi>
