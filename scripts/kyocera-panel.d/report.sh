# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# doctor --report: all that a result from real hardware needs. It leaves out
# what identifies one board, such as serial numbers and MAC addresses.

heading() {
	printf '\n== %s\n' "$1"
}

report_system() {
	heading System
	printf '%-11s %s\n' version "kyocera-panel $VERSION" kernel "$KERNEL" \
		model "$(ask string / model)" compatible "$(ask string / compatible)" \
		u-boot "$(ask string /chosen u-boot,version || say unknown)" \
		video "$(tr ' ' '\n' <"$ROOT/proc/cmdline" | grep -E '^(video|fbcon)=' || say none)"
	(cmd_status) 2>&1 | sed 's/^\(.\{9\}\) /\1   /'
}

report_panel() {
	local node device file other

	node=$(ask panel /) || return 0
	node=${node#* }
	heading "Device tree"
	{ say "$node" && ask suppliers "$node" | sed -n 's/^\(backlight\|.*-supply\) //p' &&
		ask sources "$node" | head -n 1; } | while read -r other; do
		say "// $other"
		ask text "$other"
	done

	device=$(device_of "$node") || return 0
	heading Driver
	for file in state modeline clock_min_hz clock_max_hz warnings; do
		[ ! -f "$device/$file" ] || printf '%s: %s\n' "$file" "$(cat "$device/$file")"
	done
}

report_kernel() {
	heading Clocks
	grep -siE 'lcd|pix|ipu._di|disp|video|pl111' "$DEBUG/clk/clk_summary"
	heading "Kernel log"
	grep -iE 'kyocera|panel|drm|lcd|backlight|stn|pinctrl|pinmux|regulator' "$WORK/log" |
		grep -v 'command line' | tail -n 80
}

report_form() {
	heading "To fill in (the steps are those of the checklist in hardware.md)"
	printf '%s:\n' "The panel's full part number, from its label" \
		"What the screen shows with kyocera-test-card" \
		"Bus buffer, LED driver or inverter, and cable length" \
		"Step, expected value and measured value, for each step taken"
}

# Ends with the status of the examination.
report() {
	local status=0

	report_system
	heading Examination
	(examine) 2>&1 || status=$?
	report_panel
	report_kernel
	report_form
	exit "$status"
}
