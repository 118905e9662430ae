# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash disable=SC2153
# doctor's verdicts, and its search for the reason why a device has no driver.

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
	# shellcheck disable=SC2034
	BLIND="run as root, with debugfs mounted: mount -t debugfs none /sys/kernel/debug"
}

fault_if_contested_pad() {
	local found mux pad holder loser other pin=

	found=$(contested_pad "$1") || return 0
	read -r mux pad holder loser <<END
$found
END
	case $pad in
	PIN[0-9]*) pin=$(dt pin "$BOARD" "$mux" $((${pad#PIN} * 4))) ;;
	esac
	other=$holder
	[ "$holder" != "${1##*/}" ] || other=$loser
	STEP=pads
	fault "pad $pad${pin:+ ($pin)} of $mux is held by $holder, and $loser needs it" \
		"disable $other in the device tree, or remove the overlay that adds it"
}

# Stop at the root cause if a node has no working driver.
# need_driver NODE CONTEXT [DEPTH]
need_driver() {
	local node="$1" context="$2" depth="${3:-0}" name device module words property supplier

	name=$node
	ask okay "$node" ||
		fault "$context$name is disabled" "set its status to \"okay\" in the device tree"
	if ! device=$(device_of "$node"); then
		! supplier=$(ask parent "$node") || need_driver "$supplier" "$context" "$depth"
		return
	fi
	[ ! -e "$device/driver" ] || return 0
	! ask is "$node" simple-bus || return 0

	fault_if_contested_pad "$device"
	if module=$(module_of "$device") && ! is_loaded "$module"; then
		fault "$context$name has no driver, as $module is not loaded" "modprobe $module"
	fi

	if words=$(deferral "$device"); then
		[ "$depth" -gt 0 ] || context="$context$name is deferred${words:+ ($words)}: "
		# The one that the kernel names comes first.
		ask suppliers "$node" | WORDS=$words awk '{ name = $2; sub(/.*\//, "", name) }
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
	fault "$context$name has no driver: Linux $KERNEL has none for $(ask string "$node" compatible)" \
		"use a kernel that has that driver; the board's page in the manual lists the options"
}
