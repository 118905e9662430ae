# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Read the running system: its tree, its devices and the kernel's log.
# A "node" is a path in that tree, and a "device" a directory in /sys/bus.

# ask QUESTION NODE [WORD]: see inspect.c. Fails if there is no answer.
ask() {
	dt node "$WORK/live.dtb" "$@"
}

# entry_of NODE DIRECTORY...: the one that stands for the node.
entry_of() {
	local node="$1" entry

	shift
	for entry; do
		[ "$entry/of_node" -ef "$LIVE$node" ] && say "$entry" && return
	done
	return 1
}

device_of() {
	entry_of "$1" "$SYS"/bus/platform/devices/* "$SYS"/bus/amba/devices/* \
		"$SYS"/bus/spi/devices/* "$SYS"/bus/i2c/devices/*
}

driver_of() {
	local link

	link=$(readlink "$1/driver") && say "${link##*/}"
}

# The module that the running kernel has for a device.
module_of() {
	local alias pattern module

	alias=$(sed -n 's/^MODALIAS=//p' "$1/uevent")
	grep -s "^alias ${alias%%:*}:" "$ROOT/lib/modules/$KERNEL/modules.alias" |
		while read -r _ pattern module; do
			# shellcheck disable=SC2254
			case $alias in
			$pattern) say "$module" | tr _ - && break ;;
			esac
		done | grep .
}

is_loaded() {
	[ -d "$SYS/module/$(say "$1" | tr - _)" ]
}

# What a device's driver has logged; the driver core's lines are left out.
words_of() {
	grep -F " ${1##*/}: " "$WORK/log" |
		grep -vE 'probe (of|with) .* failed|deferred probe pending|dependency cycle|sync_state' |
		sed 's/^[^ ]* [^ ]*: //'
}

last_words() {
	words_of "$1" | tail -n 1 | sed 's/^error -[A-Z0-9]*: //' | grep .
}

# Each error that its probes have logged, on one line, or else its last words.
errors_of() {
	words_of "$1" | awk 'sub(/^error -[A-Z0-9]*: /, "") && !seen[$0]++ {
			printf "%s%s", (n++ ? ". Also: " : ""), $0
		}
		END { exit !n }' || last_words "$1"
}

# Why a device's probe is put off; fails if it is not.
deferral() {
	awk -v name="${1##*/}" '$1 == name { sub(/^[^\t]*\t?([^ ]*: )?/, ""); print; found = 1 }
		END { exit !found }' "$DEBUG/devices_deferred" 2>/dev/null
}

# The last pad that a device won or lost, as "multiplexer pad winner loser".
contested_pad() {
	awk -v name="${1##*/}" '
		/: pin .* already requested by .*; cannot claim for / && ($8 == name ";" || $NF == name) {
			found = substr($2, 1, length($2) - 1) " " $4 " " substr($8, 1, length($8) - 1) " " $NF
		}
		END { print found; exit found == "" }' "$WORK/log"
}
