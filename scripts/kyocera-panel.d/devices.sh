# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Read the running system: its tree, its devices and the kernel's log.
# A "node" is a directory below $DT, and a "device" one in /sys/bus.

# Bytes on standard input as cells in hex, one a line.
hex_cells() {
	od -An -v -tx1 | awk '{ for (i = 1; i <= NF; i++) printf "%s%s", $i, (++n % 4 ? "" : "\n") }'
}

index_phandles() {
	find "$DT/" -name phandle >"$WORK/nodes"
	tr '\n' '\0' <"$WORK/nodes" | xargs -0 cat | hex_cells >"$WORK/phandles"
}

# The node that the first cell of a property points to.
follow() {
	local line

	[ -s "$1" ] || return
	line=$(grep -nx "$(hex_cells <"$1" | head -n 1)" "$WORK/phandles") || return
	sed -n "${line%%:*}{ s,/phandle\$,,; s,//,/,; p; }" "$WORK/nodes"
}

node_name() {
	say "${1#"$DT"}"
}

is_enabled() {
	case $(dt_string "$1/status") in
	'' | ok | okay) ;;
	*) return 1 ;;
	esac
}

# entry_of NODE DIRECTORY...: the one that stands for the node.
entry_of() {
	local node="$1" entry

	shift
	for entry; do
		[ "$entry/of_node" -ef "$node" ] && say "$entry" && return
	done
	return 1
}

device_of() {
	entry_of "$1" "$SYS"/bus/platform/devices/* "$SYS"/bus/amba/devices/* \
		"$SYS"/bus/spi/devices/* "$SYS"/bus/i2c/devices/*
}

# The nearest node, from this one up, that describes a device.
device_node() {
	local node="$1"

	while [ "${node#"$DT"/}" != "$node" ]; do
		[ ! -f "$node/compatible" ] || { say "$node" && return; }
		node=${node%/*}
	done
	say "$DT"
}

# The node at the other end of a node's first endpoint.
remote_of() {
	local file

	for file in "$1"/ports/port*/*/remote-endpoint "$1"/port*/*/remote-endpoint; do
		follow "$file" && return
	done
	return 1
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

# The nodes that a node needs, each after the property that names it.
suppliers() {
	local property node

	for property in "$1"/pinctrl-0 "$1"/*-supply "$1"/backlight "$1"/pwms \
		"$1"/gpio "$1"/gpios "$1"/*-gpios; do
		[ -f "$property" ] && node=$(follow "$property") &&
			say "${property##*/} $(device_node "$node")"
	done
}
