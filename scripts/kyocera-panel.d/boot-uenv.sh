# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# BeagleBoard's images: their U-Boot reads /boot/uEnv.txt, and takes the tree
# from a directory of the kernel that uname_r names.

UENV_PATH=/boot/uEnv.txt

# As in U-Boot, the last line for a key counts.
uenv_get() {
	local line value=

	while IFS= read -r line || [ -n "$line" ]; do
		case $line in
		"$1"=*) value=${line#*=} ;;
		esac
	done <"$WORK/lines"
	say "$value"
}

# uenv_tree KERNEL NAME: where U-Boot finds a tree.
uenv_tree() {
	first_file "/boot/dtbs/$1/$2" "/usr/lib/linux-image-$1/$2" \
		"/lib/firmware/$1/device-tree/$2" "/boot/dtb-$1/$2" \
		"/boot/dtbs/$2" "/boot/dtb/$2" "/boot/$2"
}

# The tree that boots when overlays are off.
uenv_plain_tree() {
	local name

	name=$(uenv_get dtb)
	uenv_tree "$1" "${name:=$TREE.dtb}" ||
		die "$E_SYSTEM" "$ROOT$UENV_PATH boots the kernel '$1', but" \
			"$ROOT/boot/dtbs/$1 has no '$name'"
}

# With overlays on, U-Boot prefers a tree that leaves HDMI and eMMC to them.
uenv_overlay_tree() {
	local name

	name=$(uenv_get uboot_base_dtb)
	first_file "/boot/dtbs/$1/${name:-$TREE-uboot.dtb}" || uenv_plain_tree "$1"
}

uenv_apply_others() {
	local key name

	for key in 0 1 2 3 4 5 6 7 uboot_overlay_pru dtb_overlay; do
		case $key in
		[0-3]) [ -z "$(uenv_get "disable_uboot_overlay_addr$key")" ] || continue ;;
		esac
		[ ${#key} -gt 1 ] || key=uboot_overlay_addr$key
		name=$(uenv_get "$key")
		[ -z "$name" ] ||
			apply_other "$name" "/boot/dtbs/$1/overlays/$name" \
				"/lib/firmware/$name" "/${name#/}"
	done
}

# The kernels that uname_r could name.
uenv_kernels() {
	local file

	for file in "$ROOT"/boot/dtbs/*/ "$ROOT"/boot/vmlinuz-*; do
		[ -e "$file" ] || continue
		file=${file%/}
		file=${file##*/}
		say "${file#vmlinuz-}"
	done | sort -u
}

uenv_has_own_tree() {
	case $(uenv_overlay_tree "$1" 2>/dev/null) in
	"/boot/dtbs/$1"/*) ;;
	*) return 1 ;;
	esac
}

# uenv_is_mixed KERNEL: do the card's other kernels need other overlays? Its
# owner may go back to one of them by changing uname_r, which runs no hook.
uenv_is_mixed() {
	local kernel base

	[ "$({ say "$1"; uenv_kernels; } | sort -u | while read -r kernel; do
		base=$(uenv_overlay_tree "$kernel") && { (overlays_for "$ROOT$base") || say none; }
	done 2>/dev/null | sort -u | wc -l)" -gt 1 ]
}

# uenv_plan_copies DIRECTORY
uenv_plan_copies() {
	local name

	for name in $OURS; do
		plan_file "$1/$name" "$OURS_DIR/$name"
	done
}

# Give each kernel the overlays for its own tree. One that they do not fit gets
# none, and boots without the panel.
uenv_plan_each_kernel() {
	local kernel wanted="$OURS"

	uenv_kernels | while read -r kernel; do
		(
			uenv_has_own_tree "$kernel" || exit "$E_MERGE"
			load_tree "$(uenv_overlay_tree "$kernel")"
			[ -z "$LACKING" ] && [ "$OURS" = "$wanted" ] || exit "$E_MERGE"
			uenv_apply_others "$kernel"
			apply_ours
			check_pads
			uenv_plan_copies "/boot/dtbs/$kernel/overlays/kyocera-panel"
		) 2>/dev/null
		case $? in
		0) ;;
		"$E_WRITE") no_room ;;
		*) warn "Linux $kernel will boot without $PANEL, which does not fit its tree" ;;
		esac
	done
}

# The overlays get a full path outside any kernel's directory, which every
# version of that U-Boot takes and no kernel update disturbs. On a mixed card
# they get a relative one, which it looks for beside the kernel's tree.
uenv_plan_overlays() {
	local conf="$1" slot=4 place=/boot/kyocera-panel name

	uenv_apply_others "$2"
	apply_ours
	check_pads
	if uenv_is_mixed "$2"; then
		place=kyocera-panel
		uenv_plan_each_kernel || exit
	else
		uenv_plan_copies "$place"
	fi

	set -- enable_uboot_overlays=1 disable_uboot_overlay_video=1
	if [ -n "$(uenv_get enable_uboot_cape_universal)" ]; then
		say "Cape-universal (config-pin) goes off, as it holds every header pad."
		set -- "$@" enable_uboot_cape_universal=
	fi
	for name in $OURS; do
		while [ -n "$(uenv_get "uboot_overlay_addr$slot")" ]; do
			slot=$((slot + 1))
		done
		[ "$slot" -le 7 ] ||
			die "$E_SYSTEM" "$ROOT$conf leaves none of uboot_overlay_addr4" \
				"to 7 for $name; free one"
		set -- "$@" "uboot_overlay_addr$slot=$place/$name"
		slot=$((slot + 1))
	done
	edit_text "$conf" '' "$@"
}

uenv_plan_tree() {
	local base

	if [ -n "$(uenv_get enable_uboot_overlays)" ] && [ -n "$(uenv_get uboot_base_dtb)" ]; then
		base=$(uenv_overlay_tree "$2") || exit
	else
		base=$(uenv_plain_tree "$2") || exit
	fi
	load_tree "$base"
	[ -z "$(uenv_get enable_uboot_overlays)" ] || uenv_apply_others "$2"
	apply_ours
	check_pads

	# U-Boot looks in /boot last, so every kernel finds the tree there.
	plan_file /boot/kyocera-panel.dtb "$WORK/tree.dtb"
	edit_text "$1" '' enable_uboot_overlays= dtb=kyocera-panel.dtb
}

# uenv_plan PATH, whose text is loaded
uenv_plan() {
	local kernel base

	kernel=$(uenv_get uname_r)
	base=$(uenv_overlay_tree "$kernel") || exit
	load_tree "$base"
	check_module "$kernel"

	# Turning overlays on would make U-Boot drop a tree that the user chose.
	if [ -n "$LACKING" ] || { ! uenv_has_own_tree "$kernel" && uenv_is_mixed "$kernel"; } ||
		{ [ -n "$(uenv_get dtb)" ] && [ -z "$(uenv_get enable_uboot_overlays)" ]; }; then
		uenv_plan_tree "$1" "$kernel"
	else
		uenv_plan_overlays "$1" "$kernel"
	fi
}
