# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# extlinux.conf: the default entry gets a merged tree, and the others stay as a
# way back. "fdtoverlays" would need symbols in the tree, and a U-Boot that is
# new enough and has an address set for it, which cannot be seen from here.

# shellcheck disable=SC2034
EXTLINUX_PATHS='/boot/extlinux/extlinux.conf /boot/firmware/extlinux/extlinux.conf
/extlinux/extlinux.conf'
MENU_PATH=/etc/u-boot-menu/conf.d/kyocera-panel.conf

# The default entry, as lines of "number keyword value".
extlinux_entry() {
	awk '
		{ key = tolower($1); value = $0; sub(/^[^ \t]*[ \t]*/, "", value) }
		key == "label" {
			if (!(value in entries))
				entries[value] = count + 1
			names[++count] = value
		}
		key == "default" || key == "ontimeout" { chosen = value; next }
		key == "menu" && tolower($2) == "default" { chosen = names[count] }
		key == "kernel" { key = "linux" }
		key == "devicetree-overlay" { key = "fdtoverlays" }
		{ sub(/^devicetree/, "fdt", key); text[count] = text[count] NR " " key " " value "\n" }
		END { if (count) printf "%s", text[chosen in entries ? entries[chosen] : 1] }
	' "$WORK/lines"
}

# In U-Boot, the first line for a keyword counts.
extlinux_get() {
	sed -n "s/^[0-9]* $1 //p" "$WORK/entry" | head -n 1
}

# extlinux_path CONF NAME: a full name starts at the top of the partition,
# which is either the root or the directory above extlinux/.
extlinux_path() {
	case $2 in
	/*) if [ -e "$ROOT${1%/*/*}$2" ]; then say "${1%/*/*}$2"; else say "$2"; fi ;;
	*) say "${1%/*}/$2" ;;
	esac
}

extlinux_base() {
	local entry name

	entry="the entry '$(extlinux_get label)' of $ROOT$1"
	if name=$(extlinux_get fdt) && [ -n "$name" ]; then
		first_file "$(extlinux_path "$1" "$name")" ||
			die "$E_SYSTEM" "$entry loads '$name', which does not exist"
	elif name=$(extlinux_get fdtdir) && [ -n "$name" ]; then
		find_file "$(extlinux_path "$1" "$name")" "$TREE.dtb" ||
			die "$E_SYSTEM" "$entry looks in '$name', which has no $TREE.dtb"
	else
		die "$E_SYSTEM" "$entry has neither 'fdt' nor 'fdtdir'; add one that" \
			"leads to $TREE.dtb"
	fi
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
	load_text "$conf"
	! grep -qiE '^(menu[[:space:]]+)?include[[:space:]]' "$WORK/lines" ||
		die "$E_SYSTEM" "$ROOT$1 includes other files, which are not followed;" \
			"move their entries into it"
	extlinux_entry >"$WORK/entry" || no_room
	[ -s "$WORK/entry" ] || die "$E_SYSTEM" "$ROOT$1 has no 'label' line"

	base=$(extlinux_base "$1") || exit
	load_tree "$base"
	apply_ours
	plan_file "${1%/*}/kyocera-panel.dtb" "$WORK/tree.dtb"

	set -f
	for name in $(extlinux_get fdtoverlays); do
		apply_other "$name" "$(extlinux_path "$1" "$name")"
	done
	set +f
	check_pads
	check_module "$(extlinux_get linux | sed -n 's/.*vmlinuz-//p')"

	[ ! -e "$ROOT/usr/sbin/u-boot-update" ] || extlinux_plan_menu
	# A relative name starts at this file, however the disk is divided.
	edit_text "$conf" "$(awk '$2 ~ /^fdt(dir)?$/ { print $1 }' "$WORK/entry" | xargs)" \
		"$(printf '\tfdt kyocera-panel.dtb')"
}
