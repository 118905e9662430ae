# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# doctor: follow the picture from the tree to the light, and stop at the first
# fault. It changes nothing, and every limit is read from the panel's driver.

# A duty cycle in thousandths; our choice.
NEARLY_DARK=20

check_overlay() {
	local enabled

	enabled=$(state_get panel)
	NODE=$(ask panel /)
	PANEL=${NODE%% *} NODE=${NODE#* }

	if [ -n "$enabled" ] && [ "$enabled" != "$PANEL" ]; then
		boot_files_intact ||
			fault "$enabled is enabled, but the boot files have lost it" \
				"kyocera-panel refresh; then reboot"
		fault "$enabled is enabled, but the running device tree has ${PANEL:-no Kyocera panel}" \
			"reboot; if you have, U-Boot reads other boot files than these, such as the eMMC's"
	fi
	[ -n "$PANEL" ] || fault "the running device tree has no Kyocera panel" \
		"kyocera-panel enable PANEL; then reboot"
	ask okay "$NODE" || need_driver "$NODE" ''
	ok "$PANEL at $NODE"
}

# The SPI core makes a device only of the first node that asks for a chip select.
fault_if_chip_select_taken() {
	local rival

	rival=$(ask rival "$NODE") && ! device_of "$NODE" >/dev/null || return 0
	STEP=probe
	fault "$rival has the panel's chip select" \
		"disable it in the device tree, or give the panel another with spi=BUS.CS"
}

check_loaded() {
	local module="panel-kyocera-$PANEL" file

	fault_if_chip_select_taken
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
	DEVICE=$(device_of "$NODE") || fault "the kernel made no device of $NODE" \
		"put the node at the top of the device tree or, for SPI, on a bus and with a 'reg'"
	driver=$(driver_of "$DEVICE")
	[ "$driver" = "panel-kyocera-$PANEL" ] ||
		fault "${DEVICE##*/} is bound to $driver, which matches another of its compatibles" \
			"leave only the kyo, compatible in $NODE, and reboot"
	ok "bound to ${DEVICE##*/}"
	[ ! -f "$DEVICE/warnings" ] || cautions <"$DEVICE/warnings"
}

# Sets CONTROLLER to the first device before the panel that is not a bridge.
find_controller() {
	local node device dir

	ask sources "$NODE" >"$WORK/sources" || fault "the panel's port leads to no controller" \
		"give its endpoint a remote-endpoint that names the controller's"
	while read -r node; do
		CONTROLLER=$node
		need_driver "$node" ''
		! ask is "$node" fsl,imx-parallel-display || return 0
		device=$(device_of "$node") || continue
		for dir in "$device"/drm/card* "$device"/graphics/fb*; do
			[ ! -d "$dir" ] || return 0
		done
	done <"$WORK/sources"
}

check_controller() {
	local device dir words

	find_controller
	device=$(device_of "$CONTROLLER") || fault "the kernel made no device of $CONTROLLER" \
		"check its compatible, and that the bus above it is enabled"
	DRIVER=$(driver_of "$device")

	# On an i.MX6Q the card belongs to the whole display subsystem.
	for dir in "$device"/drm/card* "$SYS"/bus/platform/devices/display-subsystem/drm/card* \
		"$device"/graphics/fb*; do
		[ -d "$dir" ] || continue
		CARD=$dir
		[ -f "$DEVICE/modeline" ] || [ "${CARD##*/fb}" != "$CARD" ] ||
			fault "$DRIVER sends TFT signals, and $PANEL is a passive panel" \
				"give $CONTROLLER a simple-stn compatible, as our overlays do"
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
		fault "the panel is off: $words" "repair that supply, line or bus; then blank and unblank"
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

	node=$(ask follow "$NODE" "$1-supply") || return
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

is_lit() {
	[ "$(cat "$1/brightness")" != 0 ] && [ "$(cat "$1/bl_power")" = 0 ]
}

# For a panel whose node names no backlight, which nothing then switches on.
check_boards_backlight() {
	local light dark=

	for light in "$SYS"/class/backlight/*; do
		[ -d "$light" ] || continue
		dark=${light##*/}
		! is_lit "$light" || { dark= && break; }
	done
	[ -z "$dark" ] ||
		fault "the panel's node names no backlight, and /sys/class/backlight/$dark is off" \
			"add a 'backlight' property that points to it to $NODE"
	unchecked "the panel's node names no backlight; the board must switch it on"
}

check_backlight() {
	local node device='' light level top duty

	! node=$(ask follow "$NODE" backlight) || device=$(device_of "$node")
	for light in "${device:-$DEVICE}"/backlight/*; do
		[ -d "$light" ] || continue
		level=$(cat "$light/brightness") top=$(cat "$light/max_brightness")
		light=/sys/class/backlight/${light##*/}
		[ "$level" != 0 ] || fault "the brightness is 0" "echo $top > $light/brightness"
		[ "$(cat "$ROOT$light/bl_power")" = 0 ] ||
			fault "the backlight is switched off" "echo 0 > $light/bl_power"
		if duty=$(ask duty "$node" "$level") && [ "$duty" -le "$NEARLY_DARK" ]; then
			fault "brightness $level of $top is a duty cycle of $((duty / 10)).$((duty % 10)) %, which is nearly dark" \
				"echo $top > $light/brightness; for the level at boot, give brightness= to enable"
		fi
		ok "brightness $level of $top"
		return
	done
	check_boards_backlight
}

check_held_pads() {
	local count light node device

	# Our side came first this time, and may not at the next boot.
	if grep -q 'cannot claim for' "$WORK/log"; then
		light=$(ask follow "$NODE" backlight)
		for node in "$NODE" "${NODE%/*}" "$light" "$(ask follow "$light" pwms)"; do
			[ -z "$node" ] || ! device=$(device_of "$node") || fault_if_contested_pad "$device"
		done
	fi

	if ! ask has "$NODE" pinctrl-0; then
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
	if ask has "$NODE" kyo,hsync-inverted; then
		[ "$low" != 1 ] ||
			fault "tilcdc sends HSYNC active low, and kyo,hsync-inverted asks for active high" \
				"have the program use the preferred mode; if the board has no inverter in HSYNC, remove the property"
	elif [ "$low" = 0 ]; then
		fault "tilcdc sends HSYNC active high, and the panel needs it active low" \
			"have the program use the preferred mode; if the board has an inverter in HSYNC, add kyo,hsync-inverted to the panel's node"
	fi
}

# shellcheck disable=SC2034
examine() {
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

cmd_doctor() {
	# shellcheck disable=SC2034
	SYS=$ROOT/sys DEBUG=$ROOT/sys/kernel/debug BLIND='' DRI=''
	find_live_tree ||
		die "$E_SYSTEM" "doctor runs on the board itself, and ${ROOT:-this machine} has no running device tree"
	KERNEL=$(uname -r)
	make_work
	need_helper
	if [ -n "$TREE" ]; then set_board_by_tree "$TREE"; else set_board live-board "$LIVE"; fi
	dt pack "$LIVE" "$WORK/live.dtb" || exit
	dmesg 2>/dev/null | sed 's/^\[[^]]*\] *//' >"$WORK/log"

	if [ -n "$REPORT" ]; then report; else examine; fi
}
