# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# extlinux.conf: the default entry gets a merged tree, and the others stay as a
# way back. "fdtoverlays" would need symbols in the tree, and a U-Boot that is
# new enough and has an address set for it, which cannot be seen from here.

# shellcheck disable=SC2034
EXTLINUX_PATHS='/boot/extlinux/extlinux.conf /boot/firmware/extlinux/extlinux.conf
/extlinux/extlinux.conf'
# Where kernels since 6.5 may install their DTBs, below the fdtdir
VENDOR_DIRS='ti/omap ti/davinci nxp/imx nxp/mxs nxp/vf allwinner arm microchip rockchip st'
MENU_PATH=/etc/u-boot-menu/conf.d/kyocera-panel.conf

# extlinux_has KEY: sets VALUE to its value in the default entry, and NUMBER to
# that line's. extlinux.awk has left them in $WORK/entry.
extlinux_has() {
	local line

	while IFS= read -r line; do
		NUMBER=${line%% *} line=${line#* }
		VALUE=${line#"$1 "}
		[ "$VALUE" = "$line" ] || [ -z "$VALUE" ] || return 0
	done <"$WORK/entry"
	VALUE=
	return 1
}

extlinux_entry() {
	extlinux_has label
	say "the entry '$VALUE' of $ROOT$1"
}

# extlinux_read PATH: find the entry that U-Boot tries first.
extlinux_read() {
	local number key value

	load_text "$1"
	check_text "$1"
	awk -v bom="$BOM" -f "$LIB/extlinux.awk" <"$TEXT" >"$WORK/entry" || no_room
	[ -s "$WORK/entry" ] || die "$E_SYSTEM" "$ROOT$1 has no 'label' line"

	while read -r number key value; do
		case $key in
		include)
			die "$E_SYSTEM" "$ROOT$1 includes other files, which are not followed;" \
				"move their entries into it"
			;;
		no-value)
			die "$E_SYSTEM" "$(line_of "$1" "$number") has no value after '$value'," \
				"so U-Boot rejects the file; complete or remove the line"
			;;
		blank)
			die "$E_SYSTEM" "$(line_of "$1" "$number") has a blank or a tab that" \
				"U-Boot takes as part of a file name; remove it"
			;;
		no-default)
			warn "no label in $ROOT$1 is exactly $value, blanks included," \
				"so U-Boot boots the first entry"
			;;
		esac
	done <"$WORK/entry"
}

# extlinux_edit_holds PATH: fails if the default entry is no longer the edited one.
extlinux_edit_holds() {
	awk -v bom="$BOM" -f "$LIB/extlinux.awk" <"$ROOT$1" |
		grep -q '^[0-9]* fdt[a-z]* .*kyocera-panel[./]'
}

# extlinux_lacks CONF WHAT FIX
extlinux_lacks() {
	extlinux_has end
	die "$E_SYSTEM" "$(extlinux_entry "$1") has $2;" \
		"$3${VALUE:+ (U-Boot ends the entry at $(line_of "$1" "$VALUE"))}"
}

# extlinux_place CONF NAME: sets PLACE to its path. A full name starts at the top
# of the partition, which is either the root or the directory above extlinux/.
extlinux_place() {
	case $2 in
	/*) if [ -e "$ROOT${1%/*/*}$2" ]; then PLACE=${1%/*/*}$2; else PLACE=$2; fi ;;
	*) PLACE=${1%/*}/$2 ;;
	esac
}

# extlinux_in_dir DIRECTORY: sets FOUND. U-Boot does not search for the tree.
extlinux_in_dir() {
	local dir="${1%/}" vendor

	[ ! -L "$ROOT$dir" ] || dir=$(resolve "$dir")
	for vendor in '' $VENDOR_DIRS; do
		find_first "$dir/${vendor:+$vendor/}$TREE.dtb" && return
	done
	return 1
}

# Sets FOUND to the tree that the entry loads.
extlinux_find_base() {
	if extlinux_has fdt; then
		extlinux_place "$1" "${VALUE%%#*}"
		find_first "$PLACE" ||
			die "$E_SYSTEM" "$(extlinux_entry "$1") loads '$VALUE', which does not exist"
	elif extlinux_has fdtdir; then
		need_tree
		extlinux_place "$1" "$VALUE"
		extlinux_in_dir "$PLACE" ||
			die "$E_SYSTEM" "$(extlinux_entry "$1") looks in '$VALUE', which has no $TREE.dtb"
	else
		extlinux_has linux
		extlinux_place "$1" "${VALUE%%#*}"
		! find_first "$PLACE" || ! is_fit "$ROOT$FOUND" || die_of_fit "$ROOT$FOUND"
		extlinux_lacks "$1" "neither 'fdt' nor 'fdtdir'" \
			"add one that leads to ${TREE:-the board}.dtb"
	fi
}

# Sets KERNEL to its release, if that can be told. U-Boot skips an entry whose
# kernel it cannot load.
extlinux_check_kernel() {
	extlinux_has linux || extlinux_lacks "$1" "no 'linux' line" "add one that names the kernel"
	extlinux_place "$1" "${VALUE%%#*}"
	find_first "$PLACE" ||
		doubt "the default entry of $ROOT$1 loads '$VALUE', which does not exist;" \
			"until it does, U-Boot skips that entry and with it the panel"
	case $VALUE in
	*vmlinuz-*) KERNEL=${VALUE##*vmlinuz-} ;;
	*) find_only_kernel ;;
	esac
}

# u-boot-update writes the file afresh, also when run by hand. It has no hooks,
# but its settings are shell.
extlinux_plan_menu() {
	cat >"$WORK/menu.conf" <<'END' || no_room
# Written by "kyocera-panel enable", and removed by "kyocera-panel disable".
# Puts the panel back after u-boot-update has written extlinux.conf.
trap 'PATH=$PATH:/usr/local/sbin:/usr/sbin kyocera-panel refresh || true' EXIT
END
	plan_file "$MENU_PATH" "$WORK/menu.conf"
}

# extlinux_plan PATH
extlinux_plan() {
	local conf base name hide=

	find_first "$1"
	conf=$FOUND
	extlinux_read "$conf"
	[ -z "$DTB" ] || unpin_dtb "$(extlinux_find_base "$1" 2>/dev/null && say "$FOUND")"
	[ -n "$DTB" ] || extlinux_find_base "$1"
	base=${DTB:-$FOUND}
	# A script beside this file may load the same one.
	[ ! -f "$ROOT$base$BACKUP" ] || { find_original "$base" && base=$ORIGINAL; }
	extlinux_check_kernel "$1"
	refuse_old_kernel "$KERNEL"

	set -f
	extlinux_has fdtoverlays
	for name in $VALUE; do
		extlinux_place "$1" "$name"
		add_other A "$name" "$PLACE"
	done
	set +f
	merge "$base"
	doubt_misfits
	check_drivers "$KERNEL"
	plan_file "${1%/*}/kyocera-panel.dtb" "$MERGED"

	[ ! -e "$ROOT/usr/sbin/u-boot-update" ] || extlinux_plan_menu
	# A relative name starts at this file, however the disk is divided.
	for name in fdtdir fdt; do
		! extlinux_has "$name" || hide="$hide $NUMBER"
	done
	[ -n "$hide" ] || extlinux_lacks "$1" "neither 'fdt' nor 'fdtdir'" "add 'fdt $DTB'"
	edit_text "$conf" "$hide" "	fdt kyocera-panel.dtb"
}
