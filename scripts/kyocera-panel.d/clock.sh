# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The pixel clock that a controller really makes, which DRM does not tell.

# clock_rate NAME...: of the first that exists.
clock_rate() {
	local name

	for name; do
		[ -n "$name" ] && cat "$DEBUG/clk/$name/clk_rate" 2>/dev/null && return
	done
	return 1
}

# The name of a node's first clock, if that has a node of its own.
clock_name() {
	local node

	node=$(follow "$1/clocks") || return
	dt_string "$node/clock-output-names" || {
		node=${node##*/}
		say "${node%@*}"
	}
}

# real_clock NODE DRIVER DEBUGFS-DIRECTORY: in Hz; fails if it cannot be read.
real_clock() {
	local hz control

	case $2 in
	drm-clcd-pl111)
		clock_rate pl111_div "$(clock_name "$1")"
		;;
	mxsfb)
		clock_rate lcdif_pix lcdif1_pix "$(clock_name "$1")"
		;;
	tilcdc)
		hz=$(clock_rate lcd_gclk "$(clock_name "$1")") || return
		# CLKDIV is bits 15:8.
		control=$(sed -n 's/^LCDC_CTRL_REG:[[:space:]]*....\(..\)..$/\1/p' "$3/regs")
		[ "${control:-00}" != 00 ] && say $((hz / 0x$control))
		;;
	*)
		return 1
		;;
	esac
}

mhz() {
	printf '%d.%03d' $(($1 / 1000000)) $(($1 / 1000 % 1000))
}
