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

# A value from the default entry, as extlinux.awk has left it in $WORK/entry
extlinux_get() {
	sed -n "s/^[0-9]* $1 //p" "$WORK/entry"
}

# extlinux_read PATH: find the entry that U-Boot tries first.
extlinux_read() {
	local number key value

	load_text "$1"
	check_text "$1"
	awk -v bom="$BOM" -f "$LIB/extlinux.awk" "$WORK/original" >"$WORK/entry" || no_room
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

# extlinux_lacks CONF WHAT FIX
extlinux_lacks() {
	local end

	end=$(extlinux_get end)
	die "$E_SYSTEM" "the entry '$(extlinux_get label)' of $ROOT$1 has $2;" \
		"$3${end:+ (U-Boot ends the entry at $(line_of "$1" "$end"))}"
}

# extlinux_path CONF NAME: a full name starts at the top of the partition,
# which is either the root or the directory above extlinux/.
extlinux_path() {
	case $2 in
	/*) if [ -e "$ROOT${1%/*/*}$2" ]; then say "${1%/*/*}$2"; else say "$2"; fi ;;
	*) say "${1%/*}/$2" ;;
	esac
}

# extlinux_in_dir DIRECTORY: the board's tree. U-Boot does not search for it.
extlinux_in_dir() {
	local dir vendor

	dir=$(resolve "${1%/}")
	for vendor in '' $VENDOR_DIRS; do
		first_file "$dir/${vendor:+$vendor/}$TREE.dtb" && return
	done
	return 1
}

extlinux_base() {
	local entry name

	entry="the entry '$(extlinux_get label)' of $ROOT$1"
	if name=$(extlinux_get fdt) && [ -n "$name" ]; then
		first_file "$(extlinux_path "$1" "${name%%#*}")" ||
			die "$E_SYSTEM" "$entry loads '$name', which does not exist"
	elif name=$(extlinux_get fdtdir) && [ -n "$name" ]; then
		need_tree
		extlinux_in_dir "$(extlinux_path "$1" "$name")" ||
			die "$E_SYSTEM" "$entry looks in '$name', which has no $TREE.dtb"
	else
		name=$(extlinux_get linux)
		name=$ROOT$(resolve "$(extlinux_path "$1" "${name%%#*}")")
		! is_fit "$name" || die_of_fit "$name"
		extlinux_lacks "$1" "neither 'fdt' nor 'fdtdir'" \
			"add one that leads to ${TREE:-the board}.dtb"
	fi
}

# Sets KERNEL to its release, if that can be told. U-Boot skips an entry whose
# kernel it cannot load.
extlinux_check_kernel() {
	local name

	name=$(extlinux_get linux)
	[ -n "$name" ] || extlinux_lacks "$1" "no 'linux' line" "add one that names the kernel"
	find_first "$(extlinux_path "$1" "${name%%#*}")" ||
		doubt "the default entry of $ROOT$1 loads '$name', which does not exist;" \
			"until it does, U-Boot skips that entry and with it the panel"
	case $name in
	*vmlinuz-*) KERNEL=${name##*vmlinuz-} ;;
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
	local conf base name

	conf=$(resolve "$1")
	extlinux_read "$conf"
	[ -z "$DTB" ] || unpin_dtb "$(extlinux_base "$1" 2>/dev/null)"
	base=${DTB:-$(extlinux_base "$1")} || exit
	# A script beside this file may load the same one.
	[ ! -f "$ROOT$base$BACKUP" ] || { find_original "$base" && base=$ORIGINAL; }
	extlinux_check_kernel "$1"
	refuse_old_kernel "$KERNEL"

	set -f
	for name in $(extlinux_get fdtoverlays); do
		add_other A "$name" "$(extlinux_path "$1" "$name")"
	done
	set +f
	merge "$base"
	doubt_misfits
	check_drivers "$KERNEL"
	plan_file "${1%/*}/kyocera-panel.dtb" "$WORK/tree.dtb"

	[ ! -e "$ROOT/usr/sbin/u-boot-update" ] || extlinux_plan_menu
	# A relative name starts at this file, however the disk is divided.
	name=$(awk '$2 ~ /^fdt(dir)?$/ { printf "%s%s", (n++ ? " " : ""), $1 }' "$WORK/entry")
	[ -n "$name" ] || extlinux_lacks "$1" "neither 'fdt' nor 'fdtdir'" "add 'fdt $DTB'"
	edit_text "$conf" "$name" "$(printf '\tfdt kyocera-panel.dtb')"
}
