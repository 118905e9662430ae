# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# The signals that a controller really makes, which DRM does not tell.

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

	node=$(ask follow "$1" clocks) || return
	ask string "$node" clock-output-names || {
		node=${node##*/}
		say "${node%@*}"
	}
}

# tilcdc_bits DEBUGFS-DIRECTORY REGISTER SHIFT MASK
tilcdc_bits() {
	local word

	word=$(sed -n "s/^LCDC_$2_REG:[[:space:]]*/0x/p" "$1/regs" 2>/dev/null)
	[ -n "$word" ] && say $((word >> $3 & $4))
}

# real_clock NODE DRIVER DEBUGFS-DIRECTORY: in Hz; fails if it cannot be read.
real_clock() {
	local hz divider

	case $2 in
	drm-clcd-pl111)
		clock_rate pl111_div "$(clock_name "$1")"
		;;
	mxsfb)
		clock_rate lcdif_pix lcdif1_pix "$(clock_name "$1")"
		;;
	tilcdc)
		hz=$(clock_rate lcd_gclk "$(clock_name "$1")") || return
		divider=$(tilcdc_bits "$3" CTRL 8 255) && [ "$divider" -gt 0 ] &&
			say $((hz / divider))
		;;
	*)
		return 1
		;;
	esac
}

mhz() {
	printf '%d.%03d' $(($1 / 1000000)) $(($1 / 1000 % 1000))
}
