# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Whether the kernel that boots can drive the panel.

# has_module KERNEL NAME: is it installed for that kernel, or built in?
has_module() {
	grep -qsE "(^|/)$2\.ko" "$ROOT/lib/modules/$1/modules.dep" \
		"$ROOT/lib/modules/$1/modules.builtin"
}

# Sets KERNEL, for one whose file name does not tell its release.
find_only_kernel() {
	KERNEL=
	set -- "$ROOT"/lib/modules/*/modules.dep
	[ -f "$1" ] || set -- "$ROOT"/boot/config-*
	[ $# -eq 1 ] && [ -f "$1" ] || return 0
	KERNEL=${1%/modules.dep}
	KERNEL=${KERNEL##*/}
	KERNEL=${KERNEL#config-}
}

# Enabling would take the board's own display away, and give nothing.
refuse_old_kernel() {
	case $1 in
	[2-5].[0-9]* | 6.0 | 6.0[!0-9]*)
		die "$E_MERGE" "the board boots Linux $1, and the drivers need 6.1 or later;" \
			"install a newer kernel first. Nothing was changed"
		;;
	esac
}

# check_drivers KERNEL, after a merge
check_drivers() {
	[ -n "$1" ] || return 0
	[ ! -f "$ROOT/lib/modules/$1/modules.dep" ] || has_module "$1" "panel-kyocera-$PANEL" ||
		warn "the module panel-kyocera-$PANEL is not installed for Linux $1;" \
			"the panel stays dark until it is"
	[ ! -f "$ROOT/boot/config-$1" ] || ! fact option ||
		grep -q "^$VALUE=[ym]" "$ROOT/boot/config-$1" ||
		warn "Linux $1 was built without $VALUE, the mainline DRM driver for" \
			"the display controller; the panel stays dark on that kernel"
}
