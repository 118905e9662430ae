# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# doctor: follow the picture from the tree to the light, and stop at the first
# fault. It changes nothing, and every limit is read from the panel's driver.

ok() {
	printf 'ok     %-10s  %s\n' "$STEP" "$*"
}

unchecked() {
	printf '?      %-10s  %s\n' "$STEP" "$*"
}

# Each line of standard input. A warning does not change the exit status.
cautions() {
	local line

	while IFS= read -r line; do
		printf 'warn   %-10s  %s\n' "$STEP" "$line"
	done
}

# fault WHAT CURE
fault() {
	printf 'FAULT  %-10s  %s\n       %-10s  %s\n' "$STEP" "$1" cure "$2"
	exit "$E_FAULT"
}

# For a step that the user can make possible.
blind() {
	unchecked "$1"
	BLIND="run as root, with debugfs mounted: mount -t debugfs none /sys/kernel/debug"
}

fault_if_contested_pad() {
	local found mux pad holder loser other pin=

	found=$(contested_pad "$1") || return 0
	read -r mux pad holder loser <<END
$found
END
	case $pad in
	PIN[0-9]*) pin=$(header_pin "$mux" "$(printf 0x%03x $((${pad#PIN} * 4)))") ;;
	esac
	other=$holder
	[ "$holder" != "${1##*/}" ] || other=$loser
	STEP=pads
	fault "pad $pad$pin of $mux is held by $holder, and $loser needs it" \
		"disable $other in the device tree, or remove the overlay that adds it"
}

# Stop at the root cause if a node has no working driver.
# need_driver NODE CONTEXT [DEPTH]
need_driver() {
	local node="$1" context="$2" depth="${3:-0}" name device module words property supplier

	name=$(node_name "$node")
	is_enabled "$node" ||
		fault "$context$name is disabled" "set its status to \"okay\" in the device tree"
	if ! device=$(device_of "$node"); then
		supplier=$(device_node "${node%/*}")
		[ "$supplier" = "$DT" ] || need_driver "$supplier" "$context" "$depth"
		return
	fi
	[ ! -e "$device/driver" ] || return 0
	! grep -qs simple-bus "$node/compatible" || return 0

	fault_if_contested_pad "$device"
	if module=$(module_of "$device") && ! is_loaded "$module"; then
		fault "$context$name has no driver, as $module is not loaded" "modprobe $module"
	fi

	if words=$(deferral "$device"); then
		[ "$depth" -gt 0 ] || context="$context$name is deferred${words:+ ($words)}: "
		# The one that the kernel names comes first.
		suppliers "$node" | WORDS=$words awk '{ name = $2; sub(/.*\//, "", name) }
			index(ENVIRON["WORDS"], name) { print; next } { rest = rest $0 "\n" }
			END { printf "%s", rest }' >"$WORK/suppliers$depth"
		while [ "$depth" -lt 8 ] && read -r property supplier; do
			need_driver "$supplier" "$context$property -> " $((depth + 1))
		done <"$WORK/suppliers$depth"
		[ "$depth" -gt 0 ] || name=it
		fault "$context$name waits for something that has not come${words:+: $words}" \
			"enable that in the device tree, and load its driver"
	elif words=$(errors_of "$device"); then
		[ "$node" != "$NODE" ] ||
			words_of "$device" | WORDS=$words awk '!/^error -/ && !seen[$0]++ &&
				$0 != ENVIRON["WORDS"]' | cautions
		fault "$context$name was refused: $words" "correct that in the overlay, and reboot"
	elif [ -n "$module" ] || [ "$node" = "$NODE" ]; then
		fault "$context$name is not bound to its driver, and the kernel's log does not say why" \
			"as root: echo ${device##*/} > ${device%/devices/*}/drivers_probe; then run doctor again"
	fi
	fault "$context$name has no driver: Linux $KERNEL has none for $(dt_string "$node/compatible")" \
		"use a kernel that has that driver; the board's page in the manual lists the options"
}

# Do the boot files still hold what "enable" wrote?
boot_files_intact() {
	local path

	state_get file >"$WORK/owned"
	[ -s "$WORK/owned" ] || return
	while read -r path; do
		case $path in
		*/kyocera-panel[./]*) [ -f "$ROOT$path" ] ;;
		*) is_merged "$ROOT$path" || is_edited "$ROOT$path" ;;
		esac || return
	done <"$WORK/owned"
}

check_overlay() {
	local enabled file panel

	enabled=$(state_get panel)
	find "$DT/" -name compatible -exec grep -l kyo, {} + >"$WORK/panels"
	NODE='' PANEL=''
	while read -r file; do
		panel=$(panel_of "$(tr '\0' '\n' <"$file" | grep -m 1 '^kyo,')") || continue
		NODE=$DT/$(say "${file#"$DT"}" | sed 's,^/*,,; s,/compatible$,,') PANEL=$panel
		! is_enabled "$NODE" || break
	done <"$WORK/panels"

	if [ -n "$enabled" ] && [ "$enabled" != "$PANEL" ]; then
		boot_files_intact ||
			fault "$enabled is enabled, but the boot files have lost it" \
				"kyocera-panel refresh; then reboot"
		fault "$enabled is enabled, but the running device tree has ${PANEL:-no Kyocera panel}" \
			"reboot; if you have, U-Boot reads other boot files than these, such as the eMMC's"
	fi
	[ -n "$PANEL" ] || fault "the running device tree has no Kyocera panel" \
		"kyocera-panel enable PANEL; then reboot"
	is_enabled "$NODE" || need_driver "$NODE" ''
	ok "$PANEL at $(node_name "$NODE")"
}

check_loaded() {
	local module="panel-kyocera-$PANEL" file

	if [ -d "$SYS/bus/platform/drivers/$module" ] || [ -d "$SYS/bus/spi/drivers/$module" ]; then
		ok "$module"
		return
	fi
	has_module "$KERNEL" "$module" || fault "$module is not installed for Linux $KERNEL" \
		"install linux-headers-$KERNEL and run 'dkms autoinstall', or run 'make install'"
	file=$(grep -ls "^blacklist $(say "$module" | sed 's/-/[-_]/g')" "$ROOT"/etc/modprobe.d/*.conf)
	[ -z "$file" ] || fault "$module is blacklisted in $file" "remove that line, and reboot"
	# An SPI panel's module is asked for only when its bus is up.
	device_of "$NODE" >/dev/null || need_driver "$NODE" "the panel's bus: "
	fault "$module is installed but not loaded" \
		"modprobe $module; at boot, udev or mdev must do that"
}

check_probe() {
	local driver

	need_driver "$NODE" ''
	DEVICE=$(device_of "$NODE") || fault "the kernel made no device of $(node_name "$NODE")" \
		"put the node at the top of the tree or, for SPI, on a bus and with a 'reg'"
	driver=$(driver_of "$DEVICE")
	[ "$driver" = "panel-kyocera-$PANEL" ] ||
		fault "${DEVICE##*/} is bound to $driver, which matches another of its compatibles" \
			"leave only the kyo, compatible in $(node_name "$NODE"), and reboot"
	ok "bound to ${DEVICE##*/}"
	[ ! -f "$DEVICE/warnings" ] || cautions <"$DEVICE/warnings"
}

check_controller() {
	local device dir words

	CONTROLLER=$(device_node "$(remote_of "$NODE")")
	[ "$CONTROLLER" != "$DT" ] || fault "the panel's port leads to no controller" \
		"give its endpoint a remote-endpoint that names the controller's"
	need_driver "$CONTROLLER" ''
	device=$(device_of "$CONTROLLER")
	DRIVER=$(driver_of "$device")

	# On an i.MX6Q the card belongs to the whole display subsystem.
	for dir in "$device"/drm/card* "$SYS"/bus/platform/devices/display-subsystem/drm/card* \
		"$device"/graphics/fb*; do
		[ -d "$dir" ] || continue
		CARD=$dir
		[ -f "$DEVICE/modeline" ] || [ "${CARD##*/fb}" != "$CARD" ] ||
			fault "$DRIVER sends TFT signals, and $PANEL is a passive panel" \
				"give $(node_name "$CONTROLLER") a simple-stn compatible, as our overlays do"
		ok "$DRIVER on ${device##*/}, as ${CARD##*/}"
		return
	done
	words=$(last_words "$device")
	fault "$DRIVER has made no display device${words:+: $words}" \
		"load the rest of its drivers; see dmesg and $DEBUG/devices_deferred"
}

fault_if_off() {
	local words dir

	[ "$(cat "$DEVICE/state")" != on ] || return 0
	fault_if_contested_pad "$DEVICE"
	if words=$(last_words "$DEVICE" | grep '^cannot switch '); then
		fault "the panel is off: $words" "mend that supply, line or bus; then blank and unblank"
	fi
	for dir in "$CARD"/card*-DPI-* "$CARD"/card*-Unknown-*; do
		[ ! -d "$dir" ] || grep -q . "$dir/modes" ||
			fault "$DRIVER has rejected the panel's mode" \
				"set a panel-timing that the controller can make, and remove any video= from the kernel's command line"
	done
	for dir in "${CARD%/*/*}"/graphics/fb*; do
		[ ! -d "$dir" ] || fault "the panel is off: the screen is blanked, or no mode is set" \
			"echo 0 > ${dir#"$ROOT"}/blank"
	done
	fault "the panel is off: nothing has set a mode, and there is no frame buffer" \
		"start a program that uses DRM, or use a kernel with CONFIG_DRM_FBDEV_EMULATION"
}

# The modelines of the CRTCs that are on and feed a connector without EDID.
active_modes() {
	awk '/^crtc\[/ { crtc = $2 }
		/^connector\[/ { wanted = $2 ~ /^(DPI|Unknown)-/ }
		$1 == "mode:" { mode[crtc] = $4 " " $5 " " $6 " " $7 " " $8 " " $9 " " $10 " " $11 " " $12 }
		wanted && $1 ~ /^crtc=/ && substr($1, 6) in mode { print mode[substr($1, 6)] }
	' "$DRI/state" 2>/dev/null | grep -m 1 .
}

check_mode() {
	local own

	fault_if_off
	if [ ! -f "$DEVICE/modeline" ]; then
		ok "$(sed -n '1s/^.:\(.*\)p-\(.*\)/\1 at \2 Hz/p' "$CARD/modes")"
		return
	fi
	DRI=$DEBUG/dri/${CARD##*/card}
	own=$(cat "$DEVICE/modeline")
	if ! MODE=$(active_modes); then
		MODE=$own
		blind "the panel is on, but the mode in use cannot be read"
		return
	fi
	[ "${MODE#* }" = "${own#* }" ] ||
		fault "the mode in use is '$MODE', and the panel's is '$own'" \
			"have the program use the preferred mode, and remove any video= from the kernel's command line"
	ok "$(say "$MODE" | awk '{ printf "%dx%d in a frame of %dx%d", $2, $6, $5, $9 }')"
}

check_clock() {
	local asked real min max rates

	if [ ! -f "$DEVICE/modeline" ]; then
		ok "$DRIVER sets only rates that the panel allows"
		return
	fi
	asked=$((${MODE%% *} * 1000))
	min=$(cat "$DEVICE/clock_min_hz")
	max=$(cat "$DEVICE/clock_max_hz")
	real=$(real_clock "$CONTROLLER" "$DRIVER" "$DRI")
	rates="asked $(mhz "$asked") MHz, real ${real:+$(mhz "$real") MHz}"
	[ -n "$real" ] || rates="${rates}unknown"
	rates="$rates, allowed $(mhz "$min") to $(mhz "$max") MHz"

	if [ "${real:-$asked}" -lt "$min" ] || [ "${real:-$asked}" -gt "$max" ]; then
		[ "$MODE" = "$(cat "$DEVICE/modeline")" ] ||
			fault "$rates" "have the program use the preferred mode"
		fault "$rates" \
			"ask in panel-timing for a rate that the controller can make, or give its clock another parent"
	elif [ -n "$real" ]; then
		ok "$rates"
	elif [ -d "$DEBUG/clk" ]; then
		unchecked "$rates"
	else
		blind "$rates"
	fi
}

# A rail that the driver has switched on, by the start of its property.
check_rail() {
	local node rail name uv

	node=$(follow "$NODE/$1-supply") || return
	rail=$(entry_of "$node" "$SYS"/class/regulator/*) || return
	name=$(cat "$rail/name")
	[ "$(cat "$rail/state" 2>/dev/null)" != disabled ] ||
		fault "$1-supply, $name, is off although the panel's driver has switched it on" \
			"find what else drives its enable line"
	uv=$(cat "$rail/microvolts" 2>/dev/null)
	ok "$1-supply, $name, is on${uv:+ at $uv uV}"
}

check_supply() {
	local vdd

	vdd=$(sed -n 's/-supply is taken as VDD.*//p' "$DEVICE/warnings" 2>/dev/null)
	check_rail "${vdd:-power}" || unchecked "VDD is not the kernel's to switch; measure it"
	check_rail vcont || true
}

check_backlight() {
	local node light level top

	if node=$(follow "$NODE/backlight"); then
		node=$(device_of "$node")
	fi
	for light in "${node:-$DEVICE}"/backlight/*; do
		[ -d "$light" ] || continue
		level=$(cat "$light/brightness") top=$(cat "$light/max_brightness")
		light=/sys/class/backlight/${light##*/}
		[ "$level" != 0 ] || fault "the brightness is 0" "echo $top > $light/brightness"
		[ "$(cat "$ROOT$light/bl_power")" = 0 ] ||
			fault "the light is switched off" "echo 0 > $light/bl_power"
		ok "brightness $level of $top"
		return
	done
	unchecked "the panel's node names no backlight; the board must light it"
}

check_held_pads() {
	local count light node device

	# Our side came first this time, and may not at the next boot.
	if grep -q 'cannot claim for' "$WORK/log"; then
		light=$(follow "$NODE/backlight")
		for node in "$NODE" "${NODE%/*}" "$light" "$(follow "$light/pwms")"; do
			! device=$(device_of "$node") || fault_if_contested_pad "$device"
		done
	fi

	if [ ! -f "$NODE/pinctrl-0" ]; then
		unchecked "the panel's node names no pads"
	elif [ ! -d "$DEBUG/pinctrl" ]; then
		blind "the pads' owners cannot be read"
	else
		count=$(cat "$DEBUG"/pinctrl/*/pinmux-pins | grep -cF " ${DEVICE##*/} ")
		[ "$count" -gt 0 ] || fault "the panel holds no pad" \
			"list the LCD pads in its \"default\" pinctrl state"
		ok "the panel holds $count"
	fi
}

# Last, as an inverter that the device tree does not mention may have fixed it.
check_sync() {
	local low

	[ "$DRIVER" = tilcdc ] || return 0
	low=$(tilcdc_bits "$DRI" RASTER_TIMING_2 21 1)
	if [ -e "$NODE/kyo,hsync-inverted" ]; then
		[ "$low" != 1 ] ||
			fault "tilcdc sends HSYNC active low, and kyo,hsync-inverted asks for active high" \
				"have the program use the preferred mode; if the board has no inverter in HSYNC, remove the property"
	elif [ "$low" = 0 ]; then
		fault "tilcdc sends HSYNC active high, and the panel needs it active low" \
			"have the program use the preferred mode; if the board has an inverter in HSYNC, add kyo,hsync-inverted to the panel's node"
	fi
}

cmd_doctor() {
	# shellcheck disable=SC2034
	SYS=$ROOT/sys DEBUG=$ROOT/sys/kernel/debug BLIND='' DRI=''
	DT=$(live_tree) ||
		die "$E_SYSTEM" "doctor runs on the board itself, and ${ROOT:-this machine} has no running device tree"
	KERNEL=$(uname -r)
	BOARD=$(find_board 2>/dev/null && say "$BOARD")
	make_work
	index_phandles
	dmesg 2>/dev/null | sed 's/^\[[^]]*\] *//' >"$WORK/log"

	STEP=overlay; check_overlay
	STEP=module; check_loaded
	STEP=probe; check_probe
	STEP=controller; check_controller
	STEP=mode; check_mode
	STEP=clock; check_clock
	STEP=supply; check_supply
	STEP=backlight; check_backlight
	STEP=pads; check_held_pads
	STEP=sync; check_sync

	[ -z "$BLIND" ] || die "$E_SYSTEM" "no fault so far; for the rest, $BLIND"
	say "No fault found. If the picture is still wrong, see the manual's troubleshooting page."
}
